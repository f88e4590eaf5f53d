"""Measures synthesis and the exact unitary samplers through the command line.

Prints the tables of docs/synthesis.md and docs/unitary-sampler.md, and plots T count against epsilon.
Needs numpy, matplotlib and qiskit.
"""

from __future__ import annotations

import argparse
import importlib
import json
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib
import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.complex128]
Row = dict[str, Any]

ROOT = Path(__file__).resolve().parent.parent
EXPONENTS = {
    "grid": [*range(2, 13), 15, 20, 25, 30],
    "solovay-kitaev": list(range(2, 12)),
}
# A matrix of floats fixes its unitary to about 1e-15 only.
LAST_MATRIX_EXPONENT = 12
TABLE_EXPONENTS = [3, 5, 10, 20, 30]
COLOURS = {"grid": "#0072b2", "solovay-kitaev": "#d55e00"}
SAMPLER_SIZES = [
    *[(1, queries) for queries in (1, 2, 3, 6, 15, 31, 32)],
    *[(2, queries) for queries in (1, 2, 4, 6)],
    *[(3, queries) for queries in (1, 2, 3)],
    (4, 4),
    (6, 2),
    (128, 1),
    (128, 4),
]


@dataclass(frozen=True)
class Haarc:
    """The program under test."""

    binary: Path
    folder: Path

    def report(self, *arguments: str) -> Row:
        command = [str(self.binary), "report", *arguments, "--format", "json"]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        if result.returncode != 0:
            raise SystemExit(f"{' '.join(command)} failed:\n{result.stderr}")
        row: Row = json.loads(result.stdout)[0]
        return row

    def unitary(self, matrix: Matrix, name: str) -> list[str]:
        """Saves the matrix, and returns the arguments that name it."""
        path = self.folder / f"{name}.npy"
        np.save(path, matrix)
        return ["unitary", "--matrix", str(path)]


@dataclass(frozen=True)
class Series:
    """The T counts of one method on one kind of target, by the exponent of 1/epsilon."""

    method: str
    target: str
    counts: dict[int, list[int]]


def random_unitary(rng: np.random.Generator, qubits: int) -> Matrix:
    shape = (2**qubits, 2**qubits)
    q, r = np.linalg.qr(rng.normal(size=shape) + 1j * rng.normal(size=shape))
    return np.asarray(q * (np.diag(r) / np.abs(np.diag(r))), dtype=np.complex128)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        cells = ["-" if cell is None else f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in row]
        print("| " + " | ".join(cells) + " |")
    print()


def measure_t_counts(haarc: Haarc, samples: int) -> list[Series]:
    rng = np.random.default_rng(1)
    targets = {
        "Rz": [["rotation", "--angle", str(angle)] for angle in rng.uniform(0, 2 * np.pi, samples)],
        "unitary": [haarc.unitary(random_unitary(rng, 1), f"one{index}") for index in range(samples)],
    }

    def t_count(target: list[str], method: str, exponent: int) -> int:
        options = ["--basis", "clifford-t", "--synthesis", method, "--epsilon", f"1e-{exponent}"]
        return int(haarc.report(*target, *options)["t_count"])

    series = []
    for method, exponents in EXPONENTS.items():
        for name, cases in targets.items():
            reached = [exponent for exponent in exponents if name == "Rz" or exponent <= LAST_MATRIX_EXPONENT]
            counts = {exponent: [t_count(case, method, exponent) for case in cases] for exponent in reached}
            series.append(Series(method, name, counts))
    return series


def print_t_counts(series: Sequence[Series]) -> None:
    def cell(counts: list[int] | None) -> str | None:
        return f"{statistics.median_low(counts):,} ({max(counts):,})" if counts else None

    rows = [[f"1e-{exponent}", *(cell(one.counts.get(exponent)) for one in series)] for exponent in TABLE_EXPONENTS]
    print_table(["ε", *(f"`{one.method}`, {one.target}" for one in series)], rows)


def plot(series: Sequence[Series], path: Path) -> None:
    # A fixed salt and no date keep the file the same from run to run.
    matplotlib.rcParams.update({"svg.hashsalt": "haarc", "svg.fonttype": "none"})
    figure, axes = plt.subplots(figsize=(7, 4.2), layout="constrained")
    for one in series:
        epsilons = [10.0**-exponent for exponent in one.counts]
        counts = list(one.counts.values())
        colour, is_rz = COLOURS[one.method], one.target == "Rz"
        label = f"{one.method}, {'random Rz' if is_rz else 'random one-qubit unitary'}"
        medians = [statistics.median_low(values) for values in counts]
        axes.plot(epsilons, medians, "o-" if is_rz else "s--", color=colour, label=label, markersize=3.5)
        axes.fill_between(epsilons, list(map(min, counts)), list(map(max, counts)), color=colour, alpha=0.12, lw=0)
    axes.set(xscale="log", yscale="log", xlabel="ε", ylabel="T gates (median; band from least to most)")
    axes.invert_xaxis()
    axes.grid(alpha=0.3)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    figure.savefig(path, metadata={"Date": None})


