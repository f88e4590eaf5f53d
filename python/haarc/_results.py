"""What the commands return. Each shows as a table or a picture in a notebook."""

from __future__ import annotations

import html
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from . import _native


class HaarcWarning(UserWarning):
    """Something that may not be what you meant. `quiet=True` silences it."""


class Picture(str):
    """SVG or plain text."""

    __slots__ = ()

    def _repr_svg_(self) -> str | None:
        return str(self) if self.lstrip().startswith("<") else None

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text("<SVG picture>" if self._repr_svg_() else str(self))


def _table(head: Sequence[object], lines: Iterable[Sequence[object]]) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    return f"<table>{line('th', head)}{''.join(line('td', cells) for cells in lines)}</table>"


class Results(dict[Any, Any]):
    """What `run` found: a probability, a count or an amplitude for each result.

    `notes` says what was chosen or left out. With `amplitudes=True` a key holds the values of `registers`, in that order.
    """

    notes: Sequence[str] = ()
    registers: Sequence[str] = ()

    def _repr_html_(self) -> str:
        return _table([", ".join(self.registers) or "result", "value"], self.items())


class Row(dict[str, Any]):
    """The cost of one circuit, with the fields of `haarc report --json`."""

    def _repr_html_(self) -> str:
        return _table(["field", "value"], self.items())


class Report(list[Row]):
    """A row for each circuit. `notes` says what was chosen, and what may not be meant."""

    def __init__(self, native: _native.Report) -> None:
        super().__init__(map(Row, json.loads(native.render("json"))))
        self._native = native
        self.notes = native.notes()

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy keeps the rows only."""
        return list, (list(self),)

    def render(self, format: str = "table") -> str:
        """The rows as they were counted, as `haarc report` prints them: "table", "csv", "json" or "markdown"."""
        return self._native.render(format)

    def plot(self, column: str | None = None) -> Picture:
        """The sweep as SVG. Without a column, such as "depth", it shows the basis's dearest gate."""
        return Picture(self._native.plot(column))

    def __str__(self) -> str:
        return self.render()

    def _repr_html_(self) -> str:
        tables = [table.splitlines() for table in self.render("markdown").strip().split("\n\n") if table[0] == "|"]
        cells = [[[cell.strip() for cell in line.strip("|").split("|")] for line in table] for table in tables]
        return "".join(_table(table[0], table[2:]) for table in cells)


@dataclass(frozen=True)
class Verification:
    """The result of `verify`, with the fields of `haarc verify --json`. It is true if the check passed."""

    passed: bool
    error: float
    error_bound: float | None
    tolerance: float
    threshold: float
    construction: str
    qubits: int
    sampled: bool
    samples: int | None
    caught_share: float | None
    covered: str
    difference: str | None
    notes: Sequence[str] = ()
    text: str = field(default="", repr=False)

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return self.text
