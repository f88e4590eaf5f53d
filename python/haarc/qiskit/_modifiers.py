"""Controls and powers of a user's gate that has oracles inside.

Qiskit works these out from the gate's elementary gates or its matrix, and an oracle has neither. So for such gates, and no
others, the two methods of `Gate` apply the modifier to each part instead.
"""

from __future__ import annotations

import functools
from typing import Any

from qiskit.circuit import AnnotatedOperation, ControlModifier, Gate, PowerModifier

from ._flattening import has_oracle, is_from_library, opened


def extend_gate_modifiers() -> None:
    control, power = Gate.control, Gate.power

    @functools.wraps(control)
    def control_keeping_oracles(
        self: Gate, num_ctrl_qubits: int = 1, label: Any = None, ctrl_state: Any = None, *rest: Any, **named: Any
    ) -> Any:
        if not _is_wrapper_of_oracle(self):
            return control(self, num_ctrl_qubits, label, ctrl_state, *rest, **named)
        return _modified(self, ControlModifier(num_ctrl_qubits, ctrl_state), f"c_{self.name}", label)

    @functools.wraps(power)
    def power_keeping_oracles(self: Gate, exponent: float, annotated: bool = False) -> Any:
        if not _is_wrapper_of_oracle(self):
            return power(self, exponent, annotated)
        return _modified(self, PowerModifier(exponent), f"power_of_{self.name}", None)

    Gate.control, Gate.power = control_keeping_oracles, power_keeping_oracles


def _is_wrapper_of_oracle(gate: Gate) -> bool:
    return not is_from_library(gate) and has_oracle(gate, by_name=False)


def _modified(gate: Gate, modifier: Any, name: str, label: str | None) -> Gate:
    circuit = opened(AnnotatedOperation(gate, modifier))
    circuit.name = name
    return circuit.to_gate(label=label)
