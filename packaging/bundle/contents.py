"""Decides which of the files that PyInstaller finds go into the bundle."""

import re
import subprocess
import sys
from pathlib import Path, PurePath

from launcher.system_libraries import X11

# PyInstaller's record of a file: its place in the bundle, its source, and its kind.
Entry = tuple[str, str, str]

UNUSED_MODULES = [
    *(f"PySide6.Qt{name}" for name in ("DBus", "Network", "OpenGL", "Qml", "Quick", "Test", "Xml")),
    # Optional imports of networkx, icalendar and highspy, should they be installed.
    "highspy_extras",
    *("hypothesis", "matplotlib", "pandas", "pytest", "pytz", "scipy", "setuptools", "yaml"),
    *("numpy.f2py", "numpy.fft", "numpy.polynomial", "numpy.testing"),
    # Optional imports of dnspython, truststore and urllib3.
    *("aioquic", "anyio", "h2", "httpcore", "httpx", "idna", "requests", "trio", "wmi"),
    *("OpenSSL", "brotli", "brotlicffi", "socks"),
    *("curses", "readline", "sqlite3", "tkinter"),
]
_QT_PLUGINS = re.compile(
    r"iconengines/|imageformats/(lib)?qsvg|printsupport/|styles/|wayland-(decoration|shell)"
    r"|platforms/(lib)?q(xcb|wayland|windows|cocoa|offscreen)"
    r"|platforminputcontexts/lib(compose|ibus)|platformthemes/libqxdgdesktopportal"
)
# Desktops often lack these small helpers of Qt's X11 plugin. The rest of X11 is the system's.
_X11_HELPERS = {need.name for need in X11 if need.arch.startswith("xcb-util")}
# Python's own, whose file names differ from one distribution to the next.
_PYTHON_LIBRARIES = re.compile(r"lib(python|bz2|ffi|lzma|mpdec|expat|uuid|ssl|crypto)")


def pruned(binaries: list[Entry], datas: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    """Without unused Qt plugins and translations, and the libraries that only they needed."""
    binaries = [entry for entry in binaries if _is_wanted(entry)]
    datas = [entry for entry in datas if _is_wanted(entry)]
    if sys.platform != "linux":
        return binaries, datas
    # The links would put this Qt on the library path of programs that polycal opens, such as a
    # file manager. The wheels' libraries find one another without them.
    return _needed_on_linux(binaries), [entry for entry in datas if entry[2] != "SYMLINK"]


def _is_wanted(entry: Entry) -> bool:
    place = PurePath(entry[0]).as_posix()
    if not place.startswith("PySide6/"):
        return True
    _, is_plugin, plugin = place.partition("/plugins/")
    if is_plugin:
        return bool(_QT_PLUGINS.match(plugin))
    return "/translations/" not in place and "opengl32sw" not in place


def _needed_on_linux(binaries: list[Entry]) -> list[Entry]:
    """Graphics, font and desktop libraries stay out: the user's must match the user's system."""
    from PyInstaller.depend.bindepend import get_imports

    def is_root(entry: Entry) -> bool:
        place, _, kind = entry
        return kind == "EXTENSION" or "/plugins/" in place or place.startswith("libpython")

    sources = [entry[1] for entry in binaries if is_root(entry)]
    # ldd lists indirect needs too, so one round is enough.
    needed = {name for source in sources for name, _ in get_imports(source)}

    def is_kept(entry: Entry) -> bool:
        name = PurePath(entry[0]).name
        ours = not is_from_system(Path(entry[1])) or name in _X11_HELPERS
        return is_root(entry) or (name in needed and (ours or bool(_PYTHON_LIBRARIES.match(name))))

    return [entry for entry in binaries if is_kept(entry)]


def is_from_system(source: Path) -> bool:
    return source.as_posix().startswith(("/lib", "/usr/lib")) and "-packages" not in str(source)


def stripped(binaries: list[Entry], work: Path) -> list[Entry]:
    """Drop the symbols of Python and ICU. Stripping breaks numpy's libraries."""
    result = []
    for place, source, kind in binaries:
        if re.search(r"^libpython|lib-dynload|libicu(uc|i18n)", place):
            copy = str(work / PurePath(place).name)
            subprocess.run(["strip", "--strip-unneeded", "-o", copy, source], check=True)
            result.append((place, copy, kind))
        else:
            result.append((place, source, kind))
    return result
