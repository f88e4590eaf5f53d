"""A Cirq circuit as a program in OpenQASM.

Cirq's own export rounds angles and reverses the bits of a key. Here a key keeps its value: its first qubit is the highest bit.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import cirq
import sympy

from .._native import HaarcError
from .._oracles import Labels
from ._building import FIXED
from ._flattening import Query, flatten

RELATIONS = ("==", "!=", "<", "<=", ">", ">=")


def to_qasm(circuit: cirq.AbstractCircuit) -> str:
    """The circuit as haarc reads it, with calls such as `haar_eval(0)`. Its symbols must be resolved.

    Register q holds the qubits in Cirq's order. A result lists the keys in the order of their names, and each key's bits as
    Cirq does.
    """
    if cirq.is_parameterized(circuit):
        names = ", ".join(sorted(cirq.parameter_names(circuit))[:8])
        raise HaarcError(f"the circuit has unresolved symbols ({names}): resolve them, or use haarc.cirq.link")
    writer = _Writer(sorted(circuit.all_qubits()))
    body = [line for part in flatten(circuit) for line in writer.lines(part)]
    # haarc prints later registers further left.
    registers = [register for key in sorted(writer.registers, key=_naturally) for register in writer.registers[key]]
    bits = [f"bit[{writer.lengths[register]}] {register};" for register in reversed(registers)]
    qubits = [f"qubit[{len(writer.names)}] q;"] if writer.names else []
    return "\n".join(["OPENQASM 3.0;", 'include "stdgates.inc";', *qubits, *bits, *body, ""])


def _naturally(key: str) -> str:
    """Sorts q(2) before q(10)."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), key)


class _Writer:
    def __init__(self, qubits: Sequence[cirq.Qid]) -> None:
        self.names = {qubit: f"q[{at}]" for at, qubit in enumerate(qubits)}
        self.labels = Labels()
        # Each measurement has a register, and a key may have several.
        self.lengths: dict[str, int] = {}
        self.registers: dict[str, list[str]] = {}

    def lines(self, part: Any) -> Iterator[str]:
        if isinstance(part, Query):
            operands = ", ".join(self.names[qubit] for qubit in part.qubits)
            yield from self._under(part.conditions, [f"{self.labels.gate(part.call)} {operands};"])
            return
        op, gate = part.untagged, part.gate
        if isinstance(op, cirq.ClassicallyControlledOperation):
            yield from self._under(sorted(op.classical_controls, key=str), self.lines(op.without_classical_controls()))
        elif isinstance(gate, cirq.MeasurementGate) and not gate.confusion_map:
            yield from self._measure(gate, op.qubits)
        elif isinstance(gate, cirq.ResetChannel):
            yield f"reset {self.names[op.qubits[0]]};"
        elif isinstance(op, cirq.CircuitOperation) and op.repeat_until is not None:
            raise HaarcError("haarc cannot run a loop of unknown length; haarc.cirq.link keeps it")
        elif cirq.has_unitary(op):
            yield from self._unitary(op)
        elif (parts := cirq.decompose_once(op, None)) is not None:
            for inner in parts:
                yield from self.lines(inner)
        else:
            raise HaarcError(f"{op} has no form in OpenQASM; haarc.cirq.link keeps any operation")

    def _unitary(self, op: cirq.Operation) -> Iterator[str]:
        if not op.qubits:
            return
        if name := next((name for name, gate in FIXED.items() if gate == op.gate), None):
            yield f"{name} {', '.join(self.names[qubit] for qubit in op.qubits)};"
        elif len(op.qubits) == 1:
            before, theta, after = map(float, cirq.deconstruct_single_qubit_matrix_into_angles(cirq.unitary(op)))
            yield f"U({theta!r}, {after!r}, {before!r}) {self.names[op.qubits[0]]};"
        else:
            for part in _decomposed(op):
                if not set(part.qubits) <= self.names.keys():
                    raise HaarcError(f"{op} needs qubits of its own; haarc.cirq.link keeps any operation")
                yield from self._unitary(part)

    def _measure(self, gate: cirq.MeasurementGate, qubits: Sequence[cirq.Qid]) -> Iterator[str]:
        register = f"m{len(self.lengths)}"
        self.lengths[register] = len(qubits)
        self.registers.setdefault(gate.key, []).append(register)
        for at, (qubit, is_inverted) in enumerate(zip(qubits, gate.full_invert_mask())):
            flip = f"x {self.names[qubit]};" * is_inverted
            yield f"{flip}{register}[{len(qubits) - 1 - at}] = measure {self.names[qubit]};{flip}"

    def _under(self, conditions: Sequence[cirq.Condition], lines: Iterable[str]) -> Iterator[str]:
        yield from (f"if ({self._test(condition)}) {{" for condition in conditions)
        yield from lines
        yield from "}" * len(conditions)

    def _value(self, key: object, index: int = -1) -> str:
        try:
            return f"uint({self.registers[str(key)][index]})"
        except (KeyError, IndexError):
            raise HaarcError(f"the key {key} is tested before it is measured") from None

    def _test(self, condition: cirq.Condition) -> str:
        if isinstance(condition, cirq.KeyCondition):
            return f"{self._value(condition.key, condition.index)} != 0"
        if isinstance(condition, cirq.BitMaskKeyCondition):
            value = self._value(condition.key, condition.index)
            masked = value if condition.bitmask is None else f"({value} & {condition.bitmask})"
            return f"{masked} {'==' if condition.equal_target else '!='} {condition.target_value}"
        if isinstance(condition, cirq.SympyCondition) and getattr(condition.expr, "rel_op", None) in RELATIONS:
            sides = condition.expr.args
            if all(isinstance(side, (sympy.Symbol, sympy.Integer)) for side in sides):
                left, right = (self._value(side) if side.is_Symbol else str(side) for side in sides)
                return f"{left} {condition.expr.rel_op} {right}"
        raise HaarcError(f"the condition {condition} has no form in OpenQASM; haarc.cirq.link keeps any condition")


def _decomposed(op: cirq.Operation) -> Sequence[cirq.Operation]:
    if isinstance(op.gate, cirq.CZPowGate):
        # Cirq takes this gate as elementary.
        first, second = op.qubits
        half = cirq.Z ** (op.gate.exponent / 2)
        return [half(first), half(second), cirq.CX(first, second), half(second) ** -1, cirq.CX(first, second)]
    parts: list[cirq.Operation] | None = cirq.decompose_once(op, None)
    if parts is not None:
        return parts
    return list(cirq.flatten_to_ops(cirq.quantum_shannon_decomposition(list(op.qubits), cirq.unitary(op), 1e-12)))
