"""The oracles as Qiskit operations. Each holds its `call`."""

from __future__ import annotations

import re
from typing import Any

from qiskit.circuit import ControlledGate, Gate, Instruction, QuantumCircuit

from .._native import HaarcError
from .._oracles import DISCARDING_QUERIES, STATE_QUERIES, UNITARY_QUERIES, Call, whole_exponent

# As in OpenQASM. Qiskit numbers gates of one name.
CALL_BY_NAME = re.compile(rf"haar_({'|'.join([*UNITARY_QUERIES, *STATE_QUERIES])})(_\d+)*")


class OracleOperation:
    call: Call

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OracleOperation) and self.call == other.call

    def __hash__(self) -> int:
        return hash(self.call)

    def inverse(self, annotated: bool = False) -> Any:
        return operation(self.call.inverse())

    def control(
        self,
        num_ctrl_qubits: int = 1,
        label: str | None = None,
        ctrl_state: int | str | None = None,
        annotated: bool | None = None,
    ) -> Any:
        """Acts only where the first qubits hold `ctrl_state`. The phase of U then shows."""
        if isinstance(ctrl_state, str):
            ctrl_state = int(ctrl_state, 2) if len(ctrl_state) == num_ctrl_qubits else -1
        ctrl_state = 2**num_ctrl_qubits - 1 if ctrl_state is None else ctrl_state
        if num_ctrl_qubits < 0 or not 0 <= ctrl_state < 2**num_ctrl_qubits:
            raise HaarcError(f"ctrl_state does not fit {num_ctrl_qubits} controls")
        return operation(self.call.controlled(control_values(num_ctrl_qubits, ctrl_state)))

    def power(self, exponent: float, annotated: bool = False) -> Gate:
        """A whole power, as that many queries."""
        times = whole_exponent(exponent)
        repeated = QuantumCircuit(self.call.width, name=f"power_{times}".replace("-", "minus_"))
        for _ in range(abs(times)):
            repeated.append(self if times > 0 else self.inverse(), repeated.qubits)
        return repeated.to_gate()

    def __array__(self, dtype: Any = None, copy: Any = None) -> Any:
        raise HaarcError("an oracle has no matrix: call haarc.qiskit.link on the circuit first, or use haarc.run")


class UnitaryQuery(OracleOperation):
    def transpose(self) -> Any:
        """The transpose of the same unitary."""
        return operation(self.call.transpose())

    def conjugate(self) -> Any:
        """The complex conjugate of the same unitary."""
        return operation(self.call.conjugate())


class HaarUnitary(UnitaryQuery, Gate):
    """A Haar-random unitary on `num_qubits` qubits.

    Each one that is constructed is independent. Its copies, inverse, transpose, conjugate, powers and controlled forms are
    of the same unitary.
    """

    def __init__(self, num_qubits: int, label: str | None = None) -> None:
        self._start(Call.to_new_oracle("eval", num_qubits), label)

    def _start(self, call: Call, label: str | None = None) -> None:
        self.call = call
        Gate.__init__(self, f"haar_unitary_{call.query}", call.n, [], label or UNITARY_QUERIES[call.query])


class ControlledQuery(UnitaryQuery, ControlledGate):
    def __init__(self, call: Call) -> None:
        base = operation(Call(call.oracle, call.query, call.n))
        state = sum(value << at for at, value in enumerate(call.controls))
        name = f"c{len(call.controls)}_{base.name}"
        ControlledGate.__init__(self, name, call.width, [], None, len(call.controls), None, state, base)

    @property
    def call(self) -> Call:  # type: ignore[override]
        """Qiskit changes `ctrl_state` on copies, so it is read each time."""
        base: Call = self.base_gate.call
        return base.controlled(control_values(self.num_ctrl_qubits, self.ctrl_state))


class StateGate(OracleOperation, Gate):
    def __init__(self, call: Call) -> None:
        self.call = call
        Gate.__init__(self, f"haar_state_{call.query}", call.width, [], call.query)


class StateInstruction(OracleOperation, Instruction):
    def __init__(self, call: Call) -> None:
        self.call = call
        Instruction.__init__(self, f"haar_state_{call.query}", call.width, 0, [], call.query)


class HaarState:
    """A Haar-random state φ of `num_qubits` qubits. Each one that is constructed is independent."""

    def __init__(self, num_qubits: int) -> None:
        self._call = Call.to_new_oracle("gen", num_qubits)
        self.num_qubits = self._call.n

    def gen(self) -> Instruction:
        """Discards what its qubits held, and puts a copy of φ there."""
        return operation(self._call)

    def reflect(self) -> Gate:
        """1 − 2|φ⟩⟨φ|, controlled on one more qubit, which comes first."""
        return operation(self._call.asking("reflect"))

    def verify(self) -> Gate:
        """Flips one more qubit, which comes first, on the φ component of the others."""
        return operation(self._call.asking("verify"))

    def mint(self) -> Instruction:
        """A banknote, which is a copy of φ."""
        return operation(self._call.asking("mint"))

    def check(self) -> Instruction:
        """The bank's check: its first qubit gets the verdict, and the others a fresh note or zero."""
        return operation(self._call.asking("check"))


def operation(call: Call) -> Any:
    if call.controls:
        return ControlledQuery(call)
    if call.query not in UNITARY_QUERIES:
        return StateInstruction(call) if call.query in DISCARDING_QUERIES else StateGate(call)
    gate = HaarUnitary.__new__(HaarUnitary)
    gate._start(call)
    return gate


def call_of(op: Any) -> Call | None:
    """The call that an operation is. A gate that was read from OpenQASM is one by its name, such as haar_gen."""
    if isinstance(op, OracleOperation):
        return op.call
    if re.match(r"(c\d+_)?haar_(unitary|state)_", op.name):
        raise HaarcError(f"{op.name} has lost its oracle, as happens in QPY: store the linked circuit, or use pickle")
    named = CALL_BY_NAME.fullmatch(op.name)
    if named is None:
        return None
    call = Call(whole_exponent(op.params[0]) if op.params else 0, named[1], op.num_qubits)
    return Call(call.oracle, call.query, 2 * op.num_qubits - call.width)


def control_values(count: int, state: int) -> list[bool]:
    return [bool(state >> at & 1) for at in range(count)]
