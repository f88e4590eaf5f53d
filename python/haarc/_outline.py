"""Linking a circuit whose own operations haarc never sees, so that they come back untouched.

The outline of a circuit is its oracle calls, with a slot wherever the user's operations stand. A slot is compiled as a
barrier: no gate crosses it, and nothing is assumed of its qubits afterwards. The result is cut at the barriers:

    circuit     rx(θ) a;   U a;         measure a;
    outline     slot 0     U a;         slot 1
    linked      slot 0     segment 1    slot 1          (segment k stands before slot k)
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _native
from ._commands import warn
from ._oracles import Call, Labels
from ._request import Request

if TYPE_CHECKING:
    from ._native import Step

NO_CALLS = "the circuit has no oracle call, so there is nothing to link"


@dataclass
class Linked:
    # One more than there are slots.
    segments: list[list[Step]]
    # What the steps' qubits from the outline's width up, and all their bits, are called.
    registers: list[tuple[str, int]]
    bit_registers: list[tuple[str, int]]
    error_bound: float | None
    notes: list[str]


class Outline:
    def __init__(self, width: int) -> None:
        """The circuit's qubits are 0 to `width` - 1."""
        self.width = width
        # Set by a slot just before a call that stands under a classical test, which it then controls.
        self.taken = width
        self.slots = 0
        self._statements: list[set[int] | str] = []
        self._labels = Labels()
        self._uses_taken = False

    def slot(self, qubits: Iterable[int], *, fresh: bool = False) -> int:
        """The number of the slot for an operation on these qubits. Unless `fresh`, operations in a row share one."""
        last = self._statements[-1] if self._statements else None
        if isinstance(last, set) and not fresh:
            last.update(qubits)
        else:
            self._statements.append(set(qubits))
            self.slots += 1
        return self.slots - 1

    def call(self, call: Call, qubits: Sequence[int], *, if_taken: bool = False) -> None:
        if if_taken:
            call, qubits, self._uses_taken = call.controlled([True]), [self.taken, *qubits], True
        self._statements.append(f"{self._labels.gate(call)} {', '.join(map(self._name, qubits))};")

    def _name(self, qubit: int) -> str:
        return "taken" if qubit == self.taken else f"q[{qubit}]"

    def link(self, options: Mapping[str, Any]) -> Linked:
        if not any(isinstance(statement, str) for statement in self._statements):
            warn([NO_CALLS], options, stacklevel=3)
        # Every barrier holds the qubit `order`, which keeps them in order.
        lines = ["qubit order;", f"qubit[{self.width}] q;" * (self.width > 0), "qubit taken;" * self._uses_taken]
        for statement in self._statements:
            if isinstance(statement, set):
                statement = f"barrier {', '.join(['order', *map(self._name, sorted(statement))])};"
            lines.append(statement)
        circuit = _native.compile(Request(options, text="\n".join(lines)))
        segments: list[list[Step]] = [[]]
        for step in circuit.steps():
            if step[0] == "barrier":
                segments.append([])
            else:
                segments[-1].append(_without_order(step))
        assert len(segments) == self.slots + 1, "the passes keep every barrier"
        added = [register for register in circuit.registers() if register[0] not in ("order", "q")]
        choices = [note for note in circuit.notes() if note not in circuit.warnings()]
        return Linked(segments, added, circuit.bit_registers(), circuit.error_bound(), choices)


def _without_order(step: Step) -> Step:
    name, qubits, detail = step
    if name == "if":
        detail = (detail[0], *([_without_order(inner) for inner in arm] for arm in detail[1:]))
    assert 0 not in qubits, "no gate borrows the qubit that orders the barriers"
    return name, [qubit - 1 for qubit in qubits], detail


def unused_name(name: str, taken: set[str]) -> str:
    while name in taken:
        name += "_"
    taken.add(name)
    return name
