"""haarc.qiskit. Linked circuits are simulated by Qiskit or by haarc, and compared with closed forms or exact moments."""

import copy
import io
import pickle
import random
from math import cos, pi

import haarc
import pytest
from distributions import assert_close
from haarc.qiskit import HaarState, HaarUnitary, LinkOracles, link, to_qasm
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm3, qpy, transpile
from qiskit.circuit import Clbit, Parameter
from qiskit.circuit.classical import expr
from qiskit.circuit.library import UnitaryGate
from qiskit.circuit.random import random_circuit
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.quantum_info import Operator, Statevector, random_clifford, random_unitary
from qiskit.transpiler import PassManager, TranspilerError, generate_preset_pass_manager
from qiskit_aer import AerSimulator


def circuit_of(width, *steps):
    circuit = QuantumCircuit(width, width)
    for op, *qubits in steps:
        if isinstance(op, str):
            getattr(circuit, op)(*qubits)
        else:
            circuit.append(op, qubits)
    circuit.measure(range(width), range(width))
    return circuit


def assert_gives(circuit, wanted, epsilon=1e-9):
    assert_close(haarc.run(circuit, ideal=True), wanted)
    assert_close(haarc.run(link(circuit, epsilon=epsilon)), wanted, epsilon + 1e-8)


def by_statevector(linked, width):
    return Statevector(linked.remove_final_measurements(inplace=False)).probabilities_dict(range(width))


def test_an_oracle_is_itself_after_copying_and_no_other():
    u, same = HaarUnitary(1), {"00": 1 / 3, "01": 1 / 6, "10": 1 / 6, "11": 1 / 3}
    for twin in [u, copy.deepcopy(u), pickle.loads(pickle.dumps(u)), u.inverse().inverse()]:
        assert twin == u
        assert_close(by_statevector(link(circuit_of(2, (u, 0), (twin, 1))), 2), same)
    assert u != HaarUnitary(1)
    assert_gives(circuit_of(2, (u, 0), (HaarUnitary(1), 1)), dict.fromkeys(same, 1 / 4))
    phi = HaarState(1)
    assert_gives(circuit_of(2, (phi.gen(), 0), (phi.mint(), 1)), same)
    assert_gives(circuit_of(2, (phi.gen(), 0), (HaarState(1).gen(), 1)), dict.fromkeys(same, 1 / 4))


def test_the_four_forms_are_of_one_unitary():
    u = HaarUnitary(1)
    assert u.transpose().conjugate() == u.inverse() == u.conjugate().transpose()
    bell = [("h", 0), ("cx", 0, 1)]
    assert_gives(circuit_of(2, *bell, (u, 0), (u.conjugate(), 1), *bell[::-1]), {"00": 1})
    assert_gives(circuit_of(2, *bell, (u.inverse(), 0), (u.transpose(), 1), *bell[::-1]), {"00": 1})
    assert_gives(circuit_of(1, (u.power(2), 0), (u**-1, 0), (u.power(0), 0), (u.inverse(), 0)), {"0": 1})


def test_state_queries():
    phi = HaarState(2)
    assert_gives(circuit_of(3, (phi.gen(), 1, 2), (phi.verify(), 0, 1, 2), ("reset", 1), ("reset", 2)), {"001": 1})
    for test in [[(phi.check(), 0, 1, 2)], [("h", 0), (phi.reflect().inverse(), 0, 1, 2), ("h", 0)]]:
        assert_gives(circuit_of(3, *test, ("reset", 1), ("reset", 2)), {"001": 1 / 4, "000": 3 / 4})


def wrapped(u):
    inner = QuantumCircuit(1, global_phase=pi / 3)
    inner.append(u, [0])
    inner.rx(2 * pi, 0)
    inner.append(u.inverse(), [0])
    return inner


@pytest.mark.parametrize(
    ("controlled", "phase"),
    [
        (lambda inner: inner.to_gate().control(), 4 * pi / 3),
        (lambda inner: inner.to_gate().control(annotated=True).inverse(), -4 * pi / 3),
        (lambda inner: inner.control().to_gate(), 4 * pi / 3),
        (lambda inner: inner.inverse().to_gate().control(ctrl_state=0), 4 * pi / 3),
        (lambda inner: inner.to_gate().power(-1).control(), -4 * pi / 3),
        (lambda inner: inner.power(1).to_gate().control(), 4 * pi / 3),
    ],
)
def test_a_wrapped_oracle_is_controlled_with_its_phases(controlled, phase):
    circuit = circuit_of(2, ("h", 0), (controlled(wrapped(HaarUnitary(1))), 0, 1), ("p", 0.4, 0), ("h", 0))
    zero = cos((phase + 0.4) / 2) ** 2
    assert_gives(circuit, {"00": zero, "01": 1 - zero}, 1e-3)


