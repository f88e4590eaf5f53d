"""From Python values to what the extension module takes. Keywords become the command line's words, so both read alike."""

from __future__ import annotations

import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any

from ._native import HaarcError

STATES = ("amplitudes", "first", "second")
FLAGS = ("no_header", "no_include", "normalize", "ideal", "breakdown")
# What only files and terminals have, and what to use here.
ELSEWHERE = {
    "output": "write the result's text",
    "o": "write the result's text",
    "json": "results are Python values",
    "plot": "call the report's plot()",
}


class Request:
    """A command's subject and options. One of `name`, `path` and `text` is set."""

    def __init__(
        self, options: Mapping[str, Any], *, name: str | None = None, path: str | None = None, text: str | None = None
    ) -> None:
        self.name, self.path, self.text = name, path, text
        self.states: dict[str, list[tuple[str, complex]]] = {}
        self.matrix: list[list[complex]] | None = None
        rest = {key: _plain(value) for key, value in options.items() if value is not None}
        for key, value in list(rest.items()):
            if isinstance(value, (str, os.PathLike, bool)):
                continue
            try:
                if key == "matrix":
                    self.matrix = [[complex(entry) for entry in row] for row in rest.pop(key)]
                elif key in STATES:
                    self.states[key], qubits = _state(rest.pop(key))
                    if qubits is not None:
                        rest.setdefault("n", qubits)
            except (TypeError, ValueError) as cause:
                shape = "rows of numbers" if key == "matrix" else "a vector, or a dict from index to amplitude"
                raise HaarcError(f"{key} must be a path, or {shape}: {cause}") from None
        self.options = words(rest)


def _plain(value: Any) -> Any:
    """Python's own numbers and lists for NumPy's, and for whatever converts to an array."""
    if not hasattr(value, "__array__"):
        return value
    import numpy

    return numpy.asarray(value).tolist()


def _state(state: Any) -> tuple[list[tuple[str, complex]], int | None]:
    """The nonzero amplitudes, and the number of qubits if the length of a vector tells it."""
    if isinstance(state, Mapping):
        if not all(isinstance(index, numbers.Integral) for index in state):
            raise TypeError("an index is not a whole number")
        return [(str(int(index)), complex(z)) for index, z in state.items()], None
    vector = [complex(z[0] if isinstance(z, list) and len(z) == 1 else z) for z in state]
    qubits = len(vector).bit_length() - 1
    return [(str(index), z) for index, z in enumerate(vector) if z], qubits if len(vector) == 2**qubits else None


def words(options: Mapping[str, Any]) -> list[str]:
    found = []
    for key, value in options.items():
        if key in ELSEWHERE:
            raise HaarcError(f"there is no keyword {key}: {ELSEWHERE[key]}")
        if value is None or key == "quiet" or (key == "input" and not value):
            continue
        key = "O" if key == "optimisation" else key
        flag = f"-{key}" if len(key) == 1 else f"--{key.replace('_', '-')}"
        if key in FLAGS or (key == "amplitudes" and isinstance(value, bool)):
            found += [flag] if value else []
        else:
            found.append(f"{flag}={_word(value)}")
    return found


def _word(value: Any) -> str:
    if isinstance(value, (str, bool)):
        return str(value)
    if isinstance(value, os.PathLike):
        return str(os.fspath(value))
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, numbers.Complex):
        return f"{float(value.real)!r}{float(value.imag):+}j"
    if isinstance(value, Mapping):
        return ",".join(f"{name}={_word(item)}" for name, item in value.items())
    if isinstance(value, range) and value.step == 1 and value.start < value.stop and value.stop - value.start > 2**16:
        return f"{value.start}..{value.stop - 1}"
    if isinstance(value, Iterable):
        return ",".join(map(_word, value))
    return str(value)
