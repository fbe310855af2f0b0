"""Runs the real launcher on a tiny project whose one dependency is a wheel on disk."""

import os
import shutil
import subprocess
import sys
import zipfile
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import pytest

MAIN = """
import os, sys, greeting
print(greeting.VERSION, os.path.basename(os.getcwd()), sys.argv[1:])
sys.exit(7)
"""
# Installing pip takes longer than all the rest, so the environments borrow a copy of this one.
WITHOUT_PIP = """
import sys
if "venv" in sys.orig_argv:
    import venv
    venv.EnvBuilder._setup_pip = lambda *_: None
"""


class Checkout:
    def __init__(self, folder, packaging_folder):
        self.root, self.wheels = folder / "my chéckout", folder / "wheels"
        shutil.copytree(packaging_folder, self.root / "packaging")
        (self.root / "polycal").mkdir()
        (self.root / "polycal" / "__main__.py").write_text(MAIN, "utf-8")
        self.wheels.mkdir()
        self.lent = folder / "lent"
        shutil.copytree(Path(find_spec("pip").origin).parent, self.lent / "pip")
        (self.lent / "sitecustomize.py").write_text(WITHOUT_PIP, "utf-8")

    def require(self, version, available=True, whole=True):
        project = f'[project]\ndependencies = ["greeting=={version}"]\noptional-dependencies = {{}}'
        (self.root / "pyproject.toml").write_text(project, "utf-8")
        if not available:
            return
        with zipfile.ZipFile(self.wheels / f"greeting-{version}-py3-none-any.whl", "w") as wheel:
            about = f"greeting-{version}.dist-info"
            metadata = f"Metadata-Version: 2.1\nName: greeting\nVersion: {version}\n"
            wheel.writestr(f"{about}/METADATA", metadata)
            wheel.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
            if whole:
                wheel.writestr("greeting.py", f"VERSION = {version}")
                wheel.writestr(f"{about}/RECORD", "greeting.py,,\n")

    def launch(self, *arguments, pretend=""):
        script = str(self.root / "packaging" / "launch.py")
        start = [script]
        if pretend:
            run = f"runpy.run_path({script!r}, run_name='__main__')"
            find = f"sys.path.insert(0, {str(self.root / 'packaging')!r})"
            start = ["-c", f"import runpy, sys; {find}; {pretend}; {run}"]
        return subprocess.run(
            [sys.executable, *start, *arguments],
            cwd=self.wheels,
            env=os.environ
            | {
                "PYTHONPATH": str(self.lent),
                "PIP_NO_INDEX": "1",
                "PIP_FIND_LINKS": self.wheels.as_uri(),
                "LOCALAPPDATA": str(self.root.parent),
            },
            capture_output=True,
            encoding="locale",
            check=False,
        )


@pytest.fixture
def checkout(tmp_path, packaging_folder):
    return Checkout(tmp_path, packaging_folder)


def test_it_installs_once_follows_changes_and_recovers(checkout):
    checkout.require(1)
    first = checkout.launch("plan", "a b.csv")
    assert (first.returncode, first.stdout) == (7, "1 wheels ['plan', 'a b.csv']\n"), first.stderr
    assert "Setting polycal up" in first.stderr
    assert checkout.launch("plan").stderr == ""

    checkout.require(2, available=False)
    failed = checkout.launch("plan")
    assert (failed.returncode, failed.stdout) == (1, "")
    assert "could not be installed" in failed.stderr
    checkout.require(1)
    assert checkout.launch("plan").stderr == ""

    checkout.require(2, whole=False)
    assert checkout.launch("plan").returncode == 1
    # pip takes a half-installed package for a whole one, so only starting over repairs it.
    checkout.require(2)
    assert checkout.launch("plan").stdout == "2 wheels ['plan']\n"


@pytest.mark.parametrize(
    ("pretend", "advice"),
    [
        ("sys.version_info = (3, 10, 9)", "needs Python 3.11 or newer"),
        ("sys.modules['ensurepip'] = None", "-venv"),
    ],
)
def test_a_python_that_will_not_do_gets_advice(checkout, pretend, advice):
    checkout.require(1)
    result = checkout.launch("plan", pretend=pretend)
    assert result.returncode == 1
    assert advice in result.stderr
    assert "Traceback" not in result.stderr


@pytest.mark.parametrize("obstacle", [None, "access list", "long path"])
def test_it_sets_up_elsewhere_if_windows_would_refuse_the_checkout(
    packaging_folder, tmp_path, monkeypatch, obstacle
):
    def deny(*_):
        raise PermissionError

    environment = import_module("launcher.environment")
    monkeypatch.chdir(tmp_path)
    checkout = Path("x" * (95 if obstacle == "long path" else 5))
    checkout.mkdir()
    with monkeypatch.context() as patch:
        patch.setenv("LOCALAPPDATA", "local")
        patch.setattr(sys, "platform", "win32")
        if obstacle == "access list":
            patch.setattr(Path, "touch", deny)
        python = environment.Environment(checkout).command("polycal")[0]
    assert Path(python).parts[0] == ("local" if obstacle else checkout.name)