def test_open_and_stacked_controls():
    u = HaarUnitary(1)
    gate = u.control(ctrl_state=0).control(2, ctrl_state="01")
    assert_gives(circuit_of(4, ("x", 0), (gate, 0, 1, 2, 3)), {"0001": 1 / 2, "1001": 1 / 2}, 1e-3)
    assert_gives(circuit_of(4, ("x", 1), (gate.inverse(), 0, 1, 2, 3)), {"0010": 1}, 1e-3)


def test_a_loop_is_unrolled():
    u, circuit = HaarUnitary(1), QuantumCircuit(1, 1)
    circuit.append(u, [0])
    circuit.append(u, [0])
    with circuit.for_loop(range(2)) as turn:
        circuit.append(u.inverse(), [0])
        circuit.rx(turn * pi, 0)
    circuit.measure(0, 0)
    assert_gives(circuit, {"1": 1})


def random_arm(circuit, rng, u, calls, depth):
    """Adds gates, measurements and branches, and pops one of `calls` now and then."""
    for _ in range(3):
        circuit.ry(rng.uniform(0, 3), rng.randrange(2))
        circuit.cx(*rng.sample(range(2), 2))
        circuit.measure(1, rng.randrange(2))
        kind = rng.randrange(4 if depth else 2)
        if kind < 2 and calls and (depth < 2 or kind == 0):
            circuit.append(calls.pop(), [rng.randrange(2)])
        elif kind == 2:
            with circuit.if_test(expr.logic_not(circuit.clbits[rng.randrange(2)])) as otherwise:
                random_arm(circuit, rng, u, calls, depth - 1)
            with otherwise:
                random_arm(circuit, rng, u, calls, 0)
        elif kind == 3:
            with circuit.switch(circuit.cregs[0]) as case, case(0, 3):
                random_arm(circuit, rng, u, calls, depth - 1)


@pytest.mark.parametrize("seed", range(6))
def test_branches_keep_their_oracles_and_add_no_bits(seed):
    u, rng, circuit = HaarUnitary(1), random.Random(seed), QuantumCircuit(2, 2)
    circuit.h(1)
    circuit.measure(1, 0)
    with circuit.if_test((circuit.clbits[0], True)):
        circuit.append(u, [0])
    random_arm(circuit, rng, u, [u.inverse()], 2)
    circuit.measure([0, 1], [0, 1])
    linked = link(circuit, epsilon=1e-3)
    assert linked.clbits == circuit.clbits
    assert_close(haarc.run(linked), haarc.run(circuit, ideal=True), 1e-3)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(
    "options", [{}, {"basis": "cx", "minimize": "depth"}, {"basis": "clifford-t", "epsilon": 1e-7}]
)
def test_no_pass_sees_through_the_users_gates(seed, options):
    rng, u, phi, circuit = random.Random(seed), HaarUnitary(1), HaarState(1), QuantumCircuit(3)
    for call in rng.sample([u, u.inverse(), phi.gen(), phi.gen(), phi.verify()], 3):
        circuit.append(call, rng.sample(range(3), call.num_qubits))
        circuit.append(UnitaryGate(random_unitary(4, rng.randrange(999))), rng.sample(range(3), 2))
    circuit.measure_all()
    assert_close(haarc.run(link(circuit, **options), negligible=1e-6), haarc.run(circuit, ideal=True), 1e-4)


def test_linking_keeps_registers_bits_and_parameters():
    u, angle = HaarUnitary(1), Parameter("θ")
    qubits, bits = QuantumRegister(1, "memory"), ClassicalRegister(1, "my bits")
    circuit = QuantumCircuit(qubits, bits, name="echo", metadata={"run": 7})
    circuit.append(u, [0])
    circuit.rz(2 * angle, 0)
    circuit.append(u.inverse(), [0])
    circuit.measure(0, 0)
    linked = link(circuit)
    assert (linked.qregs[0], linked.cregs, linked.name) == (qubits, [bits], "echo")
    assert (list(linked.parameters), linked.metadata["run"], circuit.num_qubits) == ([angle], 7, 1)
    for value in [0.3, 1.1]:
        # (d + |tr|²) / (d(d + 1))
        zero = (2 + (2 * cos(value)) ** 2) / 6
        assert_close(by_statevector(linked.assign_parameters([value]), 1), {"0": zero, "1": 1 - zero})
    with pytest.raises(haarc.HaarcError, match="unbound parameters .θ."):
        haarc.run(circuit)


@pytest.mark.parametrize("level", range(4))
def test_an_unlinked_circuit_does_not_transpile(level):
    u, phi = HaarUnitary(1), HaarState(1)
    for op in [u, u.control(), u.power(2), wrapped(u).to_gate().control(), phi.gen(), phi.verify()]:
        circuit = circuit_of(2, (op, *range(op.num_qubits)))
        for target in [{"backend": AerSimulator()}, {"basis_gates": ["cx", "u"]}]:
            with pytest.raises((TranspilerError, haarc.HaarcError)):
                transpile(circuit, optimization_level=level, **target)


