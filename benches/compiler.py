"""Times haarc's compiler against Qiskit's transpiler and tzap in one run, and measures how its time and memory grow.

usage: python benches/compiler.py [HAARC] [--python]        needs: pip install qiskit qiskit-qasm3-import tzap .

--python also times `to_qiskit` against `qasm3.loads`, which takes minutes.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import haarc
from qiskit import qasm2, qasm3, transpile

BUILT = str(Path(__file__).parents[1] / "target" / "release" / "haarc")
HAARC = next((word for word in sys.argv[1:] if word != "--python"), BUILT)
TZAP = str(Path(sys.executable).with_name("tzap"))
REPEATS = 5


def measure(arguments: str, repeats: int = REPEATS, program: str = HAARC) -> tuple[float, float]:
    """The least wall time in seconds, and the peak memory in MB."""
    times, peak = [], 0.0
    for _ in range(repeats):
        # Started from this process, a child would report Qiskit's memory as its own peak.
        launcher = [sys.executable, "-I", "-S", "-c", LAUNCH, program, *arguments.split()]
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


def against_tzap(out: Path) -> None:
    size, result = "gen -n 128 -t 16", out.with_name("tzap.qasm")
    ours, _ = measure(f"emit {size} --basis clifford-t -o {out}")
    print(f"emit {size} --basis clifford-t: {ours:.3f} s, {counts(f'{size} --basis clifford-t')['t_count']} T")
    measure(f"emit {size} -O 0 --qasm 2 -o {out}", 1)
    theirs, _ = measure(f"{out} -O1 --decompose-ccx -o {result}", program=TZAP)
    # Its command is a Python script, whose start is no part of the work.
    theirs -= measure("--version", program=TZAP)[0]
    t_count = len(re.findall(r"(?m)^t(?:dg)? ", result.read_text()))
    print(
        f"  tzap -O1 --decompose-ccx on our -O 0 circuit: {theirs:.2f} s, {t_count} T: {theirs / ours:.1f} times as long"
    )


def into_qiskit() -> None:
    circuit = haarc.emit("gen", n=16, t=16, basis="cx")
    times = []
    conversions: list[Callable[[], object]] = [circuit.to_qiskit, circuit.to_qiskit, lambda: qasm3.loads(circuit.qasm)]
    for convert in conversions:
        start = time.perf_counter()
        convert()
        times.append(time.perf_counter() - start)
    ours, theirs = min(times[:2]), times[2]
    print(f"to_qiskit on {circuit.counts['gates']} gates: {ours:.2f} s")
    print(f"  qasm3.loads: {theirs:.1f} s: {theirs / ours:.0f} times as long")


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
        against_tzap(Path(folder) / "circuit.qasm")
        if "--python" in sys.argv:
            into_qiskit()
        growth(Path(folder) / "circuit.qasm")
