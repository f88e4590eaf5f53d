"""Calls a Haar-random state from a Qiskit circuit: pip install . qiskit qiskit-aer qiskit-qasm3-import

Two copies of the state agree in the standard basis with probability 2/(d + 1).
"""

import os
import subprocess

from qiskit import QuantumCircuit, qasm3, transpile
from qiskit.circuit import Gate
from qiskit_aer import AerSimulator

N = 2
SHOTS = 20_000


def oracle_call(name: str, qubits: int) -> Gate:
    """A gate with an empty body, which haarc fills in."""
    gate = Gate(name, qubits, [])
    gate.definition = QuantumCircuit(qubits)
    return gate


def link(program: QuantumCircuit) -> QuantumCircuit:
    command = [os.environ.get("HAARC", "haarc"), "compile", "-"]
    return qasm3.loads(subprocess.check_output(command, input=qasm3.dumps(program), text=True))


def main() -> None:
    program = QuantumCircuit(2 * N, 2 * N)
    program.append(oracle_call("haar_gen", N), range(N))
    program.append(oracle_call("haar_gen", N), range(N, 2 * N))
    program.measure(range(2 * N), range(2 * N))

    backend = AerSimulator(seed_simulator=1)
    counts: dict[str, int] = backend.run(transpile(link(program), backend), shots=SHOTS).result().get_counts()
    agree = sum(count for bits, count in counts.items() if bits[:N] == bits[N:]) / SHOTS
    print(f"the copies agree in {agree:.3f} of the shots; the Haar average is {2 / (2**N + 1):.3f}")
    assert abs(agree - 2 / (2**N + 1)) < 0.02


if __name__ == "__main__":
    main()
