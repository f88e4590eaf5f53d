"""`haarc run --ideal` against ideal.py, which shares no code with it and is where the expected values come from."""

import itertools
import json
import random

import pytest
from conftest import ROOT

import ideal

UNITARY = ["eval", "invert", "transpose", "conjugate"]
CONTROLLED = UNITARY + [f"{modifier} @ {name}" for modifier in ("ctrl", "negctrl") for name in UNITARY]
STATE = ["gen", "reflect", "verify"]
FLAGGED = ["reflect", "verify", "check"]


def assert_close(found, expected):
    assert max(abs(found.get(bits, 0) - expected.get(bits, 0)) for bits in {*found, *expected}) < 1e-11


@pytest.mark.parametrize("path", sorted((ROOT / "tests/programs").glob("*.qasm")), ids=lambda path: path.name)
def test_the_expected_values_come_from_the_model(path):
    expected = json.loads((path.parent / "expected.json").read_text())
    assert_close(ideal.probabilities(path.read_text()), expected[path.name])


def random_program(seed, n, calls, labels, queries):
    """Random gates on all qubits before each query, so that every query depends on the answers so far."""
    rng = random.Random(seed)
    qubits = [f"q[{at}]" for at in range(n + 2)]
    lines = ["OPENQASM 3.0;", 'include "stdgates.inc";']
    for name in sorted({call.split()[-1] for call in calls}):
        lines.append(f"gate haar_{name}(k) {', '.join(f'a{at}' for at in range(n + (name in FLAGGED)))} {{ }}")
    lines += [f"qubit[{n + 2}] q;", f"bit[{n + 2}] m;"]
    for query in range(queries + 1):
        rng.shuffle(qubits)
        for first, second in itertools.pairwise(qubits):
            lines.append(f"U({', '.join(str(rng.uniform(0, 6)) for _ in range(3))}) {first}; cx {first}, {second};")
        if query < queries:
            modifier, _, name = rng.choice(calls).rpartition(" ")
            operands = ", ".join(qubits[: n + (name in FLAGGED or modifier != "")])
            lines.append(f"{modifier} haar_{name}({rng.randrange(labels)}) {operands};")
    return "\n".join([*lines, "m = measure q;"])


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("n", "calls", "labels", "queries"),
    [
        (1, CONTROLLED, 1, 4),
        (1, CONTROLLED + STATE, 2, 4),
        (1, ["mint", "check", "verify"], 2, 3),
        (2, CONTROLLED, 1, 2),
        (2, STATE, 1, 3),
        (2, UNITARY + STATE, 2, 2),
    ],
)
def test_random_programs_agree_with_the_model(haarc, n, calls, labels, queries, seed):
    text = random_program(seed, n, calls, labels, queries)
    assert_close(json.loads(haarc("run - --ideal --json", text))["probabilities"], ideal.probabilities(text))
