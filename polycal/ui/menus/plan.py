"""Commands that steer the search for a plan, and report on it."""

from polycal.language import tr
from polycal.scheduling.problem import Method
from polycal.ui.actions.all import Actions
from polycal.ui.context import Context
from polycal.ui.menus.command import Command, Section, Table


def table(context: Context, actions: Actions) -> Table:
    session, planner, planning = context.session, context.planner, actions.planning

    def has_relationships() -> object:
        return session.group.relationships

    def is_bare() -> bool:
        return session.group.options.method is Method.DEADLINE

    return {
        Section.SEARCH: {
            "harder": Command(
                tr("Try &Harder"),
                planner.try_harder,
                "",
                lambda: has_relationships() and not is_bare(),
            ),
            "afresh": Command(
                tr("&Re-plan from Scratch"), planner.start_afresh, "", has_relationships
            ),
            "stop": Command(
                tr("&Stop Improving"), planner.stop, "Ctrl+.", lambda: planner.searching
            ),
            "deadline": Command(
                tr("Deadline-Driven &Only"), planning.toggle_method, checked=is_bare
            ),
        },
        Section.REPORTS: {
            "changes": Command(tr("&What Changed…"), planning.show_changes, "", has_relationships),
            "details": Command(tr("&Details…"), planning.show_details, "", has_relationships),
        },
    }
