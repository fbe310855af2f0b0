"""Choosing how to plan, and reporting on the plan."""

from dataclasses import replace
from datetime import date

from polycal.group.values.people import RelationshipKey
from polycal.language import tr
from polycal.scheduling.problem import Method
from polycal.ui import dialogs
from polycal.ui.context import Context
from polycal.ui.state.verdicts import verdict_on


class Planning:
    def __init__(self, context: Context) -> None:
        self._window, self._session = context.window, context.session
        self._planner = context.planner

    def toggle_method(self) -> None:
        bare = self._session.group.options.method is Method.DEADLINE
        method = Method.BEST if bare else Method.DEADLINE
        self._session.attempt(
            tr("Deadline-Driven Only"),
            lambda group: replace(group, options=replace(group.options, method=method)),
        )

    def show_changes(self) -> None:
        dialogs.ChangesDialog(self._session.group, self._planner.changes, self._window).open()

    def show_details(self) -> None:
        planner, session = self._planner, self._session
        if planner.searching and not dialogs.wait_for_plan(planner, self._window):
            return
        if session.group.plan_is_current:
            verdicts = planner.verdicts
            verdict = verdicts.current or verdict_on(
                session.group, session.today, verdicts.date_text
            )
            dialogs.DetailsDialog(verdict, planner, self._window, self._show_meetup).open()

    def _show_meetup(self, key: RelationshipKey, day: date) -> None:
        if self._session.agenda.entry(key, day):
            self._session.select_meetup(key, day)
        else:
            self._session.set_day(day)
