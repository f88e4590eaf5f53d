"""Programs whose states are dense, of the kinds that users bring."""

import math
import random
from collections.abc import Callable


def program(qubits: int, gates: list[str]) -> str:
    head = ["OPENQASM 3.0;", 'include "stdgates.inc";', f"qubit[{qubits}] q;", "bit[4] c;"]
    tail = [f"c[{bit}] = measure q[{bit * (qubits - 1) // 3}];" for bit in range(4)]
    return "\n".join(head + gates + tail) + "\n"


def random_layers(qubits: int) -> str:
    """Twenty layers, each of a general rotation on every qubit and CX on random pairs."""
    rng, gates = random.Random(1), []
    for _ in range(20):
        gates += [f"{turn}({rng.uniform(0, 6)}) q[{q}];" for q in range(qubits) for turn in ("rz", "ry", "rz")]
        order = rng.sample(range(qubits), qubits)
        gates += [f"cx q[{a}], q[{b}];" for a, b in zip(order[::2], order[1::2])]
    return program(qubits, gates)


def fourier(qubits: int) -> str:
    """The quantum Fourier transform of a random product state."""
    rng = random.Random(2)
    gates = [f"ry({rng.uniform(0.5, 2.5)}) q[{q}];" for q in range(qubits)]
    for high in reversed(range(qubits)):
        gates.append(f"h q[{high}];")
        gates += [f"cp({math.pi / 2 ** (high - low)}) q[{low}], q[{high}];" for low in reversed(range(high))]
    gates += [f"swap q[{q}], q[{qubits - 1 - q}];" for q in range(qubits // 2)]
    return program(qubits, gates)


def qaoa(qubits: int) -> str:
    """Six rounds of QAOA for the maximum cut of a ring with chords."""
    rng = random.Random(3)
    edges = [(q, (q + step) % qubits) for q in range(qubits) for step in (1, 5)]
    gates = [f"h q[{q}];" for q in range(qubits)]
    for _ in range(6):
        cost, mix = rng.uniform(0.2, 1), rng.uniform(0.2, 1)
        gates += [f"cx q[{a}], q[{b}]; rz({cost}) q[{b}]; cx q[{a}], q[{b}];" for a, b in edges]
        gates += [f"rx({mix}) q[{q}];" for q in range(qubits)]
    return program(qubits, gates)


DENSE_PROGRAMS: dict[str, Callable[[int], str]] = {"random layers": random_layers, "Fourier": fourier, "QAOA": qaoa}
