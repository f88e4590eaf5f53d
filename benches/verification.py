"""Times `haarc verify` at full size, against emitting the same circuit.

usage: python benches/verification.py [HAARC]
"""

import json
import resource
import subprocess
import sys
import time
from pathlib import Path

HAARC = sys.argv[1] if len(sys.argv) > 1 else str(Path(__file__).parents[1] / "target" / "release" / "haarc")

CIRCUITS = [
    "gen -n 32 -t 16",
    "gen -n 32 -t 16 --epsilon 0",
    "gen -n 128 -t 16",
    "gen -n 32 -t 6",
    "gen -n 32 -t 6 --method paper",
    "extend -n 32 -t 16",
    "sym -n 32 -t 16",
    "psi -n 32 -t 16",
    "complement -n 32 -t 16",
]
FORMS = {
    "`toffoli`": "",
    "measured": "--uncompute measure",
    "`cx`": "--basis cx",
    "`clifford-t`": "--basis clifford-t",
    "measured ": "--basis clifford-t --uncompute measure",
}


def timed(arguments: str) -> tuple[str, float, float]:
    """The output of a command that must succeed, its wall time and its CPU time."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    run = subprocess.run([HAARC, *arguments.split()], capture_output=True, text=True, check=False)
    wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    if run.returncode != 0:
        sys.exit(f"haarc {arguments}\n{run.stdout}{run.stderr}")
    return run.stdout, wall, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def cell(arguments: str) -> str:
    if "--epsilon 0" in arguments and "clifford-t" in arguments:
        return "-"
    output, wall, cpu = timed(f"verify {arguments} --json")
    assert json.loads(output)["passed"]
    return f"{wall:.1f} / {cpu:.1f} ({cpu / timed(f'emit {arguments}')[2]:.0f}x)"


def main() -> None:
    print("Wall / CPU seconds, and the CPU time as a multiple of that of `emit`.\n")
    print(f"| circuit | {' | '.join(name.strip() for name in FORMS)} |")
    print("| --- |" + " ---: |" * len(FORMS))
    for circuit in CIRCUITS:
        print(f"| `{circuit}` | {' | '.join(cell(f'{circuit} {form}') for form in FORMS.values())} |", flush=True)


if __name__ == "__main__":
    main()
