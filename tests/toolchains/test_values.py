"""Classical values against the QDK, and conditions and labelled calls against Qiskit."""

import json
import random

import pytest
from qdk import openqasm as qdk_openqasm
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.circuit import Gate
from qiskit_aer import AerSimulator

WIDTH = 4
HEAD = 'OPENQASM 3.0;\ninclude "stdgates.inc";\n'


# The QDK holds every integer in 64 bits, so integers are compared where no width is passed. Its angles wrap, and of
# the operators on bits it has only the binary ones.
def bits(rng, depth):
    if depth == 0:
        return rng.choice("abc")
    left, right = bits(rng, depth - 1), bits(rng, depth // 2)
    forms = [f"({left} {operator} {right})" for operator in "&|^"]
    return rng.choice([*forms, f"bit[{WIDTH}]({angle(rng, depth - 1)})"])


def angle(rng, depth):
    if depth == 0:
        return f"angle[{WIDTH}]({bits(rng, 0)})"
    left, right, by = angle(rng, depth - 1), angle(rng, depth // 2), rng.randrange(1, WIDTH)
    forms = [f"({left} {operator} {right})" for operator in "+-&|^"] + [f"(-{left})", f"(~{left})"]
    return rng.choice([*forms, *(f"({left} {operator} {by})" for operator in ["*", "/", "<<", ">>"])])


def integer(rng, depth):
    if depth == 0:
        return rng.choice([f"int({bits(rng, 1)})", str(rng.randrange(9))])
    left, right, by = integer(rng, depth - 1), integer(rng, depth // 2), rng.randrange(1, 6)
    return rng.choice([f"({left} {operator} {right})" for operator in "+-*"] + [f"({left} / {by})", f"({left} % {by})"])


def condition(rng):
    value = rng.choice([bits, angle, integer])
    left, right = value(rng, 2), value(rng, 2)
    if value is bits:
        left, right = f"int({left})", f"int({right})"
    return f"{left} {rng.choice(['<', '<=', '==', '!=', '>', '>='])} {right}"


def only_result(haarc, text):
    found = json.loads(haarc("run - --json", text))["probabilities"]
    return max(found, key=found.get)


@pytest.mark.parametrize("seed", range(8))
def test_random_expressions_agree_with_the_qdk(haarc, seed):
    rng, count = random.Random(seed), 25
    values = {name: f"{rng.randrange(2**WIDTH):0{WIDTH}b}" for name in "abc"}
    known = "".join(f'bit[{WIDTH}] {name} = "{value}";\n' for name, value in values.items())
    measured = ""
    for name, value in values.items():
        flips = "".join(f"x {name}q[{at}]; " for at, digit in enumerate(reversed(value)) if digit == "1")
        measured += f"qubit[{WIDTH}] {name}q; {flips} bit[{WIDTH}] {name} = measure {name}q;\n"
    tests = "".join(f"if ({condition(rng)}) x r[{at}];\n" for at in range(count))
    rest = f"qubit[{count}] r;\n{tests}output bit[{count}] out;\nout = measure r;\n"
    # The QDK casts a measured register with its bits reversed, against the specification and its own constants.
    [wanted] = qdk_openqasm.run(HEAD + known + rest, shots=1)
    for text in [HEAD + known + rest, HEAD + measured + rest]:
        assert only_result(haarc, text)[:count] == "".join("01"[str(bit) == "One"] for bit in reversed(wanted)), text


@pytest.mark.parametrize(
    ("test", "ones", "holds"),
    [
        (" ^ ".join(f"c[{at}]" for at in range(64)), [0, 17, 63], True),
        (" ^ ".join(f"c[{at}]" for at in range(64)), [5, 40], False),
        ("c[0:31] == c[32:63]", [3, 35], True),
        ("c[0:31] == c[32:63]", [3, 36], False),
        ("c[1:20] == 2", [2], True),
        ("c != 8", [3], False),
    ],
)
def test_wide_conditions_run_in_aer(haarc, test, ones, holds):
    flips = "".join(f"x q[{at}];" for at in ones)
    text = (
        f"qubit[64] q; qubit r; bit[64] c; bit out; {flips} c = measure q; if ({test}) x r; else z r; out = measure r;"
    )
    circuit = qasm3.loads(haarc("compile -", text))
    [result] = AerSimulator(method="stabilizer").run(circuit, shots=1).result().get_counts()
    assert (
        dict(zip([register.name for register in circuit.cregs], result.split()[::-1], strict=True))["out"]
        == "01"[holds]
    )


def labelled(name, label, qubits):
    gate = Gate(name, qubits, [label])
    gate.definition = QuantumCircuit(qubits)
    return gate


@pytest.mark.parametrize("dumps", [qasm3.dumps, qasm2.dumps])
@pytest.mark.parametrize(("second", "agree"), [(3, 2 / 3), (1000, 1 / 2)])
def test_labelled_gates_from_qiskit(haarc, dumps, second, agree):
    program = QuantumCircuit(4, 2)
    program.append(labelled("haar_eval", 3, 1), [0])
    program.append(labelled("haar_eval", second, 1), [1])
    program.append(labelled("haar_eval", 7, 2), [2, 3])
    program.measure([0, 1], [0, 1])
    found = json.loads(haarc("run - --json", dumps(program)))["probabilities"]
    assert found["00"] + found["11"] == pytest.approx(agree)
