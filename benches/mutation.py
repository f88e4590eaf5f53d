"""Changes one gate of an emitted file at a time, and counts how many of the mutants `haarc verify` catches.

usage: python benches/mutation.py [HAARC] [MUTANTS]      MUTANTS of each kind, for each circuit and basis; default 5
needs: pip install numpy

How far a mutant moves the state comes from trajectories.py.
"""

import random
import re
import subprocess
import sys
from collections import Counter
from itertools import product
from pathlib import Path

import numpy as np
from trajectories import QUBIT, State

HAARC = sys.argv[1] if len(sys.argv) > 1 else str(Path(__file__).parents[1] / "target" / "release" / "haarc")
MUTANTS = int(sys.argv[2]) if len(sys.argv) > 2 else 5

CONSTRUCTIONS = ["gen", "sym", "psi"]
KINDS = ["insert", "delete", "retarget", "re-angle"]
# The gates that are inserted, with their numbers of qubits.
GATES = {
    "toffoli": {"x": 1, "z": 1, "h": 1, "ry(0.4)": 1, "cx": 2, "cz": 2, "ccx": 3, "cswap": 3},
    "cx": {"x": 1, "z": 1, "h": 1, "t": 1, "ry(0.4)": 1, "cx": 2},
    "clifford-t": {"x": 1, "z": 1, "h": 1, "t": 1, "s": 1, "cx": 2, "cz": 2},
}
PHASES = ["t", "tdg", "s", "sdg", "z"]
ANGLE = re.compile(r"\((.*)\)")
FAR = 0.1
# What the trajectories cannot tell from no change.
UNMOVED = 1e-4
TRAJECTORIES = 32


def is_gate(line: str) -> bool:
    return bool(QUBIT.search(line)) and not line.startswith(("//", "qubit", "bit"))


def mutant(lines: list[str], basis: str, kind: str, rng: random.Random) -> tuple[int, str] | None:
    """The place of a line, and what to put there. None if the file has no gate of the kind."""
    gates = [at for at, line in enumerate(lines) if is_gate(line)]
    if kind == "re-angle":
        gates = [at for at in gates if ANGLE.search(lines[at]) or lines[at].split()[0] in PHASES]
    if not gates:
        return None
    at = rng.choice(gates)
    name, operands = lines[at].split()[0], QUBIT.findall(lines[at])
    # Half of the new operands come from the gates nearby, where a slip of the compiler would take them from.
    near = lines[max(gates[0], at - 20) : at + 20] if rng.random() < 0.5 else rng.choices(lines[gates[0] :], k=40)
    others = sorted({qubit for line in near for qubit in QUBIT.findall(line)} - set(operands))
    others = (
        others if len(others) >= 3 else [f"work[{index}]" for index in range(9) if f"work[{index}]" not in operands]
    )
    if kind == "insert":
        gate, arity = rng.choice(list(GATES[basis].items()))
        changed = f"{gate} {', '.join(rng.sample(others + operands, arity))};\n{lines[at]}"
    elif kind == "delete":
        changed = ""
    elif kind == "retarget":
        operands[rng.randrange(len(operands))] = rng.choice(others)
        changed = f"{name} {', '.join(operands)};"
    elif name in PHASES:
        changed = f"{rng.choice([phase for phase in PHASES if phase != name])} {operands[0]};"
    else:
        changed = ANGLE.sub(lambda angle: f"({angle[1]} + {rng.uniform(0.05, 1.5)})", lines[at])
    return at, changed


def sorted_list(n: int, registers: list[str], rng: random.Random) -> set[str]:
    """The qubits that are 1 in a seeded list. Half of the lists draw from three values, and so have repeats."""
    values = [rng.getrandbits(n) for _ in registers]
    values = sorted(rng.choices(values[:3], k=len(values)) if rng.random() < 0.5 else values)
    return {f"{name}[{i}]" for name, value in zip(registers, values, strict=True) for i in range(n) if value >> i & 1}


def distances(name: str, n: int, lines: list[str], mutants: list[tuple[int, str]], rng: random.Random) -> list[float]:
    """For mutants in the order of their lines."""
    registers = {name: int(size) for size, name in re.findall(r"(?m)^qubit\[(\d+)\] (\w+);", "\n".join(lines))}
    qubits = [f"{register}[{i}]" for register, size in registers.items() for i in range(size)]
    given = [register for register in registers if name != "gen" and register not in ("out", "work")]
    state = State.of(qubits, [sorted_list(n, given, rng) for _ in range(TRAJECTORIES)])
    # `sym` has few amplitudes, and they interfere, so it is followed whole.
    most, measurements = (96, None) if name == "sym" else (16, np.random.default_rng(1))
    found = []
    for at, line in enumerate(lines):
        found += [state.distance(line, changed) for place, changed in mutants if place == at]
        if is_gate(line):
            state.run(line)
            state.shrink(TRAJECTORIES * most, measurements)
    work = [place for qubit, place in state.places.items() if qubit.startswith("work")]
    dirty = np.any([state.bit(place) for place in work], axis=0)
    stray = [
        *state.amplitudes[dirty],
        *(abs(state.waiting[place][:, 1]).max() for place in work if place in state.waiting),
    ]
    assert np.linalg.norm(stray) < 0.01, f"a measurement has spoilt the trajectories of {name}"
    return found


def status(text: str) -> int:
    command = [HAARC, "verify", "-"]
    return subprocess.run(command, input=text, capture_output=True, text=True, check=False).returncode


def fate(distance: float, status: int) -> str:
    size = "> 0.1" if distance > FAR else "≤ 0.1" if distance > UNMOVED else "≤ 1e-4"
    return {0: f"{size}, passed", 1: f"{size}, failed"}.get(status, "status 2")


COLUMNS = [f"{size}, {result}" for size in ["> 0.1", "≤ 0.1", "≤ 1e-4"] for result in ["failed", "passed"]] + [
    "status 2"
]


def main() -> None:
    print(f"| n | basis | mutants | {' | '.join(COLUMNS)} |")
    print("| ---: | --- |" + " ---: |" * (len(COLUMNS) + 1))
    rng = random.Random(1)
    for n, basis in product([32, 128], GATES):
        fates: Counter[str] = Counter()
        for name in CONSTRUCTIONS:
            command = [HAARC, "emit", name, "-n", str(n), "-t", "4", "--basis", basis]
            lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
            assert status("\n".join(lines)) == 0, command
            mutants = sorted(filter(None, (mutant(lines, basis, kind, rng) for kind in KINDS for _ in range(MUTANTS))))
            for (at, changed), distance in zip(mutants, distances(name, n, lines, mutants, rng), strict=True):
                result = fate(distance, status("\n".join([*lines[:at], changed, *lines[at + 1 :]])))
                fates[result] += 1
                if not result.endswith("failed"):
                    print(
                        f"{' '.join(command[2:])}, line {at + 1}, {lines[at]!r} to {changed!r}: {result}",
                        file=sys.stderr,
                    )
        print(f"| {n} | `{basis}` | {fates.total()} | {' | '.join(str(fates[key]) for key in COLUMNS)} |", flush=True)


if __name__ == "__main__":
    main()