def test_the_pass_runs_before_a_preset():
    phi, simulator = HaarState(1), AerSimulator(seed_simulator=1)
    manager = generate_preset_pass_manager(2, simulator)
    manager.pre_init = PassManager([LinkOracles()])
    counts = simulator.run(manager.run(circuit_of(2, (phi.gen(), 0), (phi.gen(), 1))), shots=4000).result().get_counts()
    assert (counts["00"] + counts["11"]) / 4000 == pytest.approx(2 / 3, abs=0.03)


def in_loop(op):
    circuit = QuantumCircuit(1, 1)
    with circuit.while_loop((circuit.clbits[0], False)):
        circuit.append(op, [0])
        circuit.measure(0, 0)
    return circuit


def in_branch(op):
    circuit = QuantumCircuit(1, 1)
    with circuit.if_test((circuit.clbits[0], False)):
        circuit.append(op, [0])
    return circuit


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: HaarUnitary(0), "from 1 up"),
        (lambda: HaarUnitary(1).power(0.5), "whole powers"),
        (lambda: HaarState(1).gen().inverse(), "no inverse"),
        (lambda: HaarState(1).verify().control(), "cannot be controlled"),
        (lambda: link(in_loop(HaarUnitary(1))), "while_loop"),
        (lambda: link(in_branch(HaarState(1).gen())), "test of measured bits"),
        (lambda: Operator(HaarUnitary(1)), "no matrix"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(haarc.HaarcError, match=cause):
        call()


def test_gates_that_are_oracles_by_name():
    text = 'OPENQASM 3.0; include "stdgates.inc"; gate haar_gen a { } qubit[2] q; haar_gen q[0]; haar_gen q[1];'
    assert by_statevector(link(qasm3.loads(text)), 2)["11"] == pytest.approx(1 / 3)


@pytest.mark.parametrize("seed", range(4))
def test_any_gate_is_exported(seed):
    circuit = random_circuit(4, 5, max_operands=3, seed=seed)
    circuit.append(random_clifford(2, seed), [1, 3])
    circuit.append(UnitaryGate(random_unitary(2, seed)).control(2, annotated=True), [3, 0, 1])
    circuit.prepare_state([0.6, 0, 0, 0.8j], [2, 0])
    circuit.mcx([0, 1, 2], 3, ctrl_state=5)
    wanted = Statevector(circuit).probabilities_dict()
    circuit.measure_all()
    assert_close(haarc.run(circuit), wanted)


def test_results_follow_the_circuits_order_of_bits():
    circuit = QuantumCircuit(QuantumRegister(1), ClassicalRegister(1), [Clbit()])
    circuit.x(0)
    circuit.measure(0, 1)
    assert haarc.run(circuit) == {"10": 1}


def test_equal_circuits_give_equal_text():
    first, second = (circuit_of(1, (HaarUnitary(1), 0), (HaarUnitary(1), 0)) for _ in range(2))
    assert to_qasm(first) == to_qasm(second)


@pytest.mark.parametrize(
    "options", [{}, {"basis": "cx"}, {"uncompute": "measure"}, {"uncompute": "measure", "minimize": "depth", "O": 1}]
)
def test_to_qiskit_is_what_qiskit_loads(options):
    built = haarc.emit("gen", n=2, t=2, **options)
    assert built.to_qiskit() == qasm3.loads(built.qasm)


def test_to_qiskit_expands_definitions():
    built = haarc.emit("sym", n=1, t=2, structure="nested")
    start = Statevector.from_int(2, 2 ** built.counts["qubits"])
    assert start.evolve(built.to_qiskit()) == start.evolve(qasm3.loads(built.qasm))


def test_decomposing_keeps_controls():
    u = HaarUnitary(1)
    for gate in [
        u.control(ctrl_state=0),
        u.power(1).control(ctrl_state=0),
        u.power(1).control(1, None, 0, True).repeat(1),
    ]:
        assert_gives(circuit_of(2, (gate, 0, 1)).decompose(reps=3), {"00": 1 / 2, "10": 1 / 2}, 1e-3)


@pytest.mark.parametrize("level", range(4))
def test_the_pass_runs_before_routing(level):
    manager = generate_preset_pass_manager(level, GenericBackendV2(6, seed=0), seed_transpiler=0)
    manager.pre_init = PassManager([LinkOracles()])
    assert haarc.run(manager.run(circuit_of(1, (HaarUnitary(1), 0)))) == pytest.approx({"0": 1 / 2, "1": 1 / 2})


def test_an_oracle_that_went_through_qpy_is_refused():
    stored = io.BytesIO()
    qpy.dump(circuit_of(1, (HaarUnitary(1), 0)), stored)
    stored.seek(0)
    with pytest.raises(haarc.HaarcError, match="QPY"):
        link(qpy.load(stored)[0])


def test_importing_the_package_leaves_other_gates_alone():
    named = QuantumCircuit(1, name="haar_eval").to_gate()
    assert named.control().base_gate == named
