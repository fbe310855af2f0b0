"""The launcher's commands: run polycal, test it, lint it, and bundle it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from launcher import SetupError, say, system_libraries
from launcher.environment import Environment

CHECKOUT = Path(__file__).resolve().parents[2]
_WITHOUT_QT = {"plan", "export", "people", "sync", "-h", "--help", "--version"}
_INTERRUPTED = 130


def main(arguments: list[str]) -> int:
    environment = Environment(CHECKOUT)
    try:
        if arguments[:1] == ["test"]:
            return _test(environment, arguments[1:])
        if arguments == ["lint"]:
            return _lint(environment)
        if arguments[:1] == ["bundle"]:
            return _bundle(environment, arguments[1:])
        return _polycal(environment, arguments)
    except SetupError as error:
        say(str(error))
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED


def _polycal(environment: Environment, arguments: list[str]) -> int:
    first = arguments[0] if arguments else ""
    if first == "self-test":
        system_libraries.provide(system_libraries.OFFSCREEN)
    elif first not in _WITHOUT_QT:
        system_libraries.provide(system_libraries.for_window(os.environ))
    environment.prepare()
    command = environment.command("polycal", *arguments)
    if sys.platform != "win32":
        # Signals and the exit status then pass straight between the shell and polycal.
        os.execv(command[0], command)
    return subprocess.call(command)


def _test(environment: Environment, arguments: list[str]) -> int:
    real_window = system_libraries.X11 if shutil.which("Xvfb") else ()
    system_libraries.provide(system_libraries.OFFSCREEN + real_window)
    environment.prepare("test")
    workers = ["--numprocesses=auto", "--maxprocesses=4"]
    return subprocess.call(environment.command("pytest", *workers, *arguments), cwd=CHECKOUT)


def _lint(environment: Environment) -> int:
    environment.prepare("test", "lint")
    checks = (
        ["ruff", "check", "."],
        ["ruff", "format", "--check", "."],
        ["mypy"],
        # A cache of its own, or each of the two runs would throw the other's away.
        ["mypy", "--platform=win32", "--cache-dir=.mypy_cache/win32"],
    )
    return max(subprocess.call(environment.command(*check), cwd=CHECKOUT) for check in checks)


def _bundle(environment: Environment, arguments: list[str]) -> int:
    # PyInstaller loads Qt to look into it, and the bundle takes some of these libraries along.
    system_libraries.provide(system_libraries.OFFSCREEN + system_libraries.X11)
    environment.prepare("bundle")
    spec = CHECKOUT / "packaging" / "bundle" / "polycal.spec"
    return subprocess.call(environment.command("PyInstaller", "--noconfirm", *arguments, str(spec)))
