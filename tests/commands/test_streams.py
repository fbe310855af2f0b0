"""Standard streams as Windows has them: missing, or in a code page."""

import io
import json
import sys
from pathlib import Path

import pytest

from polycal.cli import main


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def pairs(name):
    Path("pairs.csv").write_text(f"person_a,person_b,every\nAda,{name},7\n", "utf-8")
    return "pairs.csv"


@pytest.mark.parametrize("command", ["plan", "people"])
@pytest.mark.parametrize(("name", "encoding"), [("Zoë", "cp1252"), ("Łukasz Zoë", "utf-8")])
def test_a_pipe_gets_whole_names(monkeypatch, command, name, encoding):
    monkeypatch.setattr(sys, "stdout", pipe := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert main([command, pairs(name)]) == 0
    pipe.flush()
    assert name in pipe.buffer.getvalue().decode(encoding)


def test_without_standard_error_the_output_is_still_clean(capsys, monkeypatch):
    Path("us.polycal").write_text("This makes for a warning.", "utf-8")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", None)
        arguments = ["--effort", "thorough", "--json", "--save", "us.polycal"]
        assert main(["plan", pairs("Bo"), *arguments]) == 0
        sys.stderr.close()
    assert json.loads(capsys.readouterr().out)["optimal"]
