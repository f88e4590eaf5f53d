"""A Qiskit circuit as a program in OpenQASM."""

from __future__ import annotations

import re
from typing import Any

from qiskit import qasm3
from qiskit.circuit import AnnotatedOperation, ClassicalRegister, ControlFlowOp, Gate, Instruction, QuantumCircuit
from qiskit.exceptions import QiskitError
from qiskit.quantum_info import Clifford
from qiskit.transpiler.passes import HighLevelSynthesis

from .._native import HaarcError
from .._oracles import Labels
from ._flattening import flatten, inline
from ._gates import call_of

STAND_IN = "haarc_stand_in_"


def to_qasm(circuit: QuantumCircuit) -> str:
    """The circuit as haarc reads it, with calls such as `haar_eval(0)`. Its parameters must be bound."""
    if circuit.parameters:
        names = ", ".join(parameter.name for parameter in circuit.parameters[:8])
        raise HaarcError(f"the circuit has unbound parameters ({names}): assign them, or use haarc.qiskit.link")
    calls: list[str] = []
    exportable = _exportable(_with_one_register_order(flatten(circuit)), Labels(), calls)
    # The exporter would define the calls as gates, so it is given names that it takes as built in.
    stand_ins = [f"{STAND_IN}{number}" for number in range(len(calls))]
    try:
        text: str = qasm3.dumps(exportable, basis_gates=["U", *stand_ins], disable_constants=True)
    except QiskitError as cause:
        raise HaarcError(f"Qiskit cannot write the circuit as OpenQASM 3: {cause.message}") from cause
    # The exporter switches on a variable, which haarc cannot assign inside a branch.
    text = re.sub(r"\b(switch_dummy\w*) = (.*);\s*switch \(\1\)", r"switch (\2)", text)
    return re.sub(rf"\b{STAND_IN}(\d+)\b", lambda found: calls[int(found[1])], text)


def _with_one_register_order(circuit: QuantumCircuit) -> QuantumCircuit:
    """The exporter declares loose bits first. A result must list the bits in the circuit's order."""
    in_registers = [bit for register in circuit.cregs for bit in register]
    if in_registers == circuit.clbits[circuit.num_clbits - len(in_registers) :]:
        return circuit
    if any(isinstance(step.operation, ControlFlowOp) for step in circuit.data):
        raise HaarcError("with control flow, the classical registers must hold the bits once each, and in order")
    ordered = QuantumCircuit(circuit.qubits, *circuit.qregs, ClassicalRegister(circuit.num_clbits, "bits"))
    inline(ordered, circuit, ordered.qubits, ordered.clbits)
    return ordered


def _exportable(circuit: QuantumCircuit, labels: Labels, calls: list[str]) -> QuantumCircuit:
    """Stand-ins for the calls, and gates for what OpenQASM has no word for, such as `initialize`."""
    result = circuit.copy_empty_like()
    for step in circuit.data:
        op: Any = step.operation
        if step.is_standard_gate():
            result._append(step)
        elif (call := call_of(op)) is not None:
            calls.append(labels.gate(call))
            result.append(Gate(f"{STAND_IN}{len(calls) - 1}", call.width, []), step.qubits)
        elif op.name == "box":
            inline(result, _exportable(op.body, labels, calls), step.qubits, step.clbits)
        elif isinstance(op, ControlFlowOp):
            blocks = [_exportable(block, labels, calls) for block in op.blocks]
            result.append(op.replace_blocks(blocks), step.qubits, step.clbits)
        elif (definition := _definition(op)) is not None:
            inline(result, _exportable(definition, labels, calls), step.qubits, step.clbits)
        elif op.name != "delay":
            result._append(step)
    return result


def _definition(op: Any) -> QuantumCircuit | None:
    if isinstance(op, Instruction):
        return op.definition
    if not isinstance(op, (AnnotatedOperation, Clifford)):
        return None
    alone = QuantumCircuit(op.num_qubits)
    alone.append(op, alone.qubits)
    return HighLevelSynthesis(qubits_initially_zero=False)(alone)
