"""The Python of the README, the manual and the examples runs, and prints what is shown."""

import doctest
import re
import runpy
from pathlib import Path

import haarc
import pytest

ROOT = Path(__file__).parents[2]
PAGES = [page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if "```python" in page.read_text()]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    for code, shown in re.findall(r"(?s)```python\n(.*?)```\n(?:\n```text\n(.*?)```)?", page.read_text()):
        exec(code, names)  # noqa: S102
        assert capsys.readouterr().out == shown


def test_docstrings():
    for module in [haarc, haarc._commands]:
        result = doctest.testmod(module)
        assert result.attempted > 0
        assert result.failed == 0


def test_the_otoc_example(tmp_path):
    runpy.run_path(ROOT / "examples" / "otoc.py")["main"](tmp_path / "otoc.svg")
    assert "<svg" in (tmp_path / "otoc.svg").read_text()
