import os
import shutil
import subprocess
import sys
from importlib import import_module
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage

from polycal import __version__
from polycal.resources import RESOURCES

APP_ID = "org.polycal.polycal"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="for Linux desktops")


@pytest.fixture
def installed(packaging_folder, tmp_path):
    """The data folder after installing from something laid out like the bundle."""
    desktop = tmp_path / "my $apps" / "_internal" / "desktop"
    shutil.copytree(packaging_folder / "linux", desktop)
    shutil.copy(RESOURCES / "icon.svg", desktop)
    variables = os.environ | {"XDG_DATA_HOME": str(tmp_path / "data")}
    script = desktop / "install-desktop-entry.sh"
    subprocess.run(["sh", script], env=variables, check=True, capture_output=True)
    return tmp_path / "data"


@on_linux
def test_the_menu_entry_starts_the_bundle_where_it_lies(installed, tmp_path):
    entry = (installed / "applications" / f"{APP_ID}.desktop").read_text("utf-8").splitlines()
    assert rf'Exec="{tmp_path}/my \\$apps/polycal" %f' in entry
    assert (installed / "icons/hicolor/scalable/apps" / f"{APP_ID}.svg").is_file()
    mime = ElementTree.parse(installed / "mime" / "packages" / f"{APP_ID}.xml")
    assert f"MimeType={mime.find('{*}mime-type').get('type')};" in entry


@on_linux
@pytest.mark.parametrize(
    ("command", "file"),
    [
        (["desktop-file-validate"], f"applications/{APP_ID}.desktop"),
        (["appstreamcli", "validate", "--no-net"], f"metainfo/{APP_ID}.metainfo.xml"),
    ],
)
def test_the_standard_validators_find_no_error(installed, command, file):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    result = subprocess.run([*command, installed / file], capture_output=True, encoding="locale")
    # Newer AppStream versions warn that there is no home page, and the project has none.
    assert result.returncode == 0 or (
        "url-homepage" in result.stdout and "E: " not in result.stdout
    )


def test_the_newest_release_is_this_version(packaging_folder):
    metainfo = ElementTree.parse(packaging_folder / "linux" / f"{APP_ID}.metainfo.xml")
    assert metainfo.find("releases/release").get("version") == __version__


@pytest.mark.parametrize(("name", "pixels"), [("icon.ico", 256), ("icon.icns", 512)])
def test_the_icon_is_drawn_for_windows_and_macos(qapp, packaging_folder, tmp_path, name, pixels):
    path = import_module("bundle.icons").render(RESOURCES / "icon.svg", tmp_path / name)
    image = QImage(str(path))
    assert image.width() == pixels
    assert (image.pixelColor(0, 0).alpha(), image.pixelColor(99, 99).alpha()) == (0, 255)
