"""The package against the command line, and against closed forms."""

import json
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import warnings
from pathlib import Path

import haarc
import numpy as np
import pytest
from qiskit.quantum_info import Operator, Statevector, random_statevector, random_unitary

# The binary that cargo built, if the variable names one, and else the package's own command.
COMMAND = [os.environ["HAARC"]] if "HAARC" in os.environ else [sys.executable, "-m", "haarc"]
COPIES = "qubit[2] q; bit[2] m; haar_gen q[0]; haar_gen q[1]; m = measure q;"


def command(arguments, text=None):
    return subprocess.run([*COMMAND, *arguments.split()], input=text, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize(
    ("name", "options", "arguments"),
    [
        ("gen", {"n": 2, "t": 3, "basis": "cx"}, "-n 2 -t 3 --basis cx"),
        (
            "gen",
            {"n": np.array(9), "t": 2, "epsilon": np.float64(1e-3), "qasm": 2},
            "-n 9 -t 2 --epsilon 1e-3 --qasm 2",
        ),
        ("sym", {"n": 3, "t": 3, "O": 1, "structure": "nested"}, "-n 3 -t 3 -O 1 --structure nested"),
        ("psi", {"n": 2, "t": 2, "no_header": True, "no_include": False}, "-n 2 -t 2 --no-header"),
        ("complement", {"n": 80, "set": [1, 2**70]}, f"-n 80 --set 1,{2**70}"),
        ("rotation", {"angle": -0.3, "basis": "clifford-t"}, "--angle -0.3 --basis clifford-t"),
        ("oracle", {"n": 24, "queries": ["eval", "invert*2"]}, "-n 24 --queries eval,invert*2"),
    ],
)
def test_emit_gives_the_command_lines_bytes_and_counts(name, options, arguments):
    circuit = haarc.emit(name, **options)
    assert circuit.qasm == command(f"emit {name} {arguments}")
    assert [circuit.counts] == json.loads(command(f"report {name} {arguments.replace('--no-header', '')} --json"))
    assert circuit.error_bound == circuit.counts["error_bound"]
    assert pickle.loads(pickle.dumps(circuit)).counts == circuit.counts


def test_programs_are_text_or_paths(tmp_path):
    (tmp_path / "gates.inc").write_text("gate flip a { x a; }")
    (tmp_path / "program.qasm").write_text(f'include "gates.inc"; {COPIES} flip q[0];')
    wanted = command(f"compile {tmp_path}/program.qasm --epsilon 1e-6")
    for program in [tmp_path / "program.qasm", str(tmp_path / "program.qasm")]:
        assert haarc.compile(program, epsilon=1e-6).qasm == wanted
    assert haarc.compile(COPIES).qasm == command("compile -", COPIES)


def test_run_gives_the_moments_of_a_random_state():
    wanted = {"00": 1 / 3, "01": 1 / 6, "10": 1 / 6, "11": 1 / 3}
    assert haarc.run(COPIES) == pytest.approx(wanted)
    assert haarc.run(COPIES, ideal=True) == pytest.approx(wanted)
    assert haarc.run(haarc.compile(COPIES, basis="cx", no_header=True)) == pytest.approx(wanted)
    assert (
        haarc.run(COPIES, shots=1000, seed=7)
        == json.loads(command("run - --shots 1000 --seed 7 --json", COPIES))["counts"]
    )


def test_amplitudes_are_keyed_by_the_registers_values():
    found = haarc.run(haarc.emit("psi", n=1, t=1), input={"b1": 1}, amplitudes=True)
    assert found.registers[:2] == ["b1", "out"]
    assert {key[:2]: abs(z) ** 2 for key, z in found.items()} == pytest.approx({(1, 0): 1 / 3, (1, 1): 2 / 3})


def test_verify_passes_and_fails():
    assert haarc.verify("gen", n=2, t=3).passed
    circuit = haarc.emit("sym", n=2, t=2)
    result = haarc.verify(circuit)
    assert result
    assert str(result) + "\n" == command("verify -", circuit.qasm)
    assert json.loads(command("verify - --json", circuit.qasm)).items() <= vars(result).items()
    assert not haarc.verify(circuit.qasm + "x a1[0];\n")
    assert haarc.verify(COPIES, basis="cx").passed


def test_reports_sweep_and_show():
    rows = haarc.report("gen", n=[8, 32], t=range(2, 5))
    assert rows == json.loads(command("report gen -n 8,32 -t 2..4 --json"))
    assert str(rows) == command("report gen -n 8,32 -t 2..4")
    assert rows._repr_html_().count("<tr>") == 7
    assert "depth" in rows.plot("depth")._repr_svg_().lower()
    assert pickle.loads(pickle.dumps(rows)) == rows
    assert haarc.report("psi", n=4, t=2, breakdown=True)._repr_html_().count("<table>") == 2


def test_circuits_show_as_pictures():
    assert haarc.emit("gen", n=8, t=3)._repr_svg_() == command("draw gen -n 8 -t 3 --format svg")
    assert haarc.draw("gen", n=8, t=3) == command("draw gen -n 8 -t 3")
    assert haarc.compile(COPIES, basis="cx", reflect="exact").draw() == command("draw -", COPIES)


def test_arrays_stand_for_files():
    unitary, state = random_unitary(8, seed=1), random_statevector(8, seed=2)
    for matrix in [unitary, unitary.data, np.asfortranarray(unitary.data), unitary.data.tolist()]:
        assert Operator(haarc.emit("unitary", matrix=matrix).to_qiskit()).equiv(unitary)
    for amplitudes, size in [
        (state.data, {}),
        (state.data[:, None], {"n": None}),
        (dict(enumerate(state.data)), {"n": 3}),
    ]:
        made = Statevector(haarc.emit("sparse", amplitudes=amplitudes, **size).to_qiskit()).data[:8]
        assert abs(np.vdot(made, state.data)) == pytest.approx(1)
    both = haarc.emit("superpose", first=[2, 0], second=[0, 1], weights=[3, 4j], normalize=True)
    assert abs(np.vdot(Statevector(both.to_qiskit()).data[:2], [0.6, 0.8j])) == pytest.approx(1)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: haarc.emit("gen", n=2), "gen needs -t"),
        (lambda: haarc.emit("gen", n=-1, t=2), "whole number"),
        (lambda: haarc.emit("gen", n=2, t=2, basis="native"), "clifford-t"),
        (lambda: haarc.emit("gen", n=2, t=2, epsilom=0), "--epsilon"),
        (lambda: haarc.emit("gen", n=2, t=2, no_heder=False), "--no-header"),
        (lambda: haarc.emit("gen", n=2, t=2, output="gen.qasm"), "no keyword output"),
        (lambda: haarc.emit("gen", n=[2, 3], t=2), "only `report`"),
        (lambda: haarc.report("gen", n=range(1, 10**12), t=2), "limit"),
        (lambda: haarc.verify("jen", n=2, t=2), "not a construction"),
        (lambda: haarc.emit(COPIES), "call compile"),
        (lambda: haarc.emit("unitary", matrix=np.ones((2, 2))), "not unitary"),
        (lambda: haarc.emit("unitary", matrix=np.ones(4)), "rows of numbers"),
        (lambda: haarc.emit("sparse", amplitudes=np.eye(2)), "a vector"),
        (lambda: haarc.emit("sparse", amplitudes=[1, np.nan]), "finite"),
        (lambda: haarc.run("qubit q;\nnothing q;"), "program:2:1"),
        (lambda: haarc.run(Path("absent.qasm")), "absent.qasm"),
        (lambda: haarc.run(COPIES, shots=0), "--shots"),
        (lambda: haarc.run(5), "not int"),
        (lambda: haarc.report("gen", n=2, t=2).plot("height"), "not a column"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(haarc.HaarcError, match=cause):
        call()


def test_surprises_warn_and_choices_do_not():
    with pytest.warns(haarc.HaarcWarning, match="no oracle call") as caught:
        haarc.compile("qubit q; h q;")
    assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert "no oracle call" in haarc.compile("qubit q; h q;", quiet=True).notes[0]
        assert "polar" in haarc.emit("oracle", n=30, queries="eval,invert").notes[0]
        haarc.run(COPIES)


def endless():
    haarc.report("gen", n=range(900, 1000), t=range(400, 500), epsilon=0)


def test_other_threads_run_meanwhile_and_ctrl_c_stops_the_work():
    # The timer's thread needs the GIL to send the signal.
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        endless()
    while True:
        before = time.process_time()
        time.sleep(0.5)
        if time.process_time() - before < 0.01:
            break
    assert haarc.verify("sym", n=1, t=2).passed


def toffolis(t):
    return haarc.report("gen", n=8, t=t)[0]["toffoli"]


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
def test_a_forked_child_can_work():
    wanted = [toffolis(t) for t in (2, 3)]
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map_async(toffolis, (2, 3)).get(timeout=120) == wanted


def test_the_package_is_the_command_too_and_needs_no_toolkit():
    script = Path(sys.executable).with_name("haarc")
    assert subprocess.check_output([script, "--version"], text=True).split() == ["haarc", haarc.__version__]
    assert subprocess.run([script, "emit", "gen"], capture_output=True, check=False).returncode == 2
    alone = f"import haarc, sys; haarc.run({COPIES!r}); assert not {{'numpy', 'qiskit', 'cirq'}} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", alone], check=True)
