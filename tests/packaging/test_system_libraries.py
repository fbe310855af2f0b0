import os
import re
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest
from PySide6.QtCore import QLibraryInfo

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux lacks libraries")


@pytest.fixture
def libraries(packaging_folder):
    return import_module("launcher.system_libraries")


@pytest.fixture
def absent(libraries):
    return libraries.Need("libpolycal-absent.so.1", "libabsent1", "absent")


@pytest.fixture
def package_manager(tmp_path, monkeypatch):
    """Leaves on the PATH only a shell and a package manager that notes what it is asked."""
    (tmp_path / "sh").symlink_to(shutil.which("sh"))
    monkeypatch.setenv("PATH", str(tmp_path))

    def install(name):
        (tmp_path / name).write_text(f'#!/bin/sh\necho "$@" >> "{tmp_path}/asked"\n', "utf-8")
        (tmp_path / name).chmod(0o755)
        return tmp_path / "asked"

    return install


@pytest.mark.skipif(not shutil.which("readelf"), reason="needs binutils")
def test_the_list_covers_what_qt_links_against(libraries):
    folder = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.LibrariesPath))
    modules = ("Core", "DBus", "Gui", "Widgets", "Svg", "PrintSupport", "XcbQpa", "WaylandClient")
    files = [folder / f"libQt6{module}.so.6" for module in modules]
    listing = subprocess.check_output(["readelf", "--dynamic", *files], encoding="locale")
    linked = set(re.findall(r"\(NEEDED\).*\[(.+)\]", listing))
    everywhere = re.compile(r"ld-linux|lib(c|m|z|dl|rt|pthread|gcc_s|stdc\+\+)\.so")
    needed = {name for name in linked if not (everywhere.match(name) or (folder / name).exists())}
    listed = libraries.OFFSCREEN + libraries.X11 + libraries.WAYLAND
    assert "libxcb-cursor.so.0" in needed
    assert needed <= {need.name for need in listed}


@pytest.mark.parametrize(
    ("variables", "kinds"),
    [
        ({}, []),
        ({"DISPLAY": ":0"}, ["OFFSCREEN", "X11"]),
        ({"DISPLAY": ":0", "WAYLAND_DISPLAY": "wayland-0"}, ["OFFSCREEN", "WAYLAND"]),
        ({"DISPLAY": ":0", "QT_QPA_PLATFORM": "offscreen"}, ["OFFSCREEN"]),
    ],
)
def test_only_what_the_display_needs_is_asked_for(libraries, variables, kinds):
    expected = [need for kind in kinds for need in getattr(libraries, kind)]
    assert list(libraries.for_window(variables)) == expected


@pytest.mark.parametrize(
    ("manager", "ending"),
    [
        ("apt-get", "libabsent1"),
        ("pacman", "absent"),
        ("dnf", "libpolycal-absent.so.1()(64bit)"),
    ],
)
def test_without_rights_it_prints_one_command_that_works(
    libraries, absent, package_manager, monkeypatch, manager, ending
):
    asked = package_manager(manager)
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    with pytest.raises(libraries.SetupError) as error:
        libraries.provide([absent, libraries.Need("libc.so.6", "libc6", "glibc")])
    assert not asked.exists()
    command = str(error.value).splitlines()[-1].strip()
    subprocess.run(["sh", "-c", command.removeprefix("sudo ")], check=True)
    assert asked.read_text("utf-8").endswith(f" {ending}\n")
    assert "libc6" not in command


def test_root_installs_and_then_checks_again(libraries, absent, package_manager, monkeypatch):
    asked = package_manager("apt-get")
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    libraries.provide([libraries.Need("libc.so.6", "libc6", "glibc")])
    assert not asked.exists()
    with pytest.raises(libraries.SetupError, match="with this command"):
        libraries.provide([absent])
    assert asked.read_text("utf-8") == "update\ninstall -y --no-install-recommends libabsent1\n"


def test_an_unknown_distribution_is_told_the_libraries(libraries, absent, package_manager):
    with pytest.raises(libraries.SetupError, match=r"libpolycal-absent\.so\.1\.\nInstall them"):
        libraries.provide([absent])
