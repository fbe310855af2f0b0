"""Text without a named encoding is UTF-8 on Linux and macOS, but not on Windows."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# How many arguments a call has once its encoding is among them.
WITH_ENCODING = {"read_text": 1, "write_text": 2}
WORTH_PARSING = re.compile(r"read_text|write_text|\bopen\(|text=True")


def lacks_encoding(call):
    keywords = {each.arg: ast.unparse(each.value) for each in call.keywords}
    if "encoding" in keywords:
        return False
    name = getattr(call.func, "attr", None) or getattr(call.func, "id", None)
    if name == "open":
        if isinstance(call.func, ast.Name):
            return "b" not in (
                ast.unparse(call.args[1]) if call.args[1:] else keywords.get("mode", "")
            )
        # Dialogs and documents have an `open` too, so only a mode tells that it is a file's.
        return bool(call.args and re.fullmatch(r"'[rwax]t?\+?'", ast.unparse(call.args[0])))
    return keywords.get("text") == "True" or len(call.args) < WITH_ENCODING.get(name, 0)


def unnamed_in(source):
    calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
    return [call.lineno for call in calls if lacks_encoding(call)]


@pytest.mark.parametrize(
    ("unnamed", "named"),
    [
        ("path.read_text()", "path.read_text('utf-8')"),
        ("(folder / 'a').write_text(text)", "(folder / 'a').write_text(text, 'utf-8')"),
        ("path.open('w')", "path.open('wb')"),
        ("open(path)", "open(path, 'rb')"),
        ("run(command, text=True)", "run(command, text=True, encoding='locale')"),
    ],
)
def test_an_unnamed_encoding_is_noticed(unnamed, named):
    assert unnamed_in(f"{named}\n{unnamed}") == [2]


def test_every_encoding_is_named():
    assert [
        f"{path.relative_to(ROOT)}:{line}"
        for folder in ("polycal", "packaging", "benchmarks", "tests")
        for path in (ROOT / folder).rglob("*.py")
        if WORTH_PARSING.search(source := path.read_text("utf-8"))
        for line in unnamed_in(source)
    ] == []
