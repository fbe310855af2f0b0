"""`polycal [FILE]`: open the window."""

import gc
import os
import sys
from argparse import Namespace

from polycal.errors import PolycalError


def run(options: Namespace) -> int:
    needs_display = sys.platform not in ("win32", "darwin")
    displays = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if needs_display and not any(os.environ.get(name) for name in displays):
        raise PolycalError(
            "There is no display to open the window on. "
            "To plan without one, use `polycal plan FILE` (see `polycal plan --help`)."
        )
    # Starting up makes much that stays and little garbage; the window then does its own collecting.
    gc.disable()
    try:
        from polycal.ui.app import run_window
    except ImportError as error:
        raise missing_qt(error) from None
    return run_window(options.file)


def missing_qt(error: ImportError) -> PolycalError:
    return PolycalError(
        f"Qt could not be loaded ({error}). `python3 packaging/launch.py` in polycal's source "
        "installs the system libraries that it needs; `polycal plan` works without them."
    )
