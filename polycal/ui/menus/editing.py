"""Commands that change people, relationships and the group's settings."""

import sys
from collections.abc import Callable
from functools import partial

from polycal.language import tr
from polycal.ui import dialogs
from polycal.ui.actions.all import Actions
from polycal.ui.context import Context
from polycal.ui.look.text import button_text
from polycal.ui.menus.command import Command, Key, Popup, Section, Table
from polycal.ui.state.agenda import Kind

# A Mac's delete key is Backspace. The menu shows the first, and a text field keeps both for itself.
_REMOVE_KEYS = ("Backspace", "Del") if sys.platform == "darwin" else ("Del", "Backspace")


def table(context: Context, actions: Actions) -> Table:
    session, window = context.session, context.window
    editing, meetups = actions.editing, actions.meetups

    def step(text: str, label: Callable[[], str | None], direction: int, keys: Key) -> Command:
        return Command(
            lambda: f"{text} {button_text(label() or '')}".strip(),
            partial(session.step, direction),
            keys,
            label,
        )

    def selected() -> object:
        return session.selection.people or session.selection.keys

    return {
        Section.UNDO: {
            "undo": step(tr("&Undo"), lambda: session.versions.undo_label, -1, Key.Undo),
            "redo": step(tr("&Redo"), lambda: session.versions.redo_label, 1, Key.Redo),
        },
        Section.ADD: {
            "add_person": Command(
                tr("Add Pers&on…"),
                lambda: dialogs.PersonDialog(session, window).open(),
                "Ctrl+Shift+P",
            ),
            "add_people": Command(
                tr("Add &Several People…"),
                lambda: dialogs.AddPeopleDialog(session, window).open(),
                "Ctrl+Shift+N",
            ),
            "add_relationship": Command(
                tr("&Add Relationship…"),
                editing.add_relationship,
                "Ctrl+R",
                popup=Popup.PEOPLE,
                in_popup=lambda: bool(session.selection.people),
            ),
            "add_rhythm": Command(
                tr("A&dd Another Rhythm…"),
                editing.add_rhythm,
                "",
                lambda: len(editing.selected_relationships()) == 1,
                popup=Popup.PEOPLE,
                in_popup=lambda: bool(session.selection.keys) and not meetups.kind,
            ),
            "connect": Command(
                tr("Co&nnect People…"),
                lambda: dialogs.ConnectPeopleDialog(session, window).open(),
                "Ctrl+Shift+R",
                lambda: len(session.group.people) > 1,
            ),
        },
        Section.SELECTION: {
            "edit": Command(
                lambda: tr("&Move or Change Meetup…") if meetups.kind else tr("&Edit…"),
                editing.edit_selection,
                "F2",
                lambda: selected() and (meetups.can_change or not meetups.kind),
                popup=Popup.ITEM,
            ),
            "edit_relationships": Command(
                lambda: (
                    tr("Edit Re&lationship…") if meetups.kind else tr("Edit Their Re&lationships…")
                ),
                editing.edit_relationships,
                "",
                lambda: (
                    (meetups.kind or session.selection.people) and editing.selected_relationships()
                ),
                popup=Popup.PEOPLE,
            ),
            "remove": Command(
                lambda: tr("Remo&ve Meetup") if meetups.kind else tr("Remo&ve"),
                editing.remove_selection,
                _REMOVE_KEYS,
                lambda: selected() and (meetups.one_off or meetups.kind in (None, Kind.UNPLANNED)),
                popup=Popup.REMOVE,
            ),
            "select_all": Command(
                tr("Select All Relations&hips"),
                editing.select_all_relationships,
                "Ctrl+Shift+A",
                lambda: session.group.relationships,
            ),
        },
        Section.SETTINGS: {
            "settings": Command(tr("Group Se&ttings…"), editing.edit_settings, "Ctrl+,"),
        },
    }
