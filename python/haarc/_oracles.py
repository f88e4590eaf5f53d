"""What the Qiskit and the Cirq oracles have in common: which oracle a call goes to, and how it is written."""

from __future__ import annotations

import numbers
import uuid
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ._native import HaarcError

UNITARY_QUERIES = {"eval": "U", "invert": "U†", "transpose": "Uᵀ", "conjugate": "U*"}
STATE_QUERIES = ("gen", "reflect", "verify", "mint", "check")
FLAGGED_QUERIES = ("reflect", "verify", "check")
# These discard a state, so they have no inverse.
DISCARDING_QUERIES = ("gen", "mint", "check")
# Past this an unrolled loop or power holds more calls than can be linked.
MOST_REPEATS = 1024


@dataclass(frozen=True)
class Call:
    """One query. Its operands are the controls, then a flag if it has one, then the n qubits."""

    # Survives copying and pickling, as an object's identity would not.
    oracle: Hashable
    query: str
    n: int
    # The value that each control must have.
    controls: tuple[bool, ...] = ()

    @staticmethod
    def to_new_oracle(query: str, n: int) -> Call:
        if not isinstance(n, numbers.Integral) or n < 1:
            raise HaarcError(f"an oracle needs a whole number of qubits from 1 up, not {n!r}")
        return Call(uuid.uuid4(), query, int(n))

    @property
    def width(self) -> int:
        return len(self.controls) + (self.query in FLAGGED_QUERIES) + self.n

    def asking(self, query: str) -> Call:
        return replace(self, query=query)

    def inverse(self) -> Call:
        if self.query in DISCARDING_QUERIES:
            raise HaarcError(f"{self.query} discards a state, so it has no inverse")
        return self._times("invert") if self.query in UNITARY_QUERIES else self

    def transpose(self) -> Call:
        return self._times("transpose")

    def conjugate(self) -> Call:
        return self._times("conjugate")

    def _times(self, query: str) -> Call:
        """The four unitary queries form the group Z2 × Z2, in which their positions add by XOR."""
        queries = list(UNITARY_QUERIES)
        return self.asking(queries[queries.index(self.query) ^ queries.index(query)])

    def controlled(self, values: Sequence[bool]) -> Call:
        if values and self.query not in UNITARY_QUERIES:
            raise HaarcError(
                f"{self.query} cannot be controlled or stand under a test of measured bits; only a HaarUnitary can"
            )
        return replace(self, controls=(*values, *self.controls))


def whole_exponent(exponent: Any) -> int:
    if not isinstance(exponent, numbers.Real) or not float(exponent).is_integer():
        raise HaarcError(f"an oracle has whole powers only, not {exponent}")
    return int(float(exponent))


def check_repeats(repeats: int) -> None:
    if repeats > MOST_REPEATS:
        raise HaarcError(f"{repeats} repeats of an oracle call are past the limit of {MOST_REPEATS}")


class Labels:
    """Numbers the oracles of one program in order of appearance, so that equal programs give equal text."""

    def __init__(self) -> None:
        self._labels: dict[Hashable, int] = {}

    def gate(self, call: Call) -> str:
        """The call in OpenQASM, without its operands."""
        label = self._labels.setdefault(call.oracle, len(self._labels))
        modifiers = "".join("ctrl @ " if value else "negctrl @ " for value in call.controls)
        return f"{modifiers}haar_{call.query}({label})"
