"""A compiled circuit's steps as Qiskit instructions."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from qiskit.circuit import Barrier, CircuitInstruction, ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.circuit.classical import expr
from qiskit.circuit.library import get_standard_gate_name_mapping

from .. import _native

if TYPE_CHECKING:
    from .._native import Step

OPERATIONS = get_standard_gate_name_mapping()


def build(compiled: _native.Circuit) -> QuantumCircuit:
    circuit = QuantumCircuit(
        *(QuantumRegister(length, name) for name, length in compiled.registers()),
        *(ClassicalRegister(length, name) for name, length in compiled.bit_registers()),
    )
    append_steps(circuit, compiled.steps(), list(circuit.qubits), list(circuit.clbits))
    return circuit


def append_steps(circuit: QuantumCircuit, steps: list[Step], qubits: Sequence[Any], bits: Sequence[Any]) -> None:
    # Qiskit documents `_append` as the way to skip the checks, which take most of the time of `append`.
    append = circuit._append
    for name, places, detail in steps:
        operands = [qubits[place] for place in places]
        if name == "if":
            _append_branch(circuit, detail, qubits, bits)
        elif name == "measure":
            append(CircuitInstruction(OPERATIONS[name], operands, [bits[detail]]))
        elif name == "barrier":
            append(CircuitInstruction(Barrier(len(operands)), operands))
        elif detail is None:
            append(CircuitInstruction(OPERATIONS[name], operands))
        else:
            append(CircuitInstruction(OPERATIONS[name].base_class(detail), operands))


def _append_branch(circuit: QuantumCircuit, branch: Any, qubits: Sequence[Any], bits: Sequence[Any]) -> None:
    condition, *arms = branch
    if len(condition) == 1:
        test = (bits[condition[0][0]], condition[0][1])
    else:
        literals = [expr.lift(bits[bit]) if value else expr.logic_not(bits[bit]) for bit, value in condition]
        test = functools.reduce(expr.logic_and, literals, expr.lift(True))
    used_qubits: set[int] = set()
    used_bits: set[int] = set()
    _collect([("if", [], branch)], used_qubits, used_bits)
    wires = [qubits[at] for at in sorted(used_qubits)], [bits[at] for at in sorted(used_bits)]
    then, otherwise = (QuantumCircuit(*wires) for _ in arms)
    append_steps(then, arms[0], qubits, bits)
    append_steps(otherwise, arms[1], qubits, bits)
    if arms[1]:
        circuit.if_else(test, then, otherwise, *wires)
    else:
        circuit.if_test(test, then, *wires)


def _collect(steps: list[Step], qubits: set[int], bits: set[int]) -> None:
    for name, places, detail in steps:
        qubits.update(places)
        if name == "measure":
            bits.add(detail)
        elif name == "if":
            bits.update(bit for bit, _ in detail[0])
            _collect(detail[1] + detail[2], qubits, bits)
