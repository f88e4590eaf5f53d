"""A compiled circuit as a PennyLane quantum function. PennyLane's own reader cannot measure one qubit of a register."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import pennylane as qml

from . import _native

if TYPE_CHECKING:
    from ._native import Step

GATES: dict[str, Any] = {
    **{
        name.lower(): getattr(qml, name)
        for name in [
            "X",
            "Y",
            "Z",
            "H",
            "S",
            "T",
            "RX",
            "RY",
            "RZ",
            "SWAP",
            "CY",
            "CZ",
            "CH",
            "CRX",
            "CRY",
            "CRZ",
            "CSWAP",
        ]
    },
    "sdg": qml.adjoint(qml.S),
    "tdg": qml.adjoint(qml.T),
    "p": qml.PhaseShift,
    "cx": qml.CNOT,
    "cp": qml.ControlledPhaseShift,
    "ccx": qml.Toffoli,
}


def build(circuit: _native.Circuit) -> Callable[[], dict[str, Any]]:
    wires, bits = (
        [f"{name}[{at}]" for name, length in registers for at in range(length)]
        for registers in (circuit.registers(), circuit.bit_registers())
    )
    all_steps = circuit.steps()

    def apply(steps: list[Step], measured: dict[str, Any], is_conditional: bool) -> None:
        for name, qubits, detail in steps:
            if name in ("measure", "reset"):
                if is_conditional:
                    raise _native.HaarcError("PennyLane cannot measure or reset under a test of measured bits")
                value = qml.measure(wires[qubits[0]], reset=name == "reset")
                measured.update({bits[detail]: value} if name == "measure" else {})
            elif name == "if":
                condition, *arms = detail
                tests = [measured.get(bits[bit], 0) == int(value) for bit, value in condition]
                then, otherwise = (functools.partial(apply, arm, measured, True) for arm in arms)
                qml.cond(functools.reduce(operator.and_, sorted(tests, key=_is_known)), then, otherwise)()
            elif name != "barrier":
                GATES[name](*([] if detail is None else [detail]), wires=[wires[qubit] for qubit in qubits])

    def function() -> dict[str, Any]:
        measured: dict[str, Any] = {}
        apply(all_steps, measured, False)
        return measured

    return function


def _is_known(test: Any) -> bool:
    """A bit that was never measured is zero. Its test must not be the left operand of a measured one."""
    return isinstance(test, bool)
