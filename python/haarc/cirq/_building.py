"""A compiled circuit's steps as Cirq operations."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

import cirq

from .. import _native

if TYPE_CHECKING:
    from .._native import Step

FIXED: dict[str, cirq.Gate] = {
    **{
        name.lower(): getattr(cirq, name) for name in ["X", "Y", "Z", "H", "S", "T", "SWAP", "CX", "CZ", "CSWAP", "CCX"]
    },
    "sdg": cirq.S**-1,
    "tdg": cirq.T**-1,
    "cy": cirq.Y.controlled(),
    "ch": cirq.H.controlled(),
    "reset": cirq.ResetChannel(),
}
TURNED: dict[str, Callable[[float], cirq.Gate]] = {
    "rx": cirq.rx,
    "ry": cirq.ry,
    "rz": cirq.rz,
    "p": lambda angle: cirq.ZPowGate(exponent=angle / math.pi),
    "cp": lambda angle: cirq.CZPowGate(exponent=angle / math.pi),
    "crx": lambda angle: cirq.rx(angle).controlled(),
    "cry": lambda angle: cirq.ry(angle).controlled(),
    "crz": lambda angle: cirq.rz(angle).controlled(),
}


def build(compiled: _native.Circuit) -> cirq.Circuit:
    qubits = [cirq.NamedQubit(name) for name in indexed(compiled.registers())]
    return cirq.Circuit(Converter(qubits, indexed(compiled.bit_registers())).operations(compiled.steps()))


def indexed(registers: list[tuple[str, int]]) -> list[str]:
    return [f"{name}_{at}" for name, length in registers for at in range(length)]


class Converter:
    def __init__(self, qubits: Sequence[cirq.Qid], keys: Sequence[str]) -> None:
        self.qubits, self.keys = qubits, keys
        self.measured: set[int] = set()

    def operations(self, steps: list[Step], tests: Sequence[tuple[int, bool]] = ()) -> Iterator[cirq.Operation]:
        # Cirq refuses a test of a key that was never measured, and such a bit is zero.
        if any(value and bit not in self.measured for bit, value in tests):
            return
        conditions = [
            cirq.BitMaskKeyCondition(self.keys[bit], target_value=int(value), equal_target=True)
            for bit, value in tests
            if bit in self.measured
        ]
        for name, places, detail in steps:
            qubits = [self.qubits[place] for place in places]
            if name == "if":
                condition, then, otherwise = detail
                yield from self.operations(then, [*tests, *condition])
                # The condition fails at a first bit, and these cases exclude each other.
                for at, (bit, value) in enumerate(condition if otherwise else []):
                    yield from self.operations(otherwise, [*tests, *condition[:at], (bit, not value)])
            elif name == "measure":
                if conditions:
                    raise _native.HaarcError("Cirq cannot measure under a test of measured bits")
                self.measured.add(detail)
                yield cirq.measure(*qubits, key=self.keys[detail])
            elif name != "barrier":
                op = (FIXED[name] if detail is None else TURNED[name](detail)).on(*qubits)
                yield op.with_classical_controls(*conditions) if conditions else op
