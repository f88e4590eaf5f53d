"""Haar-random unitaries and states as Cirq gates.

    u, qubits = HaarUnitary(3), cirq.LineQubit.range(3)
    circuit = cirq.Circuit(u(*qubits), cirq.X(qubits[0]), u(*qubits) ** -1, cirq.measure(*qubits, key="m"))

`haarc.run(circuit)` gives the exact average over U, and `link(circuit)` a plain circuit for any simulator.
"""

from ._exporting import to_qasm
from ._gates import HaarState, HaarUnitary
from ._linking import link

__all__ = ["HaarState", "HaarUnitary", "link", "to_qasm"]
