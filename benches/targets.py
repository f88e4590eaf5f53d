"""Runs `haarc verify` on seeded targets, each of which must pass. It finds the right files that the sample cannot follow.

usage: python benches/targets.py [HAARC] [--count 300] [--seed 0] [--only "--basis clifford-t"]

Run it after a change to a pass: paths have to find the Toffolis and rotations again in what the passes leave.
"""

import argparse
import math
import random
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from pathlib import Path


def state_file(values: list[int], rng: random.Random, folder: Path) -> Path:
    amplitudes = [complex(rng.gauss(), rng.gauss()) for _ in values]
    norm = math.hypot(*map(abs, amplitudes))
    rows = [f"{value},{z.real / norm},{z.imag / norm}" for value, z in zip(values, amplitudes, strict=True)]
    path = folder / f"{rng.getrandbits(32)}.csv"
    path.write_text("\n".join(["index,re,im", *rows]))
    return path


def arguments(rng: random.Random, folder: Path) -> list[str]:
    name = rng.choice(["gen", "gen", "extend", "sym", "psi", "complement", "complement-of-set", "sparse", "superpose"])
    n, t = rng.choice([rng.randint(5, 40), rng.randint(24, 128)]), rng.randint(2, 7)
    values = sorted({rng.getrandbits(n) for _ in range(2 * t)})
    first, second = (state_file(values[start::2], rng, folder) for start in (0, 1))
    size = {
        "complement-of-set": f"complement -n {n} --set {','.join(map(str, values))}",
        "sparse": f"sparse -n {n} --amplitudes {first}",
        "superpose": f"superpose -n {n} --first {first} --second {second} --weights 0.6,0.8j",
    }.get(name, f"{name} -n {n} -t {t}")
    choices = {
        "basis": ["toffoli", "cx", "clifford-t", "clifford-t"],
        "uncompute": ["unitary", "measure"],
        "minimize": ["balanced", "balanced", "depth", "qubits"],
        "epsilon": ["1e-9", "1e-9", "1e-3", "1e-6", "1e-12"],
        "method": ["direct"] if name in ("sparse", "superpose") else ["direct", "direct", "paper"],
        "structure": ["flat", "flat", "flat", "nested"],
    }
    if name in ("gen", "extend"):
        choices["memory"] = ["sorted", "symmetric"]
    return [*size.split(), *(word for flag, options in choices.items() for word in (f"--{flag}", rng.choice(options)))]


def fate(haarc: str, target: list[str], seconds: int) -> str:
    try:
        emitted = subprocess.run([haarc, "emit", *target], capture_output=True, timeout=seconds, check=False)
        if emitted.returncode != 0:
            return "not emitted"
        command = [haarc, "verify", "-", "--samples", "512"]
        run = subprocess.run(command, input=emitted.stdout, capture_output=True, timeout=seconds, check=False)
        result = {0: "passed", 1: "FAILED"}.get(run.returncode, "not checked")
    except subprocess.TimeoutExpired:
        result = "stopped"
    if result != "passed":
        print(f"{result}: haarc verify {' '.join(target)} --samples 512", flush=True)
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("haarc", nargs="?", default=str(Path(__file__).parents[1] / "target" / "release" / "haarc"))
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", default="", help="only the targets whose arguments have this text")
    parser.add_argument("--seconds", type=int, default=60, help="the time after which a run is stopped")
    options = parser.parse_args()
    rng = random.Random(options.seed)
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        drawn = (arguments(rng, Path(folder)) for _ in range(100 * options.count))
        targets = list(islice((target for target in drawn if options.only in " ".join(target)), options.count))
        fates = Counter(pool.map(lambda target: fate(options.haarc, target, options.seconds), targets))
    print(", ".join(f"{count} {name}" for name, count in fates.most_common()))
    sys.exit(not set(fates) <= {"passed", "not emitted"})


if __name__ == "__main__":
    main()
