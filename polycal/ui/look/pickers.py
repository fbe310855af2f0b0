"""Asking for a file to open, or where one should go."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from polycal.language import tr
from polycal.ui.look.widgets import ask


def choose_open_path(
    parent: QWidget, title: str, folder: Path, kind: str, patterns: str
) -> Path | None:
    filters = f"{kind} ({patterns});;{tr('All files')} (*)"
    name, _ = QFileDialog.getOpenFileName(parent, title, str(folder), filters)
    return Path(name) if name else None


def choose_save_path(parent: QWidget, title: str, suggestion: Path, kind: str) -> Path | None:
    """The path ends as `suggestion` does, also if the user left that out."""
    ending = suggestion.suffix
    name, _ = QFileDialog.getSaveFileName(parent, title, str(suggestion), f"{kind} (*{ending})")
    if not name or name.lower().endswith(ending):
        return Path(name) if name else None
    # The dialog asked about replacing the name as typed, not this one.
    path = Path(name + ending)
    question = tr("{file} already exists. Replace it?").format(file=path.name)
    if path.exists() and ask(parent, title, question, tr("Replace"), tr("Cancel")):
        return None
    return path
