"""The oracles as Cirq gates. Each holds its `call`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import cirq

from .._native import HaarcError
from .._oracles import DISCARDING_QUERIES, UNITARY_QUERIES, Call, whole_exponent


@cirq.value_equality
class OracleGate(cirq.Gate):
    """A call, made `times` times."""

    def __init__(self, call: Call, times: int = 1) -> None:
        self.call, self.times = call, times

    def _with(self, call: Call, times: int) -> Any:
        gate = object.__new__(type(self))
        OracleGate.__init__(gate, call, times)
        return gate

    def _value_equality_values_(self) -> Any:
        return self.call, self.times

    def _num_qubits_(self) -> int:
        return self.call.width

    def _has_unitary_(self) -> bool:
        return self.call.query not in DISCARDING_QUERIES

    def _unitary_(self) -> Any:
        raise HaarcError("an oracle has no matrix: call haarc.cirq.link on the circuit first, or use haarc.run")

    def __pow__(self, exponent: Any) -> Any:
        try:
            return self._power(exponent)
        except HaarcError:
            return NotImplemented

    def _power(self, exponent: Any) -> Any:
        times = whole_exponent(exponent)
        return self._with(self.call.inverse() if times < 0 else self.call, self.times * abs(times))

    def _circuit_diagram_info_(self, args: cirq.CircuitDiagramInfoArgs) -> cirq.CircuitDiagramInfo:
        name = UNITARY_QUERIES.get(self.call.query, self.call.query)
        return cirq.CircuitDiagramInfo((name, *(f"#{at}" for at in range(2, self.call.width + 1))), self.times)

    def __repr__(self) -> str:
        return f"<haar_{self.call.query} on {self.call.n} qubits{f', {self.times} times' * (self.times != 1)}>"


class HaarUnitary(OracleGate):
    """A Haar-random unitary on `num_qubits` qubits.

    Each one that is constructed is independent. Its inverse, transpose, conjugate, powers and controlled forms are of the
    same unitary.
    """

    def __init__(self, num_qubits: int) -> None:
        super().__init__(Call.to_new_oracle("eval", num_qubits))

    def inverse(self) -> HaarUnitary:
        """The same as `u ** -1`."""
        return self.power(-1)

    def power(self, exponent: int) -> HaarUnitary:
        """The same as `u ** exponent`: a whole power, as that many queries."""
        gate: HaarUnitary = self._power(exponent)
        return gate

    def transpose(self) -> HaarUnitary:
        """The transpose of the same unitary."""
        gate: HaarUnitary = self._with(self.call.transpose(), self.times)
        return gate

    def conjugate(self) -> HaarUnitary:
        """The complex conjugate of the same unitary."""
        gate: HaarUnitary = self._with(self.call.conjugate(), self.times)
        return gate

    def control(self, num_controls: int = 1, control_values: Sequence[int] | None = None) -> cirq.Gate:
        """The same as `controlled`."""
        return self.controlled(num_controls, control_values)


class HaarState:
    """A Haar-random state φ of `num_qubits` qubits. Each one that is constructed is independent."""

    def __init__(self, num_qubits: int) -> None:
        self._call = Call.to_new_oracle("gen", num_qubits)
        self.num_qubits = self._call.n

    def gen(self) -> cirq.Gate:
        """Discards what its qubits held, and puts a copy of φ there."""
        return OracleGate(self._call)

    def reflect(self) -> cirq.Gate:
        """1 − 2|φ⟩⟨φ|, controlled on one more qubit, which comes first."""
        return OracleGate(self._call.asking("reflect"))

    def verify(self) -> cirq.Gate:
        """Flips one more qubit, which comes first, on the φ component of the others."""
        return OracleGate(self._call.asking("verify"))

    def mint(self) -> cirq.Gate:
        """A banknote, which is a copy of φ."""
        return OracleGate(self._call.asking("mint"))

    def check(self) -> cirq.Gate:
        """The bank's check: its first qubit gets the verdict, and the others a fresh note or zero."""
        return OracleGate(self._call.asking("check"))
