"""Imports point one way, wherever they stand: in functions and under TYPE_CHECKING too."""

import ast
import os
import subprocess
import sys
from collections import Counter
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in sorted((ROOT / "polycal").rglob("*.py"))
}
# The parts of each package, from the bottom up. A part may import only those before it.
ORDER = {
    "polycal": """
        errors language resources folders scheduling group formats faults worker sync
        api ui commands cli __main__""",
    "polycal.group": "values parsing rules fields availability model edits planning",
    "polycal.ui": """
        state look views panels context workspace window_layout dialogs importing exporting syncing
        actions menus main_window app self_test""",
}
NETWORK = """
    socket socketserver ssl http urllib.request ftplib smtplib xmlrpc webbrowser
    requests urllib3 httpx httpcore aiohttp niquests caldav dns truststore PySide6.QtNetwork"""


@cache
def imports(module):
    """Full names, down to the thing imported."""
    found = set()
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{module} has a relative import"
            found |= {f"{node.module}.{alias.name}" for alias in node.names}
    return found


def own_imports(module):
    names = {name if name in MODULES else name.rpartition(".")[0] for name in imports(module)}
    return names & MODULES.keys()


def part(module, package="polycal"):
    """The file or folder of `package` that holds the module, if any does."""
    inside = module.startswith(package + ".")
    return module.removeprefix(package + ".").split(".")[0] if inside else None


def parts_importing(*packages):
    prefixes = tuple(package + "." for package in packages)
    return {part(m) for m in MODULES if any((i + ".").startswith(prefixes) for i in imports(m))}


@pytest.mark.parametrize("package", ORDER)
def test_a_part_imports_only_those_beneath_it(package):
    order = ORDER[package].split()
    parts = {module: name for module in MODULES if (name := part(module, package))}
    assert parts
    assert set(parts.values()) <= set(order), "give each new part its place in ORDER"
    upward = [
        f"{module} imports {other}"
        for module in parts
        for other in own_imports(module) & parts.keys()
        if order.index(parts[other]) > order.index(parts[module])
    ]
    assert not upward


def test_no_modules_import_one_another_in_a_circle():
    # The package itself hands out the API on first use, and holds the version that others read.
    graph = {module: own_imports(module) - {"polycal"} for module in MODULES}
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)


def test_scheduling_stands_alone():
    own = [module for module in MODULES if part(module) == "scheduling"]
    assert {part(other) for module in own for other in own_imports(module)} == {"scheduling"}


def test_only_the_window_imports_qt():
    assert parts_importing("PySide6", "shiboken6") == {"ui"}


def test_scheduling_knows_no_dates_or_files():
    assert "scheduling" not in parts_importing("datetime", "pathlib", "os", "time")


def test_only_sync_imports_the_network():
    assert parts_importing(*NETWORK.split()) <= {"sync"}


def test_planning_and_exporting_never_load_qt(tmp_path):
    (tmp_path / "pairs.csv").write_text("person_a,person_b,every\nAda,Bo,7\n", "utf-8")
    script = (
        "import sys; from polycal.cli import main;"
        "assert main(['plan', 'pairs.csv', '--save', 'a.polycal']) == 0;"
        "assert main(['export', 'a.polycal', '-o', 'a.ics']) == 0;"
        "sys.exit('PySide6' in sys.modules)"
    )
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    assert subprocess.call([sys.executable, "-c", script], cwd=tmp_path, env=environment) == 0


def test_a_name_stands_for_one_class():
    names = Counter(
        node.name
        for module, path in MODULES.items()
        # The public classes wrap the model's, under the names that users know.
        if part(module) != "api"
        for node in ast.parse(path.read_text(encoding="utf-8")).body
        if isinstance(node, ast.ClassDef)
    )
    assert [name for name, count in names.items() if count > 1] == []
