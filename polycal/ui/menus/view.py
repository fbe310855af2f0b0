"""Commands that change what is shown and how, and the help."""

from functools import partial

from PySide6.QtWidgets import QWidget

from polycal.language import tr
from polycal.ui import dialogs
from polycal.ui.actions.all import Actions
from polycal.ui.context import Context
from polycal.ui.menus.command import Command, Key, Popup, Section, Table
from polycal.ui.panels.header import view_names
from polycal.ui.workspace import Workspace


def table(context: Context, actions: Actions, workspace: Workspace) -> Table:
    session, window, viewing = context.session, context.window, actions.viewing
    appearances = {"": tr("&Follow the System"), "light": tr("&Light"), "dark": tr("&Dark")}

    def view(number: int, name: str, caption: str) -> Command:
        show = partial(workspace.show_view, name)
        return Command(caption, show, f"Ctrl+{number}", checked=lambda: workspace.view_name == name)

    def turn(week: str, month: str, pages: int, keys: str) -> Command:
        return Command(
            lambda: week if workspace.view_name == "week" else month,
            partial(workspace.turn, pages),
            keys,
        )

    def appearance(name: str, caption: str) -> Command:
        choose = partial(viewing.set_appearance, name)
        return Command(caption, choose, checked=lambda: viewing.appearance == name)

    def panel(caption: str, widget: QWidget, keys: str) -> Command:
        return Command(
            caption,
            lambda: widget.setVisible(widget.isHidden()),
            keys,
            checked=lambda: not widget.isHidden(),
        )

    return {
        Section.VIEWS: {
            name: view(at, name, text) for at, (name, text) in enumerate(view_names().items(), 1)
        },
        Section.TURN: {
            "today": Command(tr("&Today"), lambda: session.set_day(session.today), "Ctrl+T"),
            "previous": turn(tr("&Previous Week"), tr("&Previous Month"), -1, "Alt+Left"),
            "next": turn(tr("Ne&xt Week"), tr("Ne&xt Month"), 1, "Alt+Right"),
        },
        Section.FOCUS: {
            "focus": Command(
                lambda: (
                    tr("Show &Everyone") if viewing.next_focus is None else tr("Show &Only Them")
                ),
                lambda: session.set_focus(viewing.next_focus),
                "Ctrl+Shift+F",
                lambda: session.focus or viewing.next_focus,
                popup=Popup.PEOPLE,
            ),
            "find": Command(tr("&Find a Relationship"), workspace.gauges.start_search, Key.Find),
        },
        Section.PANELS: {
            "people_panel": panel(tr("Peop&le"), workspace.people_panel, "F9"),
            "gauge_panel": panel(tr("&Gauges"), workspace.gauges, "Shift+F9"),
        },
        Section.APPEARANCE: {
            f"appearance_{name}": appearance(name, text) for name, text in appearances.items()
        },
        Section.HELP: {
            "help": Command(tr("polycal &Help"), lambda: dialogs.HelpDialog(window).open(), "F1"),
            "about": Command(tr("&About polycal"), lambda: dialogs.AboutDialog(window).open()),
        },
    }
