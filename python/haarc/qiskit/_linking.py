"""Replacing a circuit's oracles by their gates, around the user's own instructions.

A sampler's memory must take the same steps whichever arm of a branch runs. So every arm gets the gates of all the
branch's calls, each controlled on the qubit `taken`, which an arm sets around its own calls only.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Union

from qiskit.circuit import CASE_DEFAULT, ClassicalRegister, IfElseOp, QuantumCircuit, QuantumRegister, SwitchCaseOp
from qiskit.converters import circuit_to_dag, dag_to_circuit
from qiskit.transpiler import TransformationPass

from .._native import HaarcError
from .._outline import Linked, Outline, unused_name
from ._building import append_steps
from ._flattening import flatten, has_oracle, inline
from ._gates import call_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from .._options import LinkOptions


@dataclass
class Own:
    """One of the user's instructions, or None for a flip of `taken`."""

    slot: int
    step: Any


@dataclass
class Branch:
    op: Any
    arms: list[list[Part]]
    slots: range


Part = Union[Own, Branch]


def link(circuit: QuantumCircuit, **options: Unpack[LinkOptions]) -> QuantumCircuit:
    """A plain circuit that behaves as `circuit` does with Haar-random oracles.

    The circuit's own registers, bits, gates and unbound parameters stay as they are, and the samplers' registers follow
    them. The keywords are those of `haarc.compile`, and apply to the oracles' gates. The qubits are taken to start at
    zero, unless `inputs="any"`. `metadata["haarc"]` gets the error bound and the notes.
    """
    if not isinstance(circuit, QuantumCircuit):
        raise HaarcError(f"link takes a QuantumCircuit, not {type(circuit).__name__}")
    flat, outline = flatten(circuit), Outline(circuit.num_qubits)
    parts = _outlined(flat, outline, in_branch=False)
    linked = outline.link(options)

    result = flat.copy_empty_like()
    names = {register.name for register in flat.qregs + flat.cregs} | {variable.name for variable in flat.iter_vars()}
    names |= {parameter.name for parameter in flat.parameters}
    for kind, registers in [(QuantumRegister, linked.registers), (ClassicalRegister, linked.bit_registers)]:
        for name, length in registers:
            result.add_register(kind(length, unused_name(name, names)))
    result.metadata = {**flat.metadata, "haarc": {"error_bound": linked.error_bound, "notes": linked.notes}}
    _Writer(linked, outline, list(result.qubits), result.clbits[flat.num_clbits :]).write(
        result, parts, range(len(linked.segments))
    )
    return result


class LinkOracles(TransformationPass):
    """`link` as a transpiler pass. It adds qubits, so it must run before layout, as in a pass manager's `pre_init`."""

    def __init__(self, **options: Unpack[LinkOptions]) -> None:
        super().__init__()
        self.options = options

    def run(self, dag: Any) -> Any:
        if not any(has_oracle(node.op) for node in dag.op_nodes()):
            return dag
        linked = circuit_to_dag(link(dag_to_circuit(dag), **self.options))
        # Layout takes the qubits that it does not find here for its own ancillas.
        self.property_set["original_qubit_indices"] = {qubit: at for at, qubit in enumerate(linked.qubits)}
        self.property_set["num_input_qubits"] = linked.num_qubits()
        return linked


def _empty_block(host: QuantumCircuit) -> QuantumCircuit:
    block = host.copy_empty_like(vars_mode="captures")
    block.global_phase = 0
    return block


def _outlined(circuit: QuantumCircuit, outline: Outline, in_branch: bool) -> list[Part]:
    parts: list[Part] = []
    for step in circuit.data:
        qubits = [circuit.find_bit(qubit).index for qubit in step.qubits]
        if step.is_standard_gate() or not has_oracle(step.operation):
            parts.append(Own(outline.slot(qubits), step))
        elif (call := call_of(step.operation)) is None:
            # The slots around a branch keep those of its arms apart from its neighbours'.
            first, arms = outline.slot([], fresh=True), []
            for block in step.operation.blocks:
                arm = _empty_block(circuit)
                inline(arm, block, step.qubits, step.clbits)
                arms.append(_outlined(arm, outline, in_branch=True))
            parts.append(Branch(step.operation, arms, range(first, outline.slot([], fresh=True))))
        elif in_branch:
            parts.append(Own(outline.slot([outline.taken]), None))
            outline.call(call, qubits, if_taken=True)
            parts.append(Own(outline.slot([outline.taken]), None))
        else:
            outline.call(call, qubits)
    return parts


@dataclass
class _Writer:
    linked: Linked
    outline: Outline
    qubits: list[Any]
    added_bits: list[Any]

    def write(self, circuit: QuantumCircuit, parts: list[Part], segments: range) -> None:
        """Writes each of these segments once, and the parts in their slots."""
        written = segments.start

        def write_segments(stop: int) -> None:
            nonlocal written
            for segment in self.linked.segments[written:stop]:
                append_steps(circuit, segment, self.qubits, self.added_bits)
            written = max(written, stop)

        for part in parts:
            if isinstance(part, Branch):
                write_segments(part.slots.start)
                self._write_branch(circuit, part)
                written = part.slots.stop
                continue
            write_segments(part.slot + 1)
            if part.step is None:
                circuit.x(self.qubits[self.outline.taken])
            else:
                circuit._append(part.step)
        write_segments(segments.stop)

    def _write_branch(self, circuit: QuantumCircuit, branch: Branch) -> None:
        def block(parts: list[Part]) -> QuantumCircuit:
            arm = _empty_block(circuit)
            self.write(arm, parts, branch.slots)
            return arm

        blocks = [block(arm) for arm in branch.arms]
        if isinstance(branch.op, IfElseOp):
            op = IfElseOp(branch.op.condition, blocks[0], blocks[1] if len(blocks) > 1 else block([]))
        else:
            labels = [values for values, _ in branch.op.cases_specifier()]
            default = [] if any(CASE_DEFAULT in values for values in labels) else [(CASE_DEFAULT, block([]))]
            op = SwitchCaseOp(branch.op.target, [*zip(labels, blocks), *default])
        circuit.append(op, circuit.qubits, circuit.clbits, copy=False)
