"""An out-of-time-order correlator, from a Qiskit circuit to its exact Haar average and to its cost.

usage: python examples/otoc.py [PLOT.svg]        needs: pip install "haarc[qiskit]"

With W(U) = U† W U, the correlator is F = <W(U) V W(U) V>. It is 1 while W and V commute, and a random U takes it to
-1/(d² - 1). A Hadamard test measures it: the control reads 0 with probability (1 + F)/2.
"""

import sys
from pathlib import Path

import haarc
from haarc.qiskit import HaarUnitary, link
from qiskit import QuantumCircuit


def otoc(n: int) -> QuantumCircuit:
    """W is X on the first qubit, and V is Z on the last. Only they need the control, since U† undoes U."""
    u, circuit = HaarUnitary(n), QuantumCircuit(n + 1, 1)
    control, system = n, range(n)
    circuit.h(control)
    for _ in range(2):
        circuit.cz(control, n - 1)
        circuit.append(u, system)
        circuit.cx(control, 0)
        circuit.append(u.inverse(), system)
    circuit.h(control)
    circuit.measure(control, 0)
    return circuit


def main(plot: Path) -> None:
    for n in [1, 2]:
        found = haarc.run(otoc(n))
        correlator, closed_form = found["0"] - found["1"], -1 / (4**n - 1)
        print(f"n = {n}: F = {correlator:.6f}, and the closed form gives {closed_form:.6f}")
        assert abs(correlator - closed_form) < 1e-9

    linked = link(otoc(24))
    print(f"n = 24: {linked.num_qubits} qubits and {linked.count_ops()['ccx']} Toffolis, as a plain Qiskit circuit")

    costs = haarc.report("oracle", n=[24, 32, 64, 128], queries="eval,invert,eval,invert")
    print(costs)
    plot.write_text(costs.plot(), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "otoc.svg"))
