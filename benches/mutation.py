"""Changes one gate of an emitted file at a time, and counts how many of the mutants `haarc verify` catches.

usage: python benches/mutation.py [HAARC] [MUTANTS]      MUTANTS of each kind, for each circuit and basis; default 5

No state of this size can be simulated, so how far a mutant moves it is not known. One that passes is checked again with
16 times the sample and another seed, and has escaped if that finds it more than 0.1 away.
"""

import json
import random
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

HAARC = sys.argv[1] if len(sys.argv) > 1 else str(Path(__file__).parents[1] / "target" / "release" / "haarc")
MUTANTS = int(sys.argv[2]) if len(sys.argv) > 2 else 5

CIRCUITS = ["gen -n {} -t 4", "sym -n {} -t 4", "psi -n {} -t 4"]
KINDS = ["insert", "delete", "retarget", "re-angle"]
# The gates that are inserted, with their numbers of qubits.
GATES = {
    "toffoli": {"x": 1, "z": 1, "h": 1, "ry(0.4)": 1, "cx": 2, "cz": 2, "ccx": 3, "cswap": 3},
    "cx": {"x": 1, "z": 1, "h": 1, "t": 1, "ry(0.4)": 1, "cx": 2},
    "clifford-t": {"x": 1, "z": 1, "h": 1, "t": 1, "s": 1, "cx": 2, "cz": 2},
}
PHASES = ["t", "tdg", "s", "sdg", "z"]
QUBIT = re.compile(r"\w+\[\d+\]")
ANGLE = re.compile(r"\((.*)\)")
FAR = 0.1


def mutant(lines: list[str], basis: str, kind: str, rng: random.Random) -> str | None:
    """None if the file has no gate of the kind."""
    gates = [at for at, line in enumerate(lines) if QUBIT.search(line) and not line.startswith(("//", "qubit", "bit"))]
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
    return "\n".join([*lines[:at], changed, *lines[at + 1 :]])


def verify(text: str, *options: str) -> tuple[int, float]:
    """The exit status, and the error if there is a result."""
    command = [HAARC, "verify", "-", "--json", *options]
    run = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    return run.returncode, json.loads(run.stdout)["error"] if run.stdout else 0.0


def fate(text: str) -> str:
    status, error = verify(text)
    if status != 0:
        return "refused" if status != 1 else "far" if error > FAR else "near"
    status, error = verify(text, "--samples", "65536", "--seed", "1")
    return "within" if status == 0 else "escaped" if error > FAR else "slight"


COLUMNS = {
    "far": "failed, error > 0.1",
    "near": "failed, error ≤ 0.1",
    "refused": "status 2",
    "within": "passed, also with 16 times the sample",
    "slight": "escaped, error ≤ 0.1",
    "escaped": "escaped, error > 0.1",
}


def main() -> None:
    print(f"| n | basis | mutants | {' | '.join(COLUMNS.values())} |")
    print("| ---: | --- |" + " ---: |" * (len(COLUMNS) + 1))
    rng = random.Random(1)
    for n in [32, 128]:
        for basis in GATES:
            fates: Counter[str] = Counter()
            for circuit in CIRCUITS:
                command = [HAARC, "emit", *circuit.format(n).split(), "--basis", basis]
                text = subprocess.run(command, capture_output=True, text=True, check=True).stdout
                assert verify(text)[0] == 0, command
                mutants = (mutant(text.splitlines(), basis, kind, rng) for kind in KINDS for _ in range(MUTANTS))
                fates.update(fate(changed) for changed in mutants if changed)
            print(
                f"| {n} | `{basis}` | {fates.total()} | {' | '.join(str(fates[key]) for key in COLUMNS)} |", flush=True
            )


if __name__ == "__main__":
    main()
