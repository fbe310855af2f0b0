"""The launcher's own virtual environment, which runs polycal straight from the checkout."""

import json
import os
import subprocess
import sys
import sysconfig
import tomllib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path

from launcher import SetupError, say

_FOLDER = ".launcher"
# Windows refuses a path of 260 characters, and PySide6's files lie up to 150 below the folder.
_LONGEST_WINDOWS_HOME = 100


class Environment:
    def __init__(self, checkout: Path) -> None:
        self._checkout = checkout
        self._home = _writable_home(checkout)
        self._venv = self._home / "venv"
        # Absent while pip is at work, so an interrupted install is never taken for a whole one.
        self._receipt = self._home / "installed.json"
        self._built_for = [sys.version, os.path.realpath(sys.base_prefix), str(checkout)]

    @property
    def _python(self) -> Path:
        return self._venv / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")

    def command(self, module: str, *arguments: str) -> list[str]:
        # -P: files in the user's folder must not stand in for modules.
        return [str(self._python), "-P", "-m", module, *arguments]

    def prepare(self, *extras: str) -> None:
        """Install whatever pyproject.toml asks for that has not been installed yet."""
        project = tomllib.loads((self._checkout / "pyproject.toml").read_text("utf-8"))["project"]
        wanted = set(project["dependencies"])
        wanted.update(*(project["optional-dependencies"][extra] for extra in extras))
        if (installed := self._installed()) is not None and wanted <= installed:
            return
        try:
            self._home.mkdir(parents=True, exist_ok=True)
            with _one_at_a_time(self._home / "lock"):
                self._install(wanted, project["optional-dependencies"].values())
        except OSError as error:
            raise SetupError(f"polycal could not be set up in {self._home}: {error}") from error

    def _installed(self) -> set[str] | None:
        """None if the environment is missing or unfinished, or was made for another Python."""
        with suppress(OSError, ValueError, LookupError, TypeError):
            receipt = json.loads(self._receipt.read_text("utf-8"))
            if receipt["built_for"] == self._built_for and self._python.exists():
                return set(receipt["requirements"])
        return None

    def _install(self, wanted: set[str], optional: Iterable[list[str]]) -> None:
        # Asked again, because another launcher may have done the work while this one waited.
        installed = self._installed()
        if installed is not None and wanted <= installed:
            return
        say(f"Setting polycal up in {self._home}. The first time, this takes a minute or two.")
        # Extras from earlier stay in the request, so that pip keeps them compatible.
        requirements = sorted(wanted | ((installed or set()) & set().union(*optional)))
        if installed is not None:
            # Being offline must not cost an environment that works.
            self._pip_install("--dry-run", "--quiet", *requirements)
        self._receipt.unlink(missing_ok=True)
        if installed is None:
            self._create()
        self._pip_install(*requirements)
        receipt = {"built_for": self._built_for, "requirements": requirements}
        self._receipt.write_text(json.dumps(receipt), "utf-8")

    def _pip_install(self, *arguments: str) -> None:
        install = self.command("pip", "install", "--disable-pip-version-check", "--prefer-binary")
        if subprocess.call([*install, *arguments], stdout=sys.stderr, cwd=self._home):
            raise SetupError(
                "polycal's libraries could not be installed; the reason is above. "
                "Check the internet connection and the free disk space, then start again."
            )

    def _create(self) -> None:
        if not (find_spec("venv") and find_spec("ensurepip")):
            raise SetupError(
                "This Python cannot make virtual environments. On Debian and Ubuntu, run\n"
                f"    sudo apt-get install python3.{sys.version_info.minor}-venv\n"
                "Elsewhere, install Python from https://www.python.org/downloads/. "
                "Then start again."
            )
        create = [sys.executable, "-m", "venv", "--clear", str(self._venv)]
        if subprocess.call(create, stdout=sys.stderr):
            raise SetupError("Python could not make a virtual environment; the reason is above.")
        packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(self._venv)}))
        # Spelt in ASCII, because Python reads a .pth file in the locale's encoding.
        line = f"import sys; sys.path.append({str(self._checkout)!a})\n"
        (packages / "polycal-checkout.pth").write_text(line, "ascii")


def _writable_home(checkout: Path) -> Path:
    home = checkout / _FOLDER
    if _has_room_for_long_names(home) and _is_writable(home):
        return home
    cache = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME")
    which = sha256(os.fsencode(checkout)).hexdigest()[:12]
    return Path(cache or Path.home() / ".cache") / "polycal" / f"launcher-{which}"


def _has_room_for_long_names(home: Path) -> bool:
    return sys.platform != "win32" or len(str(home)) <= _LONGEST_WINDOWS_HOME


def _is_writable(folder: Path) -> bool:
    """By trying, since `os.access` takes no notice of Windows' access lists."""
    probe = folder / f"probe-{os.getpid()}"
    try:
        folder.mkdir(exist_ok=True)
        probe.touch()
        probe.unlink()
    except OSError:
        return False
    return True


@contextmanager
def _one_at_a_time(path: Path) -> Iterator[None]:
    """The system releases the lock when its process dies, so none is ever left behind."""
    with path.open("wb") as file:
        if sys.platform == "win32":
            import msvcrt

            try:
                msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            except OSError:
                raise SetupError("polycal is being set up in another window.") from None
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX)
        yield
