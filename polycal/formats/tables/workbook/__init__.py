"""Workbooks: .xlsx, .xlsb, .xls and .ods, read by python-calamine in a process of its own.

That library allocates a sheet's whole rectangle, and ends the process if it cannot. A file of a few
kilobytes with one far cell can ask for gigabytes, so it must not run in polycal's own.
"""

import json
import re
import subprocess
import sys
from typing import Any

from polycal.errors import PolycalError
from polycal.formats.doubts import Doubts
from polycal.formats.tables.grid import MAX_CELLS, MAX_ROWS, Grid, Row, tidied
from polycal.formats.tables.workbook import child
from polycal.language import tr

_SECONDS = 10
# A virus scanner may hold up a new process, which is no fault of the workbook's.
_SECONDS_TO_START = 60
_MOST_ATTEMPTS = 3


def read_sheets(data: bytes, doubts: Doubts) -> list[Grid]:
    try:
        return [_grid(*sheet) for sheet in _sheets(data)]
    except PolycalError as error:
        raise doubts.refusal(error) from None


def _sheets(data: bytes) -> list[Any]:
    """A sheet that exhausts the reader's memory is left out of the next attempt."""
    skipped: list[str] = []
    for _ in range(_MOST_ATTEMPTS):
        code, output, progress = _run(data, skipped)
        if code == 0 and output.endswith((b"]", b'"')):
            found = json.loads(output)
            if isinstance(found, list):
                return found
            if found != "large":
                raise PolycalError(_problem(found))
        elif not re.search(f"{child.OUT_OF_MEMORY}|MemoryError", progress):
            said = [line for line in progress.splitlines() if not _is_progress(line)]
            stopped = tr(
                "The program that reads workbooks stopped unexpectedly ({cause}). {advice}"
            )
            cause = said[-1][:200] if said else tr("exit code {n}").format(n=code)
            raise PolycalError(stopped.format(cause=cause, advice=_advice()))
        begun = re.findall(rf"{child.READING}(\d+)", progress)
        if not begun:
            break
        skipped.append(begun[-1])
    raise PolycalError(_problem("large"))


def _is_progress(line: str) -> bool:
    return not line.strip() or line.startswith((child.STARTED, child.READING))


def _run(data: bytes, skipped: list[str]) -> tuple[int, bytes, str]:
    # A bundle has no Python to run a file with, and knows this flag instead.
    arguments = [child.FLAG] if getattr(sys, "frozen", False) else ["-P", child.__file__]
    command = [sys.executable, *arguments, str(MAX_ROWS), str(MAX_CELLS), *skipped]
    for seconds in (_SECONDS, _SECONDS_TO_START):
        try:
            done = subprocess.run(
                command,
                input=data,
                capture_output=True,
                timeout=seconds,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                check=False,
            )
        except subprocess.TimeoutExpired as late:
            if child.STARTED.encode() in (late.stderr or b""):
                slow = tr(
                    "Reading the workbook took more than {n} seconds: "
                    "it is very large, or the computer is busy. {advice}"
                )
                raise PolycalError(slow.format(n=seconds, advice=_advice())) from None
        except OSError as error:
            failed = tr("The program that reads workbooks could not be started ({cause}). {advice}")
            raise PolycalError(failed.format(cause=error.strerror, advice=_advice())) from None
        else:
            return done.returncode, done.stdout, done.stderr.decode(errors="replace")
    silent = tr("The program that reads workbooks did not start within {n} seconds. {advice}")
    raise PolycalError(silent.format(n=_SECONDS_TO_START, advice=_advice()))


def _advice() -> str:
    return tr("Try again, or save the sheet as CSV.")


def _grid(name: str, is_hidden: bool, is_too_large: bool, rows: list[Any]) -> Grid:
    unsaved = tuple(
        (number, at)
        for number, cells, _ in rows
        if child.UNSAVED in cells
        for at, cell in enumerate(cells)
        if cell == child.UNSAVED
    )
    filled = list(filter(None, map(_row, rows)))
    return Grid(filled, name, is_hidden, is_too_large=is_too_large, unsaved=unsaved)


def _row(found: tuple[int, list[str], list[tuple[int, int]]]) -> Row | None:
    number, cells, merged = found
    cells = ["" if cell == child.UNSAVED else cell and tidied(cell) for cell in cells]
    spans = tuple(range(first, last + 1) for first, last in merged)
    return Row(number, cells, spans) if any(cells) else None


def _problem(kind: str) -> str:
    return {
        "protected": tr("The workbook is protected by a password. Save a copy without one."),
        "damaged": tr(
            "This is not a workbook that can be read: it is damaged, protected, or of another "
            "kind. Save the sheet as .xlsx or CSV."
        ),
        "large": tr(
            "The workbook is too large, or has a stray cell far from its table. "
            "Copy the table to a new workbook, or save its sheet as CSV."
        ),
        "missing": tr("Workbooks need the package python-calamine, which is not installed."),
    }[kind]
