"""`report` against Qiskit's counts and the QDK's resource estimator."""

import json

import pytest
from qdk import openqasm as qdk_openqasm
from qiskit import qasm3

CASES = [
    "gen -n 8 -t 4",
    "gen -n 8 -t 4 --minimize depth",
    "sym -n 3 -t 4 --minimize qubits",
    "oracle -n 2 --queries gen,verify",
    "psi -n 4 -t 3 --basis cx",
    "gen -n 4 -t 3 --basis clifford-t --epsilon 1e-3",
]


def report(haarc, arguments):
    return json.loads(haarc(f"report {arguments} --json"))[0]


@pytest.mark.parametrize("arguments", CASES)
def test_qiskit_finds_the_same_gates_and_depths(haarc, arguments):
    circuit, row = qasm3.loads(haarc(f"emit {arguments}")), report(haarc, arguments)
    assert row["by_gate"] == dict(circuit.count_ops())
    assert (row["qubits"], row["gates"], row["depth"]) == (circuit.num_qubits, circuit.size(), circuit.depth())
    assert row["toffoli_depth"] == circuit.depth(lambda step: step.name in ("ccx", "cswap"))
    assert row["t_depth"] == circuit.depth(lambda step: step.name in ("t", "tdg"))


@pytest.mark.parametrize("arguments", [*CASES, "gen -n 32 -t 16"])
def test_the_qdk_finds_nothing_costly_that_the_table_leaves_out(haarc, arguments):
    text, row = haarc(f"emit {arguments}"), report(haarc, arguments)
    found = qdk_openqasm.estimate(text)["logicalCounts"]
    assert found["numQubits"] == row["qubits"]
    assert found["cczCount"] + found["ccixCount"] == row["toffoli"]
    # The QDK writes a rotation as up to three, and counts those by an odd multiple of π/4 as T gates.
    from_rotations = found["tCount"] - row["t_count"] - 2 * row["ch"]
    assert from_rotations >= 0
    assert from_rotations + found["rotationCount"] <= 3 * row["rotations"]
