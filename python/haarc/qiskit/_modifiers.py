"""Controls and powers of a user's gate that has oracles inside.

Qiskit works these out at once, from the gate's definition or matrix, and fails at the oracle. Its annotated form only
records the request, which `link` can then carry out. So for such gates, and no others, that form is made the default.
"""

from __future__ import annotations

import functools
from typing import Any

from qiskit.circuit import Gate

from ._flattening import has_oracle, is_from_library


def extend_gate_modifiers() -> None:
    control, power = Gate.control, Gate.power

    @functools.wraps(control)
    def control_keeping_oracles(
        self: Gate, num_ctrl_qubits: int = 1, label: Any = None, ctrl_state: Any = None, *rest: Any, **named: Any
    ) -> Any:
        if _is_wrapper_of_oracle(self):
            rest, named = (), {"annotated": True}
        return control(self, num_ctrl_qubits, label, ctrl_state, *rest, **named)

    @functools.wraps(power)
    def power_keeping_oracles(self: Gate, exponent: float, annotated: bool = False) -> Any:
        return power(self, exponent, annotated or _is_wrapper_of_oracle(self))

    Gate.control, Gate.power = control_keeping_oracles, power_keeping_oracles


def _is_wrapper_of_oracle(gate: Gate) -> bool:
    return not is_from_library(gate) and has_oracle(gate)
