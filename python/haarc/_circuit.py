"""A compiled circuit."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native
from ._request import Request, words
from ._results import Picture, Report, Row

if TYPE_CHECKING:
    from collections.abc import Callable

    import cirq
    import qiskit
    from typing_extensions import Unpack

    from ._options import PictureOptions


class Circuit:
    """What `emit` and `compile` return: a circuit in its target's basis, with no oracle call left."""

    def __init__(self, native: _native.Circuit, request: Request) -> None:
        self._native, self._request = native, request

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy is compiled again."""
        return _compiled_again, (self._request, self.qasm)

    @cached_property
    def qasm(self) -> str:
        """The text that the command line writes, byte for byte."""
        return self._native.qasm(False)

    @cached_property
    def counts(self) -> Row:
        """Its row of `report`, such as `counts["toffoli"]`."""
        return Report(self._native.report())[0]

    @property
    def error_bound(self) -> float | None:
        """The sum of all approximations; None with `reflect="paper"`."""
        return self._native.error_bound()

    @property
    def notes(self) -> list[str]:
        """Choices and warnings, such as the sampler that was picked."""
        return self._native.notes()

    @property
    def registers(self) -> dict[str, int]:
        """The length of each register of qubits, in order."""
        return dict(self._native.registers())

    def draw(self, **options: Unpack[PictureOptions]) -> Picture:
        """A construction's blocks or gates, or a program as it was written."""
        return Picture(self._native.draw(words(options)))

    def to_qiskit(self) -> qiskit.QuantumCircuit:
        """The same registers and gates, built directly."""
        from .qiskit._building import build

        return build(self._native)

    def to_cirq(self) -> cirq.Circuit:
        """The same gates. Qubit q[0] is NamedQubit("q_0"), and bit m[0] is the measurement key "m_0"."""
        from .cirq._building import build

        return build(self._native)

    def to_pennylane(self) -> Callable[[], dict[str, Any]]:
        """A quantum function on the wires "q[0]", …. It returns each measured bit by its name, such as "m[0]"."""
        from ._pennylane import build

        return build(self._native)

    def __repr__(self) -> str:
        row = self.counts
        return f"<haarc.Circuit {row['construction']}: {row['qubits']} qubits, {row['gates']} gates>"

    def _repr_svg_(self) -> str | None:
        try:
            return self.draw(format="svg")
        except _native.HaarcError:
            # Too large to draw, so the notebook falls back on the text.
            return None


def _compiled_again(request: Request, qasm: str) -> Circuit:
    circuit = Circuit(_native.compile(request), request)
    if circuit.qasm != qasm:
        raise _native.HaarcError("a pickled circuit no longer compiles to the same text; store its qasm instead")
    return circuit
