"""Posts the notices that follow from the group's state: reviews, pins, exports and changes."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer

from polycal.group.edits import history
from polycal.group.edits.meetup_edits import unpin_meetup
from polycal.group.edits.membership import pins_lost
from polycal.group.model.group import Group
from polycal.group.values.dates import DAY
from polycal.language import counted, listed, tr
from polycal.ui.actions.exports import Exports
from polycal.ui.actions.imports import Imports
from polycal.ui.actions.meetups import Meetups
from polycal.ui.actions.planning import Planning
from polycal.ui.context import Context
from polycal.ui.look.text import short_date
from polycal.ui.look.wording import changes_summary
from polycal.ui.state.background import Task

_BUSY_TIMES_WARNING = DAY * 28


class Reminders(QObject):
    def __init__(
        self,
        context: Context,
        imports: Imports,
        exports: Exports,
        meetups: Meetups,
        planning: Planning,
    ) -> None:
        super().__init__(context.window)
        session, planner = context.session, context.planner
        self._session, self._planner = session, planner
        self._notices, self._imports, self._exports = context.notices, imports, exports
        self._meetups, self._planning = meetups, planning
        self._export_status = Task(context.background)
        session.changed.connect(self._export_status.cancel)
        # After the calendar has been painted, and once for a burst of changes.
        self._timer = QTimer(self, singleShot=True, interval=30)
        self._timer.timeout.connect(self._refresh)
        session.changed.connect(self._timer.start)
        planner.state_changed.connect(self._timer.start)
        planner.replanned.connect(self._report_changes)
        planner.interrupted.connect(self.refuse)
        session.refused.connect(self.refuse)
        for signal in (session.edited, session.stepped, session.today_changed):
            signal.connect(self._withdraw_passing)
        session.edited.connect(self._report_lost_pins)

    @property
    def _undo(self) -> tuple[str, Callable[[], None]]:
        return tr("Undo"), partial(self._session.step, -1)

    def refuse(self, reason: str) -> None:
        self._notices.post("refused", reason, warning=True)

    def offer_undo(self, text: str) -> None:
        self._notices.post("removed", text, self._undo)

    def _withdraw_passing(self) -> None:
        for topic in ("refused", "removed", "changes", "lost_pins"):
            self._notices.withdraw(topic)

    def _report_lost_pins(self, before: Group) -> None:
        if lost := len(pins_lost(before, self._session.group, self._session.today)):
            text = counted(
                lost,
                tr("1 pinned meetup went with its relationship."),
                tr("{n} pinned meetups went with their relationships."),
            )
            self._notices.post("lost_pins", text, self._undo, warning=True)

    def _report_changes(self, relied_on: bool) -> None:
        if relied_on and (changes := self._planner.changes):
            is_said = "clash" in self._notices.texts
            text = tr("In all, {summary}.") if is_said else tr("Re-planned: {summary}.")
            text = text.format(summary=changes_summary(changes))
            undo = [self._undo] if self._session.versions.undo_label else []
            self._notices.post("changes", text, (tr("Show"), self._planning.show_changes), *undo)

    def _refresh(self) -> None:
        self._remind_of_pins()
        if not self._planner.busy:
            self._remind_of_export()
            self._remind_of_calendars()
            self._remind_of_review()

    def _remind_of_review(self) -> None:
        session = self._session
        passed = len(history.awaiting_review(session.group, session.today))
        text = counted(
            passed,
            tr("1 meetup has passed since your last review. It counts as held."),
            tr("{n} meetups have passed since your last review. They count as held."),
        )
        self._notices.keep(
            "review",
            text if passed else None,
            (tr("Review…"), self._meetups.review),
            (tr("That’s Right"), self._confirm_past),
        )

    def _confirm_past(self) -> None:
        today = self._session.today
        self._session.attempt(tr("Review Past Meetups"), lambda g: replace(g, review_from=today))

    def _remind_of_pins(self) -> None:
        agenda, text = self._session.agenda, None
        for pin, reason in list(agenda.contradicted.items())[:1]:
            text = tr("The pin of {who} on {date} cannot be kept. {reason}").format(
                who=agenda.group.relationship_name(pin.key),
                date=short_date(pin.day),
                reason=reason,
            )
        offers = (tr("Move…"), self._move_pin), (tr("Unpin"), self._unpin)
        self._notices.keep("pin", text, *offers, warning=True)

    def _move_pin(self) -> None:
        session = self._session
        for pin in list(session.agenda.contradicted)[:1]:
            session.select_meetup(pin.key, pin.day)
            self._meetups.change()

    def _unpin(self) -> None:
        for pin in list(self._session.agenda.contradicted)[:1]:
            self._session.attempt(tr("Unpin"), partial(unpin_meetup, key=pin.key, day=pin.day))

    def _remind_of_export(self) -> None:
        group = self._session.group
        if group.exports.ever_exported and group.plan_is_current:
            from polycal.formats.ics import export_status

            status = partial(export_status, group, self._session.today)
            self._export_status.run(status, self._show_export_status)
        else:
            self._notices.withdraw("export")

    def _show_export_status(self, status: Future[str | None]) -> None:
        offer = tr("Export…"), self._exports.export_calendar
        self._notices.keep("export", status.result(), offer)

    def _remind_of_calendars(self) -> None:
        soon = self._session.today + _BUSY_TIMES_WARNING
        people = [
            each for each in self._session.group.people if each.busy and each.busy.until < soon
        ]
        text = tr("The imported busy times of {names} are running out.")
        refresh = partial(self._imports.refresh_calendars, [person.id for person in people])
        self._notices.keep(
            "calendars",
            text.format(names=listed([person.name for person in people])) if people else None,
            (tr("Read Again"), refresh),
        )
