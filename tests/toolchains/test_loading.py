"""Each construction, in each basis and form, loads in the toolchains that docs/toolchains.md lists."""

import json

import openqasm3
import pyqasm
import pytest
import pytket.qasm
from cirq.contrib.qasm_import import circuit_from_qasm
from mqt.core.mlir import QCProgram
from qdk import TargetProfile
from qdk import openqasm as qdk_openqasm
from qiskit import qasm2, qasm3

CONSTRUCTIONS = [
    "gen -n 2 -t 2",
    "extend -n 1 -t 1 --memory symmetric",
    "sym -n 2 -t 2",
    "psi -n 2 -t 1",
    "complement -n 3 --set 1,5,6",
    "sparse -n 3 --amplitudes tests/data/second.json",
    "superpose -n 3 --first tests/data/first.csv --second tests/data/second.json --weights 0.6,0.8j",
    "rotation --angle 1.5e-19",
    "unitary --matrix tests/data/fourier.json",
    "oracle -n 1 --queries gen,reflect --reflect paper",
    "oracle -n 1 --queries eval,invert",
]
BASES = ["--basis toffoli", "--basis cx", "--basis clifford-t --epsilon 0.1"]


def in_pyqasm(text):
    module = pyqasm.loads(text)
    module.validate()
    return module.num_qubits


def in_reference_parser(text):
    declarations = [s for s in openqasm3.parse(text).statements if isinstance(s, openqasm3.ast.QubitDeclaration)]
    return sum(declaration.size.value for declaration in declarations)


def in_cirq(text):
    # Cirq keeps only the qubits that a gate touches.
    circuit_from_qasm(text)


def in_qdk(text):
    qdk_openqasm.compile(text, target_profile=TargetProfile.Adaptive_RI)


# Each reader returns the number of qubits, if it keeps them all.
READERS_3 = {
    "openqasm3": in_reference_parser,
    "qiskit": lambda text: qasm3.loads(text).num_qubits,
    "qiskit-native": lambda text: qasm3.loads_experimental(text).num_qubits,
    "cirq": in_cirq,
    "pyqasm": in_pyqasm,
    "mqt": lambda text: QCProgram.from_openqasm_str(text).inspect().num_qubits,
    "qdk": in_qdk,
}
READERS_2 = {
    "qiskit": lambda text: qasm2.loads(text, strict=True).num_qubits,
    "pytket": lambda text: pytket.qasm.circuit_from_qasm_str(text).n_qubits,
}
# The forms beyond the default, and the readers that refuse them.
FORMS = {"--structure nested": {"qiskit-native"}, "--uncompute measure": {"qiskit-native", "cirq"}}


def check(haarc, reader, arguments):
    [row] = json.loads(haarc(f"report {arguments} --format json"))
    assert reader(haarc(f"emit {arguments}")) in (None, row["qubits"]), arguments


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize("reader", READERS_3)
def test_openqasm_3(haarc, reader, basis):
    for construction in CONSTRUCTIONS:
        check(haarc, READERS_3[reader], f"{construction} {basis}")


@pytest.mark.parametrize("form", [*BASES, *FORMS])
@pytest.mark.parametrize("reader", READERS_2)
def test_openqasm_2(haarc, reader, form):
    for construction in CONSTRUCTIONS:
        check(haarc, READERS_2[reader], f"{construction} {form} --qasm 2")


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("reader", READERS_3)
def test_other_forms(haarc, reader, form):
    if reader in FORMS[form]:
        with pytest.raises(Exception):  # noqa: B017 (each reader has its own)
            READERS_3[reader](haarc(f"emit {CONSTRUCTIONS[0]} {form}"))
    else:
        for construction in CONSTRUCTIONS[:5]:
            check(haarc, READERS_3[reader], f"{construction} {form}")


@pytest.mark.parametrize("form", [*BASES, "--uncompute measure"])
def test_qiskit_counts_what_the_report_says(haarc, form):
    [row] = json.loads(haarc(f"report gen -n 2 -t 3 {form} --format json"))
    circuit = qasm3.loads(haarc(f"emit gen -n 2 -t 3 {form}"))
    counts = circuit.count_ops()
    assert row["depth"] == circuit.depth()
    assert row["toffoli"] == counts.get("ccx", 0) + counts.get("cswap", 0)
    assert row["t_count"] == counts.get("t", 0) + counts.get("tdg", 0)
    assert row["measurements"] == counts.get("measure", 0)
