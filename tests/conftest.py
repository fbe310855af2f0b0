import gc
import os
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ["QT_QPA_PLATFORM"] = "offscreen"
if sys.platform == "win32":
    # Offscreen, Qt does not ask Windows for its fonts, and would draw and measure no text.
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))
# No test may reach the real keyring, or find a real password.
os.environ["PYTHON_KEYRING_BACKEND"] = "keyring.backends.fail.Keyring"
os.environ.pop("POLYCAL_PASSWORD", None)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_finish():
    # All that was imported lives to the end, and each full collection would walk through it.
    gc.freeze()


@pytest.fixture(scope="session")
def homes(tmp_path_factory):
    # Apart from pytest's numbered folders, each of which lists all those before it.
    return tmp_path_factory.mktemp("homes")


@pytest.fixture(autouse=True)
def private_home(homes, monkeypatch):
    """Settings, recovery files and logs go to a folder of the test's own."""
    home = Path(tempfile.mkdtemp(dir=homes))
    monkeypatch.setenv("POLYCAL_HOME", str(home))
    return home


@pytest.fixture(scope="session")
def qapp(qapp):
    from PySide6.QtCore import QLocale
    from PySide6.QtGui import QFont

    from polycal.ui.look import theme

    QLocale.setDefault(QLocale("en_GB"))
    if sys.platform == "win32":
        qapp.setFont(QFont("Arial", 9))
    theme.apply(theme.LIGHT)
    return qapp
