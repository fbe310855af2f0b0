"""Asking where an export should go."""

from datetime import date
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from polycal.formats.ics.files import SUFFIX, file_stem
from polycal.group.model.group import Group
from polycal.group.values.export_log import Audience, KeptFolder
from polycal.language import tr
from polycal.ui.look.pickers import choose_save_path
from polycal.ui.look.widgets import ask
from polycal.ui.state.location import documents_folder


def ask_folder(dialog: QWidget, kept: KeptFolder | None) -> Path | None:
    """`kept` is the folder that the choice would take the place of."""
    start = kept.path if kept else str(documents_folder())
    chosen = QFileDialog.getExistingDirectory(dialog, tr("Choose a folder"), start)
    if chosen and kept and Path(chosen) != Path(kept.path):
        text = tr(
            "Only one folder can be kept current. Calendars that subscribe to files in "
            "{folder} will get no more changes."
        ).format(folder=kept.path)
        if ask(dialog, dialog.windowTitle(), text, tr("Use the new folder"), tr("Cancel")):
            return None
    return Path(chosen) if chosen else None


def ask_file(
    dialog: QWidget, group: Group, audience: Audience, top_up_on: date | None
) -> Path | None:
    """A top-up is dated, so that it replaces no file that is still to be imported."""
    stem = file_stem(group, audience.person_id) + (f" {top_up_on}" if top_up_on else "")
    suggestion = documents_folder() / (stem + SUFFIX)
    return choose_save_path(dialog, dialog.windowTitle(), suggestion, tr("Calendar files"))
