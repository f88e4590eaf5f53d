"""The commands."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from . import _native
from ._circuit import Circuit
from ._native import HaarcError
from ._request import Request
from ._results import HaarcWarning, Picture, Report, Results, Verification

if TYPE_CHECKING:
    import cirq
    import qiskit
    from typing_extensions import TypeAlias, Unpack

    from ._options import CompileOptions, DrawOptions, EmitOptions, ReportOptions, RunOptions, VerifyOptions

    Program: TypeAlias = str | os.PathLike[str] | Circuit | qiskit.QuantumCircuit | cirq.AbstractCircuit


def emit(construction: str, /, **options: Unpack[EmitOptions]) -> Circuit:
    """Builds a construction by name, optimises it, and lowers it to a basis.

    >>> emit("gen", n=32, t=16, basis="clifford-t").counts["toffoli"]
    0

    `amplitudes`, `first`, `second` and `matrix` take arrays as well as paths. Qubit 0 is the lowest bit of an index.
    """
    if not isinstance(construction, str) or _is_text(construction):
        raise HaarcError("emit takes a construction's name; for a program, call compile")
    return _compiled(Request(options, name=construction), options)


def compile(program: Program, /, **options: Unpack[CompileOptions]) -> Circuit:
    """Replaces a program's oracle calls by circuits, optimises it, and lowers it to a basis."""
    return _compiled(_of_program(program, options), options)


def run(program: Program, /, **options: Unpack[RunOptions]) -> Results:
    """The exact distribution of a program's bits, averaged over its random states and unitaries.

    `shots=1000` gives counts, and `ideal=True` integrates over the Haar measure instead of simulating the oracles.
    The highest bit is on the left, as in Qiskit. For a Cirq circuit the keys stand in the order of their names.
    """
    found, notes, cautions = _native.run(_of_program(program, options))
    if isinstance(found, dict):
        results = Results(found)
    else:
        results = Results((tuple(map(int, values)), z) for values, z in found[1])
        results.registers = found[0]
    results.notes = notes + cautions
    warn(cautions, options, stacklevel=2)
    return results


def verify(subject: Program, /, **options: Unpack[VerifyOptions]) -> Verification:
    """Simulates the text of a construction, a circuit, a program or an emitted file, and compares it with its definition.

    A circuit that is wrong gives a result that has not `passed`. One that cannot be checked raises HaarcError.
    """
    fields, text, notes = _native.verify(_of_subject(subject, options))
    return Verification(**json.loads(fields), notes=notes, text=text)


def report(subject: Program, /, **options: Unpack[ReportOptions]) -> Report:
    """Counts gates, qubits and depth: a row for each `n`, `t`, `method` and `minimize`, which may be lists or ranges."""
    return Report(_native.report(_of_subject(subject, options)))


def draw(subject: Program, /, **options: Unpack[DrawOptions]) -> Picture:
    """A picture of a construction or a program, as text or, with `format="svg"`, as SVG."""
    return Picture(_native.draw(_of_subject(subject, options)))


def warn(messages: Iterable[str], options: Mapping[str, Any], stacklevel: int) -> None:
    """`stacklevel` is as the caller would give it to `warnings.warn`."""
    for message in () if options.get("quiet") else messages:
        warnings.warn(message, HaarcWarning, stacklevel=stacklevel + 1)


def _compiled(request: Request, options: Mapping[str, Any]) -> Circuit:
    native = _native.compile(request)
    warn(native.warnings(), options, stacklevel=3)
    return Circuit(native, request)


def _is_text(word: str) -> bool:
    return ";" in word or "\n" in word or not word.strip()


def _of_subject(subject: Program, options: Mapping[str, Any]) -> Request:
    is_name = isinstance(subject, str) and subject.isidentifier()
    if is_name and (subject in _native.constructions() or not os.path.exists(str(subject))):
        return Request(options, name=str(subject))
    return _of_program(subject, options)


def _of_program(program: Program, options: Mapping[str, Any]) -> Request:
    if isinstance(program, str) and _is_text(program):
        return Request(options, text=program)
    if isinstance(program, (str, os.PathLike)):
        return Request(options, path=os.fspath(program))
    if isinstance(program, Circuit):
        return Request(options, text=program._native.qasm(True))
    # By name, so that neither toolkit is imported for the other's user.
    classes = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(program).__mro__}
    if ("qiskit", "QuantumCircuit") in classes:
        from .qiskit import to_qasm as from_qiskit

        return Request(options, text=from_qiskit(program))
    if ("cirq", "AbstractCircuit") in classes:
        from .cirq import to_qasm as from_cirq

        return Request(options, text=from_cirq(program))
    raise HaarcError(f"a program is OpenQASM text, a path, or a Qiskit or Cirq circuit, not {type(program).__name__}")
