"""Says when the computer's date has leapt, and offers the way back from one that was wrong."""

from contextlib import suppress
from datetime import date
from functools import partial

from PySide6.QtCore import QObject

from polycal.group.planning.rewinding import LEAP, ahead_notice, rewind
from polycal.language import tr
from polycal.ui.context import Context
from polycal.ui.look.text import short_date
from polycal.ui.state.location import Location


class ClockWatch(QObject):
    def __init__(self, context: Context, location: Location) -> None:
        super().__init__(context.window)
        self._session, self._notices, self._location = context.session, context.notices, location
        self._seen = self._session.today
        self._session.opened.connect(self._compare_with_file)
        self._session.today_changed.connect(self._look_for_leap)
        self._session.changed.connect(self._offer_way_back)

    def _compare_with_file(self) -> None:
        session, path = self._session, self._location.path
        self._seen = session.today
        with suppress(OSError, ValueError, OverflowError):
            if path and (plan := session.group.plan):
                self._seen = max(plan.start, date.fromtimestamp(path.stat().st_mtime))
        self._look_for_leap()

    def _look_for_leap(self) -> None:
        seen, today = self._seen, self._session.today
        self._seen = today
        if today < seen:
            self._notices.withdraw("leap")
        elif today - seen > LEAP and self._session.group.plan:
            text = tr(
                "This computer says that today is {today}, {days:,} days on. If that is wrong, "
                "correct its clock: the meetups in between count as held."
            )
            self._notices.post(
                "leap", text.format(today=_words(today), days=(today - seen).days), warning=True
            )

    def _offer_way_back(self) -> None:
        group, today = self._session.group, self._session.today
        text = ahead_notice(group, today)
        if text and group.plan:
            text = tr(
                "This computer says that today is {today}, but the plan has moved on to "
                "{start}. {effect}"
            ).format(today=_words(today), start=_words(group.plan.start), effect=text)
        self._notices.keep("ahead", text, (tr("Plan from Today"), self._rewind), warning=True)

    def _rewind(self) -> None:
        session = self._session
        if session.attempt(tr("Plan from Today"), partial(rewind, today=session.today)):
            session.set_day(session.today)


def _words(day: date) -> str:
    return short_date(day, weekday=False, year=True)
