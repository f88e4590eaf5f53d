"""Bringing oracle calls out of the operations that hold them. All else stays as it is."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import cirq

from .._native import HaarcError
from .._oracles import Call, check_repeats
from ._gates import OracleGate


@dataclass(frozen=True)
class Query:
    call: Call
    qubits: tuple[cirq.Qid, ...]
    conditions: tuple[cirq.Condition, ...] = ()


def flatten(circuit: cirq.AbstractCircuit) -> list[cirq.Operation | Query]:
    if any(qubit.dimension != 2 for qubit in circuit.all_qubits()):
        raise HaarcError("the circuit has a qudit, and haarc works on qubits")
    return [part for op in circuit.all_operations() for part in _flat(op)]


def _flat(op: cirq.Operation) -> list[cirq.Operation | Query]:
    if isinstance(op.gate, OracleGate) and op.gate.times == 0:
        return [cirq.IdentityGate(len(op.qubits)).on(*op.qubits)]
    parts = list(_opened(op.untagged))
    return parts if any(isinstance(part, Query) for part in parts) else [op]


def _opened(op: Any) -> Iterator[cirq.Operation | Query]:
    """The parts of an operation that could hold an oracle; nothing for any other."""
    gate = op.gate
    if isinstance(op, cirq.ClassicallyControlledOperation):
        conditions = tuple(sorted(op.classical_controls, key=str))
        for part in _flat(op.without_classical_controls()):
            if isinstance(part, Query):
                yield replace(part, conditions=conditions + part.conditions)
            else:
                yield part.with_classical_controls(*conditions)
    elif isinstance(op, cirq.ControlledOperation):
        yield from _controlled(op.sub_operation, op.controls, op.control_values)
    elif isinstance(gate, cirq.ControlledGate):
        count = gate.num_controls()
        yield from _controlled(gate.sub_gate.on(*op.qubits[count:]), op.qubits[:count], gate.control_values)
    elif isinstance(gate, OracleGate):
        check_repeats(gate.times)
        yield from [Query(gate.call, op.qubits)] * gate.times
    elif isinstance(gate, cirq.RandomGateChannel):
        if _flat(gate.sub_gate.on(*op.qubits)) != [gate.sub_gate.on(*op.qubits)]:
            raise HaarcError("an oracle cannot be applied with a probability: control it on a measured qubit instead")
    elif isinstance(op, cirq.CircuitOperation):
        if any(isinstance(part, Query) for part in flatten(op.circuit)):
            if op.repeat_until is not None or cirq.is_parameterized(op.repetitions):
                raise HaarcError(
                    "an oracle cannot stand in a loop of unknown length: the number of calls must be known"
                )
            check_repeats(abs(int(op.repetitions)))
            yield from flatten(op.mapped_circuit())
    elif not type(gate or op).__module__.startswith("cirq.") or hasattr(gate, "sub_gate") or hasattr(gate, "_original"):
        # A user's gate, or one of Cirq's wrappers around one. Decomposing its other gates could take long.
        for part in cirq.decompose_once(op, []):
            yield from _flat(part)


def _controlled(op: cirq.Operation, controls: Any, values: Any) -> Iterator[cirq.Operation | Query]:
    for part in _flat(op):
        if isinstance(part, Query):
            for bits in sorted(set(values.expand())):
                call = part.call.controlled([bool(bit) for bit in bits])
                yield replace(part, call=call, qubits=(*controls, *part.qubits))
        else:
            yield cirq.ControlledOperation(controls, part, values)
