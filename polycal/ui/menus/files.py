"""Commands for documents."""

from functools import partial

from polycal.language import tr
from polycal.ui.actions.all import Actions
from polycal.ui.context import Context
from polycal.ui.menus.command import Command, Key, Section, Table
from polycal.ui.panels.welcome import sample_captions


def table(context: Context, actions: Actions) -> Table:
    files, saving = actions.files, actions.saving
    return {
        Section.OPEN: {
            "new": Command(tr("&New Group"), files.new, Key.New),
            "open": Command(tr("&Open…"), actions.imports.open_any, Key.Open),
        },
        Section.SAMPLES: {
            f"sample_{name}": Command(caption, partial(files.open_sample, name))
            for name, (caption, _) in sample_captions().items()
        },
        Section.SAVE: {
            "save": Command(tr("&Save"), saving.save, Key.Save),
            "save_as": Command(tr("Save &As…"), saving.save_as, "Ctrl+Shift+S"),
            "replace_original": Command(
                tr("Replace the Ori&ginal…"),
                saving.replace_original,
                applies=lambda: context.session.group.original,
            ),
        },
        Section.QUIT: {"quit": Command(tr("&Quit"), context.window.close, "Ctrl+Q")},
    }
