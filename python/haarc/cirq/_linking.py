"""Replacing a circuit's oracles by their gates, around the user's own operations."""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING

import cirq

from .._native import HaarcError
from .._outline import Outline, unused_name
from ._building import Converter, indexed
from ._flattening import Query, flatten

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from .._options import LinkOptions


def link(circuit: cirq.AbstractCircuit, **options: Unpack[LinkOptions]) -> cirq.Circuit:
    """A plain circuit that behaves as `circuit` does with Haar-random oracles.

    The circuit's own qubits, keys, operations and symbols stay as they are, and the samplers get named qubits such as
    `memory_0`. The keywords are those of `haarc.compile`, and apply to the oracles' gates. The qubits are taken to start at
    zero, unless `inputs="any"`.
    """
    if not isinstance(circuit, cirq.AbstractCircuit):
        raise HaarcError(f"link takes a cirq.Circuit, not {type(circuit).__name__}")
    qubits = sorted(circuit.all_qubits())
    places = {qubit: at for at, qubit in enumerate(qubits)}
    names = {str(qubit) for qubit in qubits} | set(circuit.all_measurement_key_names())
    outline, taken = Outline(len(qubits)), cirq.NamedQubit(unused_name("taken_0", set(names)))
    slots: defaultdict[int, list[cirq.Operation]] = defaultdict(list)
    for part in flatten(circuit):
        operands = [places[qubit] for qubit in part.qubits]
        if not isinstance(part, Query):
            slots[outline.slot(operands)].append(part)
        elif part.conditions:
            flip = cirq.X(taken).with_classical_controls(*part.conditions)
            slots[outline.slot([outline.taken])].append(flip)
            outline.call(part.call, operands, if_taken=True)
            slots[outline.slot([outline.taken])].append(flip)
        else:
            outline.call(part.call, operands)
    linked = outline.link(options)

    qubits += [cirq.NamedQubit(unused_name(name, names)) for name in indexed(linked.registers)]
    converter = Converter(qubits, [unused_name(name, names) for name in indexed(linked.bit_registers)])
    return cirq.Circuit([*converter.operations(segment), *slots[at]] for at, segment in enumerate(linked.segments))