def compare_cx_counts(haarc: Haarc) -> None:
    # Qiskit ships no type information.
    qiskit = importlib.import_module("qiskit")
    decompose = importlib.import_module("qiskit.synthesis").qs_decomposition
    rng = np.random.default_rng(2)
    basis = random_unitary(rng, 6)
    controlled = np.eye(64, dtype=np.complex128)
    controlled[-2:, -2:] = random_unitary(rng, 1)
    matrices: dict[str, Matrix] = {f"random, {qubits} qubits": random_unitary(rng, qubits) for qubits in range(2, 7)}
    matrices |= {
        "tensor product, 3 + 3 qubits": np.kron(random_unitary(rng, 3), random_unitary(rng, 3)).astype(np.complex128),
        "random diagonal, 6 qubits": np.diag(np.exp(1j * rng.uniform(0, 2 * np.pi, 64))),
        "random permutation, 6 qubits": np.eye(64, dtype=np.complex128)[rng.permutation(64)],
        "one-qubit gate with 5 controls": controlled,
        "random reflection, 6 qubits": np.eye(64) - 2 * np.outer(basis[:, 0], basis[:, 0].conj()),
    }
    rows = []
    for name, matrix in matrices.items():
        arguments = haarc.unitary(matrix, "matrix")
        ours = haarc.report(*arguments, "--basis", "cx")
        theirs = qiskit.transpile(decompose(matrix), basis_gates=["cx", "u"], optimization_level=1)
        rows.append([name, ours["cx"], theirs.count_ops().get("cx", 0), f"{ours['error_bound']:.0e}"])
    print_table(["matrix", "CX", f"CX in Qiskit {qiskit.__version__}", "error bound"], rows)


def measure_samplers(haarc: Haarc) -> None:
    memories, costs = [], []
    for n, queries in SAMPLER_SIZES:
        oracle = ["oracle", "-n", str(n), "--queries", ",".join(["eval"] * queries)]
        row = haarc.report(*oracle)
        memory = [row[f"memory_{method}"] for method in ("schur", "design", "path", "polar", "paper_bound")]
        memories.append([n, queries, *memory])
        for sampler in ("schur", "design"):
            if row[f"memory_{sampler}"] is not None and queries > 1:
                start = time.perf_counter()
                cost = haarc.report(*oracle, "--sampler", sampler)
                seconds = time.perf_counter() - start
                t_count = haarc.report(*oracle, "--sampler", sampler, "--basis", "clifford-t")["t_count"]
                counts = [cost[column] for column in ("qubits", "gates", "toffoli", "rotations")]
                costs.append(
                    [n, queries, f"`{sampler}`", *counts, t_count, f"{cost['error_bound']:.0e}", f"{seconds:.2f}"]
                )
    print_table(["n", "q", "`schur`", "`design`", "`path`", "`polar`", "2q(2n + log₂ e)"], memories)
    print_table(["n", "q", "method", "qubits", "gates", "Toffolis", "rotations", "T", "error bound", "seconds"], costs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["t", "cx", "samplers"], help="run one part")
    parser.add_argument("--haarc", type=Path, default=ROOT / "target/release/haarc", help="the binary to measure")
    parser.add_argument("--plot", type=Path, default=ROOT / "docs/images/synthesis.svg", help="where the plot goes")
    parser.add_argument("--samples", type=int, default=25, help="random targets for each point of the plot")
    arguments = parser.parse_args()
    if not arguments.haarc.is_file():
        parser.error(f"{arguments.haarc} does not exist; run cargo build --release")
    if arguments.samples < 1:
        parser.error("--samples must be at least 1")

    with tempfile.TemporaryDirectory() as folder:
        haarc = Haarc(arguments.haarc, Path(folder))
        if arguments.only in (None, "t"):
            series = measure_t_counts(haarc, arguments.samples)
            print_t_counts(series)
            plot(series, arguments.plot)
        if arguments.only in (None, "cx"):
            compare_cx_counts(haarc)
        if arguments.only in (None, "samplers"):
            measure_samplers(haarc)


if __name__ == "__main__":
    main()
