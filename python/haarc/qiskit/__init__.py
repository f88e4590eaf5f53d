"""Haar-random unitaries and states as Qiskit gates.

    u, circuit = HaarUnitary(3), QuantumCircuit(3)
    circuit.append(u, range(3))
    circuit.x(0)
    circuit.append(u.inverse(), range(3))
    circuit.measure_all()

`haarc.run(circuit)` gives the exact average over U, and `link(circuit)` a plain circuit for any backend. The gates have no
definition, so that transpiling an unlinked circuit for a backend fails rather than drops them.
"""

from ._exporting import to_qasm
from ._gates import HaarState, HaarUnitary
from ._linking import LinkOracles, link
from ._modifiers import extend_gate_modifiers

__all__ = ["HaarState", "HaarUnitary", "LinkOracles", "link", "to_qasm"]

extend_gate_modifiers()
