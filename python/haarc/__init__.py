"""Circuits that stand in for Haar-random states and unitaries.

    >>> import haarc
    >>> haarc.run("qubit[2] q; bit[2] m; haar_gen q[0]; haar_gen q[1]; m = measure q;")["11"]
    0.3333333333333

Each function is a command of `haarc`, and its keywords are that command's options, with `_` for `-`. A program is
OpenQASM text, a path, or a Qiskit or Cirq circuit; `haarc.qiskit` and `haarc.cirq` have the oracles as gates.
"""

from ._circuit import Circuit
from ._commands import compile, draw, emit, report, run, verify
from ._native import VERSION, HaarcError
from ._results import HaarcWarning, Picture, Report, Results, Row, Verification

__version__ = VERSION
__all__ = [
    "Circuit",
    "HaarcError",
    "HaarcWarning",
    "Picture",
    "Report",
    "Results",
    "Row",
    "Verification",
    "compile",
    "draw",
    "emit",
    "report",
    "run",
    "verify",
]
