"""Bringing oracle calls out of the gates, modifiers and loops that hold them. All else stays as it is."""

from __future__ import annotations

from typing import Any

from qiskit.circuit import (
    AnnotatedOperation,
    BoxOp,
    ControlFlowOp,
    ControlledGate,
    ControlModifier,
    ForLoopOp,
    Gate,
    IfElseOp,
    Instruction,
    InverseModifier,
    QuantumCircuit,
    SwitchCaseOp,
)
from qiskit.circuit.library import GlobalPhaseGate

from .._native import HaarcError
from .._oracles import check_repeats, whole_exponent
from ._gates import OracleOperation, call_of, control_values, operation


def has_oracle(op: Any, by_name: bool = True) -> bool:
    """With `by_name`, a plain gate that is called haar_gen or the like counts too."""
    if isinstance(op, AnnotatedOperation):
        return has_oracle(op.base_op, by_name)
    if not isinstance(op, Instruction):
        return False
    if isinstance(op, OracleOperation) or (by_name and call_of(op) is not None):
        return True
    if isinstance(op, ControlledGate):
        return has_oracle(op.base_gate, by_name)
    if isinstance(op, ControlFlowOp):
        parts = op.blocks
    elif not is_from_library(op):
        parts = [op.definition]
    else:
        # A library gate holds an oracle only if it was given one, and then it has its definition already.
        parts = [op._definition]
    return any(_holds_oracle(step, by_name) for part in parts if part is not None for step in part.data)


def is_from_library(op: Instruction) -> bool:
    """Asking such a gate for its definition could start a long synthesis."""
    kind = op.base_class
    return kind not in (Gate, Instruction) and kind.__module__.startswith(("qiskit.", "qiskit_aer."))


def _holds_oracle(step: Any, by_name: bool = True) -> bool:
    return not step.is_standard_gate() and has_oracle(step.operation, by_name)


def flatten(circuit: QuantumCircuit) -> QuantumCircuit:
    """The same circuit, with each call at the top or directly in an arm of an `if` or a `switch`."""
    flat = circuit.copy_empty_like()
    for step in circuit.data:
        if _holds_oracle(step):
            _append_flat(flat, step.operation, step.qubits, step.clbits)
        else:
            flat._append(step)
    return flat


def inline(host: QuantumCircuit, block: QuantumCircuit, qubits: Any, clbits: Any) -> None:
    host.compose(block, qubits, clbits, inplace=True, inline_captures=True)


def _append_flat(flat: QuantumCircuit, op: Any, qubits: Any, clbits: Any) -> None:
    call = call_of(op)
    if call is not None:
        flat.append(operation(call), qubits)
    elif isinstance(op, (IfElseOp, SwitchCaseOp)):
        flat.append(op.replace_blocks([flatten(block) for block in op.blocks]), qubits, clbits)
    elif isinstance(op, BoxOp):
        inline(flat, flatten(op.body), qubits, clbits)
    elif isinstance(op, ForLoopOp):
        values, variable, body = op.params
        check_repeats(len(values))
        _refuse_jumps(body)
        for value in values:
            bound = body.assign_parameters({variable: value}) if variable in body.parameters else body
            inline(flat, flatten(bound), qubits, clbits)
    elif isinstance(op, ControlFlowOp):
        raise HaarcError(f"an oracle cannot stand in a {op.name}: the number of calls must be known")
    else:
        inline(flat, opened(op), qubits, clbits)


def _refuse_jumps(body: QuantumCircuit) -> None:
    for step in body.data:
        if step.name in ("break_loop", "continue_loop"):
            raise HaarcError(f"a loop with an oracle cannot have a {step.name}: the number of calls must be known")
        if step.name in ("if_else", "switch_case", "box"):
            for block in step.operation.blocks:
                _refuse_jumps(block)


def opened(op: Any) -> QuantumCircuit:
    """A composite operation as a flat circuit."""
    if isinstance(op, AnnotatedOperation):
        base, modifiers = op.base_op, op.modifiers
    elif isinstance(op, ControlledGate):
        base, modifiers = op.base_gate, [ControlModifier(op.num_ctrl_qubits, op.ctrl_state)]
    else:
        return flatten(op.definition)
    circuit = QuantumCircuit(base.num_qubits, base.num_clbits)
    _append_flat(circuit, base, circuit.qubits, circuit.clbits)
    for modifier in modifiers:
        if isinstance(modifier, InverseModifier):
            circuit = circuit.inverse()
        elif isinstance(modifier, ControlModifier):
            circuit = _controlled(circuit, modifier.num_ctrl_qubits, modifier.ctrl_state)
        else:
            circuit = _repeated(circuit, whole_exponent(modifier.power))
    return circuit


def _repeated(circuit: QuantumCircuit, times: int) -> QuantumCircuit:
    check_repeats(abs(times))
    _refuse_jumps(circuit)
    once, repeated = circuit if times >= 0 else circuit.inverse(), QuantumCircuit(circuit.num_qubits)
    for _ in range(abs(times)):
        repeated.compose(once, inplace=True)
    return repeated


def _controlled(circuit: QuantumCircuit, count: int, state: int) -> QuantumCircuit:
    controlled = QuantumCircuit(count + circuit.num_qubits)
    controls = list(range(count))
    if circuit.global_phase != 0:
        controlled.append(GlobalPhaseGate(circuit.global_phase).control(count, None, state, False), controls)
    for step in circuit.data:
        op, call = step.operation, call_of(step.operation)
        if call is not None:
            op = operation(call.controlled(control_values(count, state)))
        elif isinstance(op, (Gate, AnnotatedOperation)):
            op = op.control(count, None, state, False)
        else:
            raise HaarcError(f"{op.name} is not a gate, so it cannot be controlled")
        controlled.append(op, controls + [count + circuit.find_bit(qubit).index for qubit in step.qubits])
    return controlled
