"""Gathers the licences of everything in the bundle into one file."""

import json
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib.metadata import distribution, packages_distributions
from pathlib import Path

from bundle.contents import is_from_system

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_Section = tuple[str, str]


def write(folder: Path, checkout: Path, names: Iterable[str], libraries: Iterable[Path]) -> Path:
    """`names` are the bundle's modules and files, and `libraries` the sources of its binaries."""
    own = [checkout / "THIRD-PARTY-NOTICES.md", checkout / "LICENSE"]
    texts = [*own, *sorted((checkout / "packaging" / "licences").iterdir())]
    sections = [(path.name, _read(path)) for path in texts]
    sections += [_python(), *_distributions(names), *_system_packages(libraries)]
    target = folder / "LICENCES.txt"
    rule = "=" * 80
    text = "".join(f"{rule}\n{title}\n{rule}\n\n{body}\n\n" for title, body in sections)
    target.write_text(text, "utf-8")
    return target


def _read(path: Path) -> str:
    return path.read_text("utf-8", "replace")


def _python() -> _Section:
    folder = sys.base_prefix if sys.platform == "win32" else sysconfig.get_path("stdlib")
    return f"Python {sys.version.split()[0]}", _read(Path(folder) / "LICENSE.txt")


def _distributions(names: Iterable[str]) -> Iterator[_Section]:
    owners = packages_distributions()
    packages = {re.split(r"[./\\]", name)[0] for name in names} - {"polycal"}
    for name in sorted({owner for package in packages for owner in owners.get(package, ())}):
        found = distribution(name)
        files = [
            file
            for file in found.files or ()
            if file.parts[0].endswith(".dist-info") and _LICENCE_FILE.search(str(file))
        ]
        texts = [_read(Path(file.locate())) for file in files]
        stated = found.metadata.get_all("License-Expression") or found.metadata.get_all("License")
        yield f"{name} {found.version}", "\n\n".join(texts or stated or ())
        for file in found.files or ():
            is_bill = "sboms" in file.parts and file.suffix == ".json"
            if is_bill and (parts := "\n".join(_parts(Path(file.locate())))):
                yield f"Compiled into {name}", parts


def _parts(bill_of_materials: Path) -> Iterator[str]:
    """From a CycloneDX file."""
    for part in json.loads(_read(bill_of_materials)).get("components", ()):
        licences = [each["expression"] for each in part.get("licenses", ()) if "expression" in each]
        if licences and part.get("scope") != "excluded":
            authors = f", by {part['author']}" if part.get("author") else ""
            yield f"{part['name']} {part.get('version', '')}{authors}: {', '.join(licences)}"


def _system_packages(libraries: Iterable[Path]) -> Iterator[_Section]:
    """Libraries taken from a Debian or Ubuntu build machine."""
    patterns = [f"*/{library.name}" for library in libraries if is_from_system(library)]
    if not (patterns and shutil.which("dpkg-query")):
        return
    search = ["dpkg-query", "--search", *patterns]
    lines = subprocess.run(
        search, capture_output=True, encoding="locale", check=False
    ).stdout.splitlines()
    for package in sorted({line.split(":")[0] for line in lines}):
        if (path := Path("/usr/share/doc", package, "copyright")).is_file():
            yield package, _read(path)
