"""Every gate that haarc writes, in the toolkits that have no stdgates.inc, and in Cirq. Qiskit gives the right state."""

import cirq
import haarc
import numpy as np
import pennylane as qml
import pytest
from braket.default_simulator import StateVectorSimulator
from braket.ir.openqasm import Program
from qiskit import qasm3
from qiskit.quantum_info import Statevector

GATES = [
    "x",
    "y",
    "z",
    "h",
    "s",
    "sdg",
    "t",
    "tdg",
    "rx(1)",
    "ry(1)",
    "rz(1)",
    "p(1)",
    "swap",
    "cx",
    "cy",
    "cz",
    "ch",
    "crx(1)",
    "cry(1)",
    "crz(1)",
    "cp(1)",
    "cswap",
    "ccx",
]
WIRES = ["q[0]", "q[1]", "q[2]"]


def operands(gate):
    return ", ".join(WIRES[: 3 if gate in ("cswap", "ccx") else 2 if gate[0] == "c" or gate == "swap" else 1])


# The turns in between keep any two mistakes from cancelling.
ALL_GATES = 'OPENQASM 3.0; include "stdgates.inc"; qubit[3] q;' + "".join(
    f"ry({0.1 * at + 0.3}) q; rz({0.2 * at}) q; {gate} {operands(gate)};" for at, gate in enumerate(GATES)
)
DYNAMIC = """qubit[3] q; bit[3] m; x q[0]; m[0] = measure q[0]; m[1] = measure q[1];
    if (!m[1]) { x q[1]; } if (m[0] && m[1]) { z q[2]; } else { x q[2]; } reset q[0];"""


def in_braket(circuit):
    result = StateVectorSimulator().run(Program(source=circuit.qasm + "#pragma braket result state_vector\n"), shots=0)
    return result.resultTypes[0].value


def in_pennylane(function):
    @qml.qnode(qml.device("default.qubit", wires=WIRES))
    def state():
        function()
        return qml.state()

    return state()


@pytest.mark.parametrize(
    "state_of",
    [
        in_braket,
        lambda circuit: in_pennylane(qml.from_qasm3(circuit.qasm)),
        lambda circuit: in_pennylane(circuit.to_pennylane()),
        lambda circuit: circuit.to_cirq().final_state_vector(dtype=np.complex128),
        lambda circuit: Statevector(circuit.to_qiskit()).reverse_qargs().data,
    ],
)
def test_every_gate(state_of):
    circuit = haarc.compile(ALL_GATES, no_include=True, O=0)
    assert {gate.removesuffix("(1)") for gate in GATES} == set(circuit.counts["by_gate"])
    wanted = Statevector(qasm3.loads(ALL_GATES)).reverse_qargs().data
    assert abs(np.vdot(wanted, state_of(circuit))) == pytest.approx(1, abs=1e-12)


def test_braket_runs_a_linked_program_and_its_branches():
    copies = haarc.compile("qubit[2] q; bit[2] m; haar_gen q[0]; haar_gen q[1]; m = measure q;", no_include=True)
    shots = StateVectorSimulator().run(Program(source=copies.qasm), shots=20000).measurements
    assert np.mean([shot[0] == shot[1] for shot in shots]) == pytest.approx(2 / 3, abs=0.03)
    dynamic = haarc.compile(DYNAMIC + "m = measure q;", no_include=True)
    assert StateVectorSimulator().run(Program(source=dynamic.qasm), shots=1).measurements == [["0", "1", "1"]]


def test_pennylane_runs_measurements_and_branches():
    function = haarc.compile(DYNAMIC).to_pennylane()

    @qml.qnode(qml.device("default.qubit"), mcm_method="deferred")
    def results():
        return [qml.expval(function()["m[0]"]), *(qml.expval(qml.Z(wire)) for wire in WIRES)]

    assert list(results()) == pytest.approx([1, 1, -1, -1])


def test_cirq_and_haarc_agree_on_measured_uncomputation():
    circuit = haarc.emit("psi", n=2, t=1, uncompute="measure").to_cirq()
    out = [cirq.NamedQubit("out_0"), cirq.NamedQubit("out_1")]
    found = cirq.Simulator(seed=0, dtype=np.complex128).simulate(circuit).density_matrix_of(out)
    wanted = np.sqrt([2, 1, 1, 1]) / np.sqrt(5)
    assert found == pytest.approx(np.outer(wanted, wanted))
