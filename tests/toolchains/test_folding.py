"""Our Clifford+T output against tzap, another optimiser of T gates."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

TZAP = Path(sys.executable).with_name("tzap")


def t_count(text):
    return len(re.findall(r"(?m)^t(?:dg)? ", text))


@pytest.mark.parametrize(
    "construction",
    [
        "gen -n 8 -t 6",
        "gen -n 8 -t 4 --epsilon 1e-3",
        "gen -n 128 -t 12",
        "sym -n 6 -t 4",
        "oracle -n 3 --queries gen,verify",
    ],
)
def test_tzap_finds_under_one_percent_more(haarc, tmp_path, construction):
    ours = haarc(f"emit {construction} --basis clifford-t --qasm 2")
    # tzap has no y.
    (tmp_path / "ours.qasm").write_text(re.sub(r"(?m)^y (.*)", r"z \1\nx \1", ours))
    subprocess.run([TZAP, "ours.qasm", "-O1", "-o", "theirs.qasm"], cwd=tmp_path, check=True, capture_output=True)
    assert t_count((tmp_path / "theirs.qasm").read_text()) > 0.99 * t_count(ours)
