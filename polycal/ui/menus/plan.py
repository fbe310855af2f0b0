"""Commands for the selected meetup, for particular days, and for the search for a plan."""

from collections.abc import Callable

from polycal.language import tr
from polycal.scheduling.problem import Method
from polycal.ui.actions.all import Actions
from polycal.ui.context import Context
from polycal.ui.menus.command import Command, Popup, Section, Table
from polycal.ui.state.agenda import Kind


def table(context: Context, actions: Actions) -> Table:
    session, meetups = context.session, actions.meetups
    planner, planning = context.planner, actions.planning

    def when(*kinds: Kind) -> Callable[[], bool]:
        """For a meetup of the plan: a one-off needs no pin, and is removed instead of skipped."""
        return lambda: meetups.kind in kinds and not meetups.one_off

    def has_two_people() -> bool:
        return len(session.group.people) > 1

    def is_to_come() -> bool:
        return session.day >= session.today

    def has_relationships() -> object:
        return session.group.relationships

    def is_bare() -> bool:
        return session.group.options.method is Method.DEADLINE

    return {
        Section.MEETUP: {
            "find_time": Command(
                tr("&Find Another Time…"),
                meetups.find_another_time,
                "Ctrl+J",
                lambda: meetups.kind in (Kind.PLANNED, Kind.CONTRADICTED),
                popup=Popup.ITEM,
            ),
            "pin": Command(
                lambda: tr("Un&pin Meetup") if meetups.is_pinned else tr("&Pin Meetup"),
                meetups.toggle_pin,
                "Ctrl+K",
                when(Kind.PLANNED, Kind.CONTRADICTED),
                popup=Popup.ITEM,
            ),
            "skip": Command(
                lambda: (
                    tr("Restore S&kipped Meetup")
                    if meetups.kind is Kind.SKIPPED
                    else tr("S&kip Meetup")
                ),
                meetups.toggle_skip,
                "Ctrl+Shift+K",
                when(Kind.PLANNED, Kind.SKIPPED),
                popup=Popup.ITEM,
            ),
            "missed": Command(
                lambda: (
                    tr("&Mark as Held") if meetups.kind is Kind.MISSED else tr("&Mark as Missed")
                ),
                meetups.toggle_missed,
                "Ctrl+Shift+M",
                when(Kind.HELD, Kind.MISSED),
                popup=Popup.ITEM,
            ),
        },
        Section.DATES: {
            "add_meetup": Command(
                tr("Add a M&eetup…"),
                meetups.add_on_selected_day,
                "Ctrl+Shift+E",
                has_two_people,
                popup=Popup.ADD,
                in_popup=is_to_come,
            ),
            "log": Command(
                tr("&Log a Meetup…"),
                meetups.log,
                "Ctrl+L",
                has_two_people,
                popup=Popup.ADD,
                in_popup=lambda: session.day <= session.today,
            ),
            "away": Command(
                tr("Time &Away…"),
                meetups.add_time_away,
                "Ctrl+Shift+W",
                lambda: session.group.people,
                popup=Popup.ADD,
                in_popup=is_to_come,
            ),
            "day_off": Command(
                tr("Da&y Off…"),
                meetups.add_day_off,
                "",
                lambda: session.group.people,
                popup=Popup.ADD,
                in_popup=is_to_come,
            ),
            "review": Command(tr("Re&view Past Meetups…"), meetups.review, "", meetups.can_review),
        },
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
