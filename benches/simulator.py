"""Times haarc's simulator and its peers on the same circuits, in one run, and prints the ratios.

    python benches/simulator.py [--only SUITE] [--repeat N] [EXTRA.qasm ...]

Needs qblaze, qiskit, qiskit-aer and qiskit-qasm3-import. haarc is timed as a whole process, from start to exit, so its
times include reading the file. The peers get circuits that are already parsed, and every core. Each time is the best of
the repeats. Every circuit ends by measuring qubits, and the run stops if haarc and a peer disagree on the result.
"""

import argparse
import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from simulator_peers import Flat, aer_runner, qblaze_runner
from simulator_workloads import DENSE_PROGRAMS

ROOT = Path(__file__).resolve().parent.parent
T = TypeVar("T")


@dataclass
class Bench:
    haarc: Path
    folder: Path
    repeat: int

    def best(self, work: Callable[[], T]) -> tuple[float, T]:
        times = []
        for _ in range(self.repeat):
            start = time.perf_counter()
            result = work()
            times.append(time.perf_counter() - start)
        return min(times), result

    def call(self, *arguments: str) -> str:
        done = subprocess.run([self.haarc, *arguments], capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(f"haarc {' '.join(arguments)} failed:\n{done.stderr}")
        return done.stdout

    def run(self, text: str) -> tuple[float, dict[str, float]]:
        """The time of `haarc run`, and its probabilities."""
        path = self.folder / "circuit.qasm"
        path.write_text(text)
        seconds, output = self.best(lambda: self.call("run", str(path), "--json"))
        return seconds, json.loads(output)["probabilities"]

    def emit(self, arguments: str) -> str:
        return self.call("emit", *arguments.split())


def with_parity(text: str) -> str:
    """Adds the second register's first qubit to the first's. Alone, each qubit of a random state is a fair coin."""
    starts = Flat.register_starts(text)
    return f"{text}\ncx {starts[1]}, {starts[0]};\n" if len(starts) > 1 else text


def measured(text: str) -> str:
    return f"{with_parity(text)}\nbit[1] result;\nresult[0] = measure {Flat.register_starts(text)[0]};\n"


def check(name: str, ours: dict[str, float], theirs: dict[str, float], tolerance: float = 1e-7) -> None:
    if any(abs(ours.get(key, 0.0) - theirs.get(key, 0.0)) > tolerance for key in ours | theirs):
        sys.exit(f"{name}: the results differ: {ours} and {theirs}")


def sparse(bench: Bench, extra: Sequence[Path]) -> Iterator[Sequence[str]]:
    yield "circuit", "qubits", "gates", "haarc", "qblaze", "qblaze / haarc"
    sizes = ["-n 4 -t 4", "-n 4 -t 5", "-n 2 -t 10", "-n 7 -t 3", "-n 4 -t 6"]
    circuits = [(f"gen {size}", bench.emit(f"gen {size}")) for size in sizes]
    for name, text in circuits + [(path.name, path.read_text()) for path in extra]:
        ours, found = bench.run(measured(text))
        flat = Flat.parse(with_parity(text))
        theirs, expected = bench.best(qblaze_runner(flat))
        check(name, found, expected)
        yield name, str(flat.qubits), str(len(flat.gates)), f"{ours:.3f} s", f"{theirs:.3f} s", f"{theirs / ours:.1f}"


def lowered(bench: Bench, _extra: Sequence[Path]) -> Iterator[Sequence[str]]:
    yield "circuit", "target", "haarc", "its Toffoli form", "ratio"
    # At 1e-15 the rotations leak less than the simulator drops as noise. At the default 1e-9 it follows what they leak.
    fine = "--basis clifford-t --epsilon 1e-15"
    targets = ["--uncompute measure", "--basis cx", fine, f"{fine} --uncompute measure", "--basis clifford-t"]
    for name in ["gen -n 4 -t 5", "gen -n 7 -t 3"]:
        base, expected = bench.run(measured(bench.emit(name)))
        for target in targets:
            ours, found = bench.run(measured(bench.emit(f"{name} {target}")))
            check(f"{name} {target}", found, expected)
            yield name, target, f"{ours:.3f} s", f"{base:.3f} s", f"{ours / base:.1f}"


def dense(bench: Bench, _extra: Sequence[Path]) -> Iterator[Sequence[str]]:
    yield "program, 22 qubits", "haarc", "Aer", "Aer / haarc"
    for name, program in DENSE_PROGRAMS.items():
        text = program(22)
        ours, found = bench.run(text)
        theirs, expected = bench.best(aer_runner(text))
        check(name, found, expected)
        yield name, f"{ours:.3f} s", f"{theirs:.3f} s", f"{theirs / ours:.1f}"


SUITES = {"sparse": sparse, "lowered": lowered, "dense": dense}


def release_binary() -> Path:
    command = ["cargo", "build", "--release", "--bin", "haarc", "--message-format", "json-render-diagnostics"]
    messages = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True).stdout.splitlines()
    return next(Path(path) for message in messages if (path := json.loads(message).get("executable")))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("extra", nargs="*", type=Path, help="flat OpenQASM 3 files of gates, for the sparse suite")
    parser.add_argument("--only", choices=SUITES, action="append", help="run this suite, and not all")
    parser.add_argument("--repeat", type=int, default=3, help="runs per time (default: 3)")
    parser.add_argument("--haarc", type=Path, help="the binary to time (default: a fresh release build)")
    options = parser.parse_args()
    if options.repeat < 1:
        parser.error("--repeat must be at least 1")
    for path in options.extra:
        if not path.is_file():
            parser.error(f"{path} is not a file")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options.haarc or release_binary(), Path(folder), options.repeat)
        print(f"{platform.machine()}, {os.cpu_count()} cores, best of {bench.repeat}")
        for suite in options.only or SUITES:
            print()
            for index, row in enumerate(SUITES[suite](bench, options.extra)):
                print("| " + " | ".join(row) + " |", flush=True)
                if index == 0:
                    print("| --- " * len(row) + "|")


if __name__ == "__main__":
    main()
