"""Times `haarc run --ideal` against simulating the linked circuit, on families of programs that grow until both fail.

usage: python benches/reach.py [HAARC] [--seconds 60] [--only WORD]        Linux only; times are CPU times
"""

from __future__ import annotations

import argparse
import json
import os
import random
import resource
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import cycle, islice, pairwise
from pathlib import Path


def call(name: str, qubits: list[int]) -> str:
    return f"{name} {', '.join(f'q[{qubit}]' for qubit in qubits)};"


def measured(width: int, lines: list[str]) -> str:
    return "\n".join([f"qubit[{width}] q;", *lines, f"bit[{width}] m = measure q;"])


def adaptive(n: int, names: str, queries: int, spare: int = 2) -> str:
    """Seeded rotations and CX gates on all n + spare qubits around each query."""
    rng, qubits, lines = random.Random(1), list(range(n + spare)), []
    for name in [*islice(cycle(names.split(",")), queries), None]:
        rng.shuffle(qubits)
        lines += [call(f"U({rng.uniform(0, 3)}, {rng.uniform(0, 6)}, 0)", [qubit]) for qubit in qubits]
        lines += [call("cx", list(pair)) for pair in pairwise(qubits)]
        if name:
            flag = name.startswith("ctrl") or name in ("reflect", "verify", "check")
            lines.append(call(f"haar_{name}".replace("haar_ctrl ", "ctrl @ haar_"), qubits[: n + flag]))
    return measured(n + spare, lines)


def echo(n: int, queries: int) -> str:
    """U and its inverse in turn, with one qubit rotated after each."""
    register = list(range(n))
    names = islice(cycle(["haar_eval", "haar_invert"]), queries)
    return measured(n, [call(name, register) + " ry(0.7) q[0];" for name in names])


def swap_test(n: int, copies: int) -> str:
    """A Hadamard test on the cyclic shift of some copies."""
    registers = [list(range(1 + n * copy, 1 + n * (copy + 1))) for copy in range(copies)]
    swaps = [call("cswap", [0, *pair]) for a, b in pairwise(registers) for pair in zip(a, b, strict=True)]
    gens = [call("haar_gen", register) for register in registers]
    return "\n".join([f"qubit[{1 + n * copies}] q;", *gens, "h q[0];", *swaps, "h q[0];", "bit m = measure q[0];"])


# Where n goes once the linked circuit is left behind.
WIDTHS = [6, 8, 12, 16, 20, 24, 32, 64, 128]
MIXED = "eval,ctrl invert,conjugate,ctrl transpose"
# Each family, by its size: the first size, and the program.
Family = tuple[int, Callable[[int], str]]
FAMILIES: dict[str, Family] = {
    "state, n = 2, by queries": (5, lambda size: adaptive(2, "gen,reflect,verify", size)),
    "state, n = 3, by queries": (3, lambda size: adaptive(3, "gen,reflect,verify", size)),
    "reflections, n = 2, by queries": (5, lambda size: adaptive(2, "reflect", size, 1)),
    "swap test of 2 copies, by n": (10, lambda size: swap_test(size, 2)),
    "checks, n = 2, by queries": (2, lambda size: adaptive(2, "check", size, 1)),
    "mint and check, by n": (3, lambda size: adaptive(size, "mint,check", 2, 1)),
    "unitary, n = 2, by queries": (4, lambda size: adaptive(2, MIXED, size)),
    "unitary, 2 queries, by n": (3, lambda size: adaptive(size, MIXED, 2)),
    "echo, n = 2, by queries": (8, lambda size: echo(2, size)),
    "echo, 2 queries, by n": (8, lambda size: echo(size, 2)),
    "echo, 4 queries, by n": (2, lambda size: echo(size, 4)),
}


@dataclass
class Result:
    probabilities: dict[str, float] | None
    summary: str


def run(command: list[str], seconds: int) -> Result:
    with tempfile.TemporaryFile() as output:
        child = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        resource.prlimit(child.pid, resource.RLIMIT_CPU, (seconds, seconds))
        _, status, usage = os.wait4(child.pid, 0)
        output.seek(0)
        cost = f"{usage.ru_utime + usage.ru_stime:.2f} s, {usage.ru_maxrss / 1024:.0f} MB"
        if status == 0:
            return Result(json.load(output)["probabilities"], cost)
        return Result(None, f"{'stopped' if os.WIFSIGNALED(status) else 'refused'} after {cost}")


def grow(haarc: str, name: str, sampler: str, ways: list[str], seconds: int) -> Iterator[str]:
    """Each way runs until it first fails."""
    size, program = FAMILIES[name]
    options = {
        "ideal": ["--ideal"],
        "linked": ["--sampler", sampler, "--epsilon", "0.01" if sampler == "polar" else "1e-9"],
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "program.qasm"
        while ways and size <= WIDTHS[-1]:
            path.write_text(program(size))
            results = {way: run([haarc, "run", str(path), "--json", *options[way]], seconds) for way in ways}
            line = "; ".join(f"{way} {result.summary}" for way, result in results.items())
            found = {way: result.probabilities for way, result in results.items() if result.probabilities}
            if len(found) == 2:
                a, b = found.values()
                line += f"; they differ by {sum(abs(a.get(x, 0) - b.get(x, 0)) for x in {*a, *b}) / 2:.0e}"
            yield f"  {size}: {line}"
            ways = list(found)
            leaps = name.endswith("by n") and ways == ["ideal"]
            size = next((width for width in WIDTHS if leaps and width > size), size + 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("haarc", nargs="?", default=str(Path(__file__).parents[1] / "target" / "release" / "haarc"))
    parser.add_argument("--seconds", type=int, default=60, help="the CPU time after which a run is stopped")
    parser.add_argument("--only", default="", help="only the families whose name has this text")
    parser.add_argument("--ways", nargs="+", choices=["ideal", "linked"], default=["ideal", "linked"])
    arguments = parser.parse_args()
    print(f"{os.cpu_count()} cores")
    for name in FAMILIES:
        if arguments.only in name:
            print(name)
            # Only polar takes controls and wide registers. Elsewhere schur simulates further.
            sampler = "polar" if "2 queries" in name or "unitary" in name else "schur"
            for line in grow(arguments.haarc, name, sampler, arguments.ways, arguments.seconds):
                print(line, flush=True)


if __name__ == "__main__":
    main()
