"""Emitted circuits, simulated by qblaze and Aer, against definitions written here in NumPy."""

import json
from collections import Counter
from functools import cache
from itertools import combinations_with_replacement, permutations, product
from math import comb, factorial, prod, sqrt

import numpy as np
import pytest
import qblaze
import qblaze.qiskit
from qiskit import QuantumCircuit, qasm2, qasm3, transpile
from qiskit.circuit import Gate
from qiskit.quantum_info import Operator, random_unitary
from qiskit_aer import AerSimulator

TARGETS = [("", 1e-9), ("--basis cx", 1e-9), ("--uncompute measure", 1e-9), ("--basis clifford-t --epsilon 1e-3", 1e-3)]


def index(values, n):
    return sum(value << (n * place) for place, value in enumerate(values))


loaded = cache(qasm3.loads)


def simulate(text, start, kept):
    """The amplitudes of the first `kept` qubits, where all others are zero."""
    circuit = loaded(text)
    prepared = circuit.copy_empty_like()
    for qubit in range(kept):
        if start >> qubit & 1:
            prepared.x(qubit)
    simulator = qblaze.Simulator()
    qblaze.qiskit.run_circuit(simulator, prepared.compose(circuit))
    amplitudes = np.zeros(2**kept, complex)
    for basis_state, amplitude in simulator:
        if basis_state < 2**kept:
            amplitudes[basis_state] = amplitude
    return amplitudes


def distance(found, wanted):
    return np.linalg.norm(found * np.exp(1j * np.angle(np.vdot(found, wanted))) - wanted)


def symmetric(alpha):
    orders = set(permutations(alpha))
    return {order: len(orders) ** -0.5 for order in orders}


@pytest.mark.parametrize(("target", "epsilon"), TARGETS)
def test_gen(haarc, target, epsilon):
    n, t = 2, 3
    wanted = np.zeros(2 ** (2 * n * t))
    for copies in product(range(2**n), repeat=t):
        orders = factorial(t) / prod(map(factorial, Counter(copies).values()))
        wanted[index([*copies, *sorted(copies)], n)] = 1 / sqrt(orders * comb(2**n + t - 1, t))
    assert distance(simulate(haarc(f"emit gen -n {n} -t {t} {target}"), 0, 2 * n * t), wanted) < epsilon + 1e-7


def test_sym(haarc):
    for alpha in combinations_with_replacement(range(4), 3):
        wanted = np.zeros(64)
        for order, amplitude in symmetric(alpha).items():
            wanted[index(order, 2)] = amplitude
        assert distance(simulate(haarc("emit sym -n 2 -t 3"), index(alpha, 2), 6), wanted) < 1e-7


@pytest.mark.parametrize(("target", "epsilon"), [("", 1e-9), ("--method paper --epsilon 1e-2", 1e-2)])
def test_psi(haarc, target, epsilon):
    for alpha in [(0, 0), (1, 3), (2, 2)]:
        wanted = np.zeros(64)
        for x in range(4):
            wanted[index([*alpha, x], 2)] = sqrt((1 + alpha.count(x)) / 6)
        assert distance(simulate(haarc(f"emit psi -n 2 -t 2 {target}"), index(alpha, 2), 6), wanted) < epsilon + 1e-7


@pytest.mark.parametrize("qubits", [1, 2, 3, 4])
def test_unitary(haarc, tmp_path, qubits):
    matrix = random_unitary(2**qubits, seed=qubits).data
    np.save(tmp_path / "u.npy", matrix)
    for load, version in [(qasm3.loads, 3), (qasm2.loads, 2)]:
        found = Operator(load(haarc(f"emit unitary --matrix {tmp_path / 'u.npy'} --qasm {version}"))).data
        assert distance(found.ravel(), matrix.ravel()) < 1e-9


@pytest.mark.parametrize(("dumps", "version"), [(qasm3.dumps, 3), (qasm2.dumps, 2)])
def test_a_program_from_qiskit_is_compiled_and_runs_in_aer(haarc, dumps, version):
    program = QuantumCircuit(2, 2)
    for qubit in range(2):
        call = Gate("haar_gen", 1, [])
        call.definition = QuantumCircuit(1)
        program.append(call, [qubit])
    program.measure([0, 1], [0, 1])
    text = haarc(f"compile - --qasm {version}", dumps(program))
    linked = (qasm3 if version == 3 else qasm2).loads(text).remove_final_measurements(inplace=False)
    linked.save_probabilities([0, 1])
    backend = AerSimulator()
    found = backend.run(transpile(linked, backend, optimization_level=0)).result().data()["probabilities"]
    assert np.allclose(found, [1 / 3, 1 / 6, 1 / 6, 1 / 3], atol=1e-9)
    assert json.loads(haarc("run - --json", text))["probabilities"]["11"] == pytest.approx(1 / 3)
