"""Times haarc's compiler against Qiskit's transpiler in one run, and measures how its time and memory grow.

usage: python benches/compiler.py [HAARC]        needs: pip install qiskit
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from qiskit import qasm2, transpile

HAARC = sys.argv[1] if len(sys.argv) > 1 else str(Path(__file__).parents[1] / "target" / "release" / "haarc")
REPEATS = 5


def measure(arguments: str, repeats: int = REPEATS) -> tuple[float, float]:
    """The least wall time in seconds, and the peak memory in MB."""
    times, peak = [], 0.0
    for _ in range(repeats):
        # Started from this process, a child would report Qiskit's memory as its own peak.
        launcher = [sys.executable, "-I", "-S", "-c", LAUNCH, HAARC, *arguments.split()]
        seconds, kilobytes = subprocess.check_output(launcher, text=True).split()
        times.append(float(seconds))
        peak = max(peak, int(kilobytes) / 1024)
    return min(times), peak


LAUNCH = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def counts(arguments: str) -> dict[str, int]:
    rows: list[dict[str, int]] = json.loads(
        subprocess.check_output([HAARC, "report", *arguments.split(), "--format", "json"])
    )
    return rows[0]


def against_qiskit(out: Path) -> None:
    size = "gen -n 32 -t 16"
    ours, _ = measure(f"emit {size} --basis cx -o {out}")
    print(f"emit {size} --basis cx, writing included: {ours:.3f} s, {counts(f'{size} --basis cx')['cx']} CX")
    for basis in ["toffoli", "cx"]:
        measure(f"emit {size} --basis {basis} -O 0 --qasm 2 -o {out}", 1)
        circuit = qasm2.load(out, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)
        times = []
        for _ in range(3):
            start = time.perf_counter()
            result = transpile(circuit, basis_gates=["cx", "u"], optimization_level=2, seed_transpiler=1)
            times.append(time.perf_counter() - start)
        print(
            f"  Qiskit level 2 on our -O 0 --basis {basis} circuit, loading excluded: {min(times):.2f} s, "
            f"{result.count_ops()['cx']} CX: {min(times) / ours:.0f} times as long"
        )


def growth(out: Path) -> None:
    for size in ["-n 32 -t 16", "-n 320 -t 16", "-n 128 -t 64"]:
        for target in ["--epsilon 0", "--epsilon 0 --basis cx", "", "--basis clifford-t"]:
            arguments = f"gen {size} {target}".strip()
            seconds, megabytes = measure(f"emit {arguments} -o {out}", 2)
            gates = counts(arguments)["gates"]
            print(
                f"emit {arguments}: {gates} gates, {seconds:.2f} s, {seconds / gates * 1e9:.0f} ns a gate, {megabytes:.0f} MB"
            )
    for construction in ["gen", "gen --epsilon 0", "gen --basis clifford-t", "sym", "psi", "extend"]:
        print(f"report {construction} -n 256 -t 1024: {measure(f'report {construction} -n 256 -t 1024', 2)[0]:.2f} s")


if __name__ == "__main__":
    print(f"{os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as folder:
        against_qiskit(Path(folder) / "circuit.qasm")
        growth(Path(folder) / "circuit.qasm")
