"""Runs the haarc binary that the HAARC variable names, or the one on PATH."""

import os
import subprocess
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@cache
def run(arguments, text=None):
    command = [os.environ.get("HAARC", "haarc"), *arguments.split()]
    done = subprocess.run(command, input=text, capture_output=True, text=True, cwd=ROOT, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture
def haarc():
    return run
