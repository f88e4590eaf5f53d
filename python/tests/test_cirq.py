"""haarc.cirq, against Cirq's simulator and closed forms."""

from math import cos

import cirq
import haarc
import numpy as np
import pytest
import sympy
from distributions import assert_close
from haarc.cirq import HaarState, HaarUnitary, link

a, b, c = cirq.LineQubit.range(3)
SAME = {"00": 1 / 3, "01": 1 / 6, "10": 1 / 6, "11": 1 / 3}


def assert_gives(circuit, wanted, epsilon=1e-9):
    assert_close(haarc.run(circuit, ideal=True), wanted)
    assert_close(haarc.run(link(circuit, epsilon=epsilon)), wanted, epsilon + 1e-8)


def by_cirq(circuit, qubits):
    order = [*qubits, *sorted(circuit.all_qubits() - set(qubits))]
    state = circuit.final_state_vector(qubit_order=order, ignore_terminal_measurements=True, dtype=np.complex128)
    weights = (abs(state.reshape(2 ** len(qubits), -1)) ** 2).sum(axis=1)
    return {f"{value:0{len(qubits)}b}": weight for value, weight in enumerate(weights)}


def test_each_oracle_is_its_own():
    u, phi, end = HaarUnitary(1), HaarState(1), cirq.measure(a, b)
    assert_close(by_cirq(link(cirq.Circuit(u(a), u(b))), [a, b]), SAME)
    assert_close(by_cirq(link(cirq.Circuit(phi.gen()(a), phi.mint()(b))), [a, b]), SAME)
    assert_gives(cirq.Circuit(u(a), HaarUnitary(1)(b), end), dict.fromkeys(SAME, 1 / 4))
    assert_gives(cirq.Circuit(phi.gen()(b), phi.verify()(a, b), cirq.measure(a)), {"1": 1})
    assert_gives(cirq.Circuit(phi.check()(a, b), cirq.measure(a)), {"0": 1 / 2, "1": 1 / 2})


class Twice(cirq.Gate):
    def __init__(self, gate):
        self.gate = gate

    def _num_qubits_(self):
        return 1

    def _decompose_(self, qubits):
        return [self.gate(*qubits), cirq.I(*qubits), self.gate(*qubits)]


def test_wrappers_keep_their_oracles():
    u, end = HaarUnitary(1), cirq.measure(a, b)
    subcircuit = cirq.CircuitOperation(cirq.FrozenCircuit(u(c).with_tags("mine")), qubit_map={c: a})
    for undo in [u.power(-2)(a), subcircuit.repeat(-2), cirq.inverse(Twice(u)(a)), cirq.inverse([u(a), u(a)])]:
        assert_gives(cirq.Circuit((u**2)(a), undo, end), {"00": 1})
    bell = [cirq.H(a), cirq.CX(a, b)]
    assert_gives(cirq.Circuit(bell, u(a), u.conjugate()(b), bell[::-1], end), {"00": 1})
    assert_gives(cirq.Circuit(bell, u.inverse()(a), u.transpose()(b), bell[::-1], end), {"00": 1})
    assert_gives(cirq.Circuit(cirq.ParallelGate(u, 2)(a, b), end), SAME)


def test_controls_and_conditions():
    u, end = HaarUnitary(1), cirq.measure(b, key="end")
    half = {"00": 1 / 2, "10": 1 / 4, "11": 1 / 4}
    for controlled in [u(b).controlled_by(a), u.control()(a, b), u(b).with_classical_controls("a")]:
        assert_gives(cirq.Circuit(cirq.H(a), cirq.measure(a, key="a"), controlled, end), half, 1e-3)
    opened = u(b).controlled_by(a, control_values=[0])
    assert_gives(cirq.Circuit(cirq.X(a), opened, end), {"0": 1}, 1e-3)


def test_linking_keeps_symbols():
    u, angle = HaarUnitary(1), sympy.Symbol("angle")
    circuit = cirq.Circuit(u(a), cirq.rz(2 * angle)(a), u(a) ** -1, cirq.measure(a, key="m"))
    zero = (2 + (2 * cos(0.3)) ** 2) / 6
    assert_close(by_cirq(cirq.resolve_parameters(link(circuit), {angle: 0.3}), [a]), {"0": zero, "1": 1 - zero})
    with pytest.raises(haarc.HaarcError, match="unresolved symbols .angle."):
        haarc.run(circuit)


def test_an_unlinked_circuit_does_not_simulate():
    for gate in [HaarUnitary(1), HaarState(1).gen()]:
        assert "a" not in str(cirq.Circuit(gate(a)))
        with pytest.raises(haarc.HaarcError, match="link"):
            cirq.Simulator().simulate(cirq.Circuit(gate(a)))


@pytest.mark.parametrize("seed", range(4))
def test_any_gate_is_exported(seed):
    gates = [
        cirq.ISWAP**0.3,
        cirq.CZ**0.7,
        cirq.CCX**0.2,
        cirq.H,
        cirq.FSimGate(0.3, 0.9),
        cirq.Y**0.1,
        cirq.CX,
        cirq.T,
    ]
    gates += [cirq.MatrixGate(cirq.testing.random_unitary(2**size, random_state=seed)) for size in (1, 2, 3)]
    gates += [cirq.rx(0.4).controlled(2, [0, 1]), cirq.CSWAP, cirq.SWAP, cirq.CCX**-1, cirq.S**-1, cirq.H.controlled()]
    circuit = cirq.testing.random_circuit([a, b, c], 25, 1, {gate: gate.num_qubits() for gate in gates}, seed)
    assert_close(haarc.run(circuit + cirq.measure(a, b, c)), by_cirq(circuit, [a, b, c]), 1e-7)


@pytest.mark.parametrize(
    "condition",
    ["m", sympy.Eq(sympy.Symbol("m"), 2), sympy.Symbol("m") < 2, cirq.BitMaskKeyCondition("m", bitmask=1)],
)
def test_keys_have_their_values_in_cirq(condition):
    circuit = cirq.Circuit(
        cirq.measure(a, b, key="m", invert_mask=(True,)),
        cirq.X(c).with_classical_controls(condition),
        cirq.measure(c, a, key="end"),
    )
    sample = cirq.Simulator().run(circuit).measurements
    assert haarc.run(circuit) == {"".join(str(bit) for key in ("end", "m") for bit in sample[key][0]): 1}


def test_to_cirq_keeps_branches():
    text = """qubit[3] q; bit[3] m; x q[0]; m[0] = measure q[0]; m[1] = measure q[1];
        if (m[0] && m[1]) { x q[1]; } else { x q[2]; } reset q[0]; m = measure q;"""
    records = cirq.Simulator().run(haarc.compile(text).to_cirq()).records
    assert [records[f"m_{at}"][0, -1, 0] for at in range(3)] == [0, 0, 1]


def test_keys_stand_in_the_order_of_their_names():
    far = cirq.LineQubit(10)
    assert haarc.run(cirq.Circuit(cirq.X(c), cirq.measure(far), cirq.measure(c), cirq.measure(a))) == {"010": 1}


def test_no_oracle_is_left_behind():
    u = HaarUnitary(1)
    assert_gives(cirq.Circuit(u(a) ** 0, u(b), cirq.measure(a)), {"0": 1})
    assert (cirq.pow(u, 0.5, None), cirq.inverse(HaarState(1).gen(), None)) == (None, None)
    with pytest.raises(haarc.HaarcError, match="probability"):
        link(cirq.Circuit(u.with_probability(0.5)(a)))
