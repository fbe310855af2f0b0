"""What several commands need."""

import io
import sys
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import TextIO

from polycal.errors import PolycalError
from polycal.formats.document import DamagedDocument, Document, usable_backup
from polycal.formats.document.copies import copy_notice, open_group
from polycal.formats.storage import same_file
from polycal.group.model.group import Group
from polycal.group.planning.rewinding import ahead_notice
from polycal.group.values.clock import today_in


def show(text: str, stream: TextIO | None = None) -> None:
    """Print. Into a file or pipe whose code page lacks some of the letters, print UTF-8."""
    stream = stream or sys.stdout
    try:
        text.encode(stream.encoding or "utf-8")
    except UnicodeEncodeError:
        if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    print(text, file=stream)


def warn(warnings: Iterable[str | None]) -> None:
    for warning in filter(None, warnings):
        show(f"polycal: {warning}", sys.stderr)


def open_document(path: Path, is_copy_news: bool = True) -> Document:
    try:
        document = open_group(path)
    except DamagedDocument as error:
        if backup := usable_backup(path):
            raise PolycalError(f"{error} The previous version is in {backup}.") from None
        raise
    warn(document.notices)
    if is_copy_news:
        warn_of_copy(document.group, path)
    return document


def warn_of_copy(group: Group, path: Path) -> None:
    if notice := copy_notice(group):
        remedy = "`polycal plan FILE --save FILE --replace-original` makes them follow this one."
        warn([f"{path}: {notice} {remedy}"])


def today_for(group: Group, given: date | None) -> date:
    """The date given, or else the group's own. Warns if the plan has been further than that."""
    today = given or today_in(group.options.timezone)
    if group.plan and (notice := ahead_notice(group, today)):
        remedy = "`polycal plan FILE --rewind --save FILE` goes back to today."
        ahead = f"Today is {today}, but the plan has moved on to {group.plan.start}."
        warn([f"{ahead} {notice} {remedy}"])
    return today


def protect_inputs(output: Path, inputs: Iterable[Path | None]) -> None:
    if any(path and same_file(output, path) for path in inputs):
        raise PolycalError(f"{output} is an input, and would be overwritten. Choose another name.")
