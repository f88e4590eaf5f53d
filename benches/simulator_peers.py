"""The other simulators. Each runner does its parsing at once, and returns the part that is timed."""

import importlib
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import qblaze

Runner = Callable[[], dict[str, float]]
Call = tuple[str, tuple[object, ...]]

DECLARATION = re.compile(r"qubit\[(\d+)\] (\w+)")
GATE = re.compile(r"(\w+)(?:\((.*)\))? (.*)")


@dataclass
class Flat:
    """A circuit of plain `stdgates.inc` calls with numeric angles."""

    qubits: int
    gates: list[tuple[str, float, list[int]]]

    @staticmethod
    def statements(text: str) -> list[str]:
        return [statement for part in re.sub(r"//.*", "", text).split(";") if (statement := part.strip())]

    @staticmethod
    def register_starts(text: str) -> list[str]:
        return [f"{found[2]}[0]" for line in Flat.statements(text) if (found := DECLARATION.fullmatch(line))]

    @staticmethod
    def parse(text: str) -> "Flat":
        numbers: dict[str, int] = {}
        gates = []
        for statement in Flat.statements(text):
            if statement.startswith(("OPENQASM", "include")):
                continue
            if found := DECLARATION.fullmatch(statement):
                numbers |= {f"{found[2]}[{index}]": len(numbers) + index for index in range(int(found[1]))}
            elif found := GATE.fullmatch(statement):
                qubits = [numbers[operand.strip()] for operand in found[3].split(",")]
                gates.append((found[1], float(found[2] or 0), qubits))
            else:
                raise ValueError(f"not a plain gate call: {statement}")
        return Flat(len(numbers), gates)


def qblaze_calls(name: str, angle: float, qubits: Sequence[int]) -> list[Call]:
    """A gate in qblaze's own calls. It has no controlled rotations; conjugating a phase is quicker for it than CX."""
    target, both = qubits[-1], tuple(qubits)
    ones = [(qubit, True) for qubit in qubits]
    if name in ("x", "y", "z", "h", "s", "sdg", "t", "tdg", "cx", "cz", "ccx", "swap", "cswap"):
        return [(name, both)]
    if name in ("rx", "ry", "rz"):
        return [(name, (target, angle))]
    if name in ("p", "cp"):
        return [("mcphase", (ones, angle))]
    if name == "crz":
        return [("mcphase", (ones[:1], -angle / 2)), ("mcphase", (ones, angle))]
    if name == "cy":
        return [("sdg", (target,)), ("cx", both), ("s", (target,))]
    if name == "ch":
        return [("ry", (target, -math.pi / 4)), ("cz", both), ("ry", (target, math.pi / 4))]
    if name == "crx":
        return [("h", (target,)), *qblaze_calls("crz", angle, qubits), ("h", (target,))]
    if name == "cry":
        return [("rx", (target, math.pi / 2)), *qblaze_calls("crz", angle, qubits), ("rx", (target, -math.pi / 2))]
    raise ValueError(f"no qblaze calls for the gate {name}")


def qblaze_runner(circuit: Flat) -> Runner:
    """Runs the gates, and gives the distribution of the first qubit."""
    calls = [call for gate in circuit.gates for call in qblaze_calls(*gate)]
    methods = [(getattr(qblaze.Simulator, name), arguments) for name, arguments in calls]

    def run() -> dict[str, float]:
        simulator = qblaze.Simulator(qubit_count=circuit.qubits)
        for method, arguments in methods:
            method(simulator, *arguments)
        return dict(zip("01", simulator.qubit_probs(0)))

    return run


def aer_runner(text: str) -> Runner:
    """Gives the exact distribution of the final measurements, by Aer's state vector method with its gate fusion."""
    # Qiskit ships no type information.
    qiskit, qasm3, aer = map(importlib.import_module, ["qiskit", "qiskit.qasm3", "qiskit_aer"])
    circuit = qasm3.loads(text)
    measured = [circuit.find_bit(step.qubits[0]).index for step in circuit.data if step.name == "measure"]
    circuit.remove_final_measurements()
    circuit.save_probabilities(measured)
    simulator = aer.AerSimulator(method="statevector")
    circuit = qiskit.transpile(circuit, simulator, optimization_level=0)

    def run() -> dict[str, float]:
        probabilities = simulator.run(circuit, shots=1).result().data()["probabilities"]
        return {f"{index:0{len(measured)}b}": float(value) for index, value in enumerate(probabilities)}

    return run
