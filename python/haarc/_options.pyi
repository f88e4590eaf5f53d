"""The keywords of each command, for type checkers and editors. `haarc COMMAND --help` explains them."""

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Any, Literal, TypedDict

from typing_extensions import TypeAlias

_Method: TypeAlias = Literal["direct", "paper"]
_Minimize: TypeAlias = Literal["balanced", "depth", "qubits"]
# A file, a vector, or the nonzero amplitudes by index.
_State: TypeAlias = str | PathLike[str] | Iterable[complex] | Mapping[int, complex]

class OracleOptions(TypedDict, total=False):
    reflect: Literal["auto", "exact", "paper"]
    sampler: Literal["auto", "schur", "design", "path", "polar"]
    inputs: Literal["zero", "any"]
    epsilon: float

class LinkOptions(OracleOptions, total=False):
    basis: Literal["toffoli", "cx", "clifford-t"]
    synthesis: Literal["grid", "solovay-kitaev"]
    uncompute: Literal["unitary", "measure"]
    method: _Method | Iterable[_Method]
    minimize: _Minimize | Iterable[_Minimize]
    O: Literal[0, 1, 2]
    optimisation: Literal[0, 1, 2]
    quiet: bool

class TargetOptions(LinkOptions, total=False):
    qasm: Literal[2, 3, "2", "3"]
    structure: Literal["flat", "nested"]
    no_include: bool

class Parameters(TargetOptions, total=False):
    n: int | str | Iterable[int]
    t: int | str | Iterable[int]
    memory: Literal["sorted", "symmetric"]
    set: str | Iterable[int]
    amplitudes: _State
    first: _State
    second: _State
    weights: str | Iterable[complex]
    normalize: bool
    angle: float | str
    matrix: str | PathLike[str] | Iterable[Any]
    queries: str | Iterable[str]

class EmitOptions(Parameters, total=False):
    no_header: bool

class CompileOptions(TargetOptions, total=False):
    no_header: bool

class RunOptions(OracleOptions, total=False):
    input: Mapping[str, int] | str
    shots: int
    seed: int
    amplitudes: bool
    ideal: bool
    memory_limit: int | str
    negligible: float
    quiet: bool

class VerifyOptions(Parameters, total=False):
    samples: int
    seed: int
    memory_limit: int | str

class ReportOptions(Parameters, total=False):
    breakdown: bool

class PictureOptions(TypedDict, total=False):
    format: Literal["text", "svg"]
    level: Literal["block", "gate"]
    depth: int

class DrawOptions(Parameters, PictureOptions, total=False): ...
