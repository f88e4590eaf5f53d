"""Writes the reader's fixtures: real exports of Qiskit, Cirq and pytket, and what each tool says they do.

usage: make_exports.py [FOLDER [RANDOM_CIRCUITS]]        needs: qiskit, qiskit-qasm3-import, cirq, pytket

Beside NAME.qasm, NAME.json holds the output for the input state with amplitudes (k + 1)·exp(i·k²), normalised.
"""

import json
import sys
from pathlib import Path

import cirq
import numpy as np
import pytket
import pytket.qasm
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.circuit.library import UnitaryGate, get_standard_gate_name_mapping
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import Operator, random_unitary

folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).with_name("exports")
rng = np.random.default_rng(1)


def save(name, text, matrix, exact_phase=False):
    k = np.arange(len(matrix))
    state = (k + 1) * np.exp(1j * k**2)
    output = matrix @ (state / np.linalg.norm(state))
    amplitudes = [[round(z.real, 12), round(z.imag, 12)] for z in output]
    (folder / f"{name}.qasm").write_text(text)
    (folder / f"{name}.json").write_text(json.dumps({"exact_phase": exact_phase, "output": amplitudes}) + "\n")


def angles(count):
    return [round(float(angle), 3) for angle in rng.uniform(-4, 4, count)]


def wires(count, among):
    return [int(wire) for wire in rng.permutation(among)[:count]]


def save_qiskit(name, circuit):
    save(f"{name}_2", qasm2.dumps(circuit) + "\n", Operator(circuit).data)
    save(f"{name}_3", qasm3.dumps(circuit), Operator(circuit).data)


def qiskit_gates():
    circuit = QuantumCircuit(4)
    for gate in get_standard_gate_name_mapping().values():
        if gate.name not in ("measure", "reset", "delay", "global_phase"):
            circuit.append(type(gate)(*angles(len(gate.params))) if gate.params else gate, wires(gate.num_qubits, 4))
    circuit.mcx([0, 1, 2], 3, ctrl_state=5)
    circuit.append(UnitaryGate(random_unitary(4, seed=1)), [2, 0])
    circuit.append(UnitaryGate(random_unitary(2, seed=2)), [1])
    save_qiskit("qiskit", circuit)


def library_gates():
    """Every gate of Qiskit's qelib1.inc by name, with its global phase."""
    circuit, lines = QuantumCircuit(5), ["OPENQASM 3.0;", "qubit[5] q;"]
    for gate in qasm2.LEGACY_CUSTOM_INSTRUCTIONS:
        if gate.name not in ("delay", "u0"):
            values, qubits = angles(gate.num_params), wires(gate.num_qubits, 5)
            circuit.append(gate.constructor(*values), qubits)
            lines.append(f"{gate.name}({', '.join(map(str, values))}) {', '.join(f'q[{i}]' for i in qubits)};")
    save("library", "\n".join(lines) + "\n", Operator(circuit).data, exact_phase=True)


def modifiers():
    lines = ["OPENQASM 3.0;", 'include "stdgates.inc";', "qubit[4] q;"]
    lines.append("gate mix(a) l, r { h l; ctrl @ ry(a) l, r; gphase(a / 3); negctrl @ t r, l; }")
    lines.append("gate one(a) l { h l; rz(a) l; gphase(0.4); sx l; }")
    single = ["U(0.3, 1.1, -2)", "u3(1, 2, 3)", "u2(0.5, 2)", "one(1.3)", "rx(5)", "ry(-2.5)", "rz(0.7)", "p(3)"]
    single += ["x", "y", "z", "h", "s", "sdg", "t", "sx"]
    cases = [(f"ctrl @ pow({power}) @ {gate}", 2) for gate in single for power in (0.3, 3)]
    cases += [(f"negctrl @ ctrl @ inv @ {gate}", 3) for gate in single]
    cases += [("pow(0.5) @ swap", 2), ("pow(-0.25) @ cswap", 3), ("pow(1.5) @ ccx", 3), ("ctrl(3) @ x", 4)]
    cases += [("ctrl(2) @ pow(-2) @ mix(0.9)", 4), ("negctrl(2) @ swap", 4), ("ctrl @ cu(1, 2, 3, 4)", 3)]
    cases += [("ctrl(2) @ gphase(0.8)", 2), ("ctrl @ ccx", 4), ("ctrl @ crz(5)", 3), ("pow(0) @ mix(1)", 2)]
    lines += [f"{gate} {', '.join(f'q[{i}]' for i in wires(count, 4))};" for gate, count in cases]
    text = "\n".join(lines) + "\n"
    save("modifiers", text, Operator(qasm3.loads(text)).data, exact_phase=True)


def cirq_gates():
    q = cirq.LineQubit.range(3)
    gates = [cirq.X**0.3, cirq.Y**0.5, cirq.Z**-0.25, cirq.H**0.7, cirq.X**0.5, cirq.X**-0.5, cirq.I, cirq.rx(1e-7)]
    gates += [cirq.CZ**0.2, cirq.CNOT, cirq.ISWAP, cirq.SWAP**0.5, cirq.XX**0.1, cirq.FSimGate(1, 2), cirq.CCZ]
    gates += [cirq.CSWAP, cirq.TOFFOLI**0.4, cirq.PhasedXZGate(x_exponent=0.1, z_exponent=0.2, axis_phase_exponent=0.3)]
    gates += [cirq.MatrixGate(random_unitary(4, seed=3).data), cirq.H.controlled(), cirq.Y.controlled()]
    circuit = cirq.Circuit(gate.on(*(q[i] for i in wires(cirq.num_qubits(gate), 3))) for gate in gates)
    for version in ("2.0", "3.0"):
        text = circuit.to_qasm(precision=14, version=version)
        save(f"cirq_{version[0]}", text, circuit.unitary(qubit_order=q[::-1]))


def pytket_gates():
    shapes = {"H V Vdg SX SXdg": (0, 1), "Rx U1": (1, 1), "U2": (2, 1), "TK1 U3": (3, 1)}
    shapes |= {"CH CV CVdg CSX CSXdg CS CSdg ECR ZZMax ISWAPMax": (0, 2), "BRIDGE CCX CSWAP": (0, 3)}
    shapes |= {"CRx CRy CRz CU1 XXPhase YYPhase ZZPhase ISWAP ESWAP": (1, 2), "FSim PhasedISWAP": (2, 2)}
    shapes |= {"CU3 TK2": (3, 2), "XXPhase3": (1, 3)}
    native = {"H SX": (0, 1), "Rz": (1, 1), "PhasedX": (2, 1), "ZZMax CX": (0, 2), "ZZPhase": (1, 2), "TK2": (3, 2)}
    for header, table in (("qelib1", shapes), ("hqslib1", native)):
        circuit = pytket.Circuit(3)
        for names, (params, qubits) in table.items():
            for name in names.split():
                circuit.add_gate(getattr(pytket.OpType, name), angles(params), wires(qubits, 3))
        matrix = Operator(circuit.get_unitary()).reverse_qargs().data
        save(f"pytket_{header}", pytket.qasm.circuit_to_qasm_str(circuit, header=header), matrix)


folder.mkdir(exist_ok=True)
for write in (qiskit_gates, library_gates, modifiers, cirq_gates, pytket_gates):
    write()
for seed in range(int(sys.argv[2]) if len(sys.argv) > 2 else 0):
    save_qiskit(f"random_{seed}", random_circuit(5, 6, seed=seed))
