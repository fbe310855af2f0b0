"""Keeps an account of the session's dates, worked out beside the interface."""

from concurrent.futures import Future
from datetime import date
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from polycal.group.model.group import Group
from polycal.group.planning.explanation import DateText, explain, plain_date, summary
from polycal.group.planning.verdict.account import Account
from polycal.group.planning.verdict.ahead import Ahead
from polycal.ui.state.background import Background, Task
from polycal.ui.state.session import Session

# The last verdict stays up for this long while the next is made, so that the banner is steady.
_GRACE_MS = 200


class Verdict(NamedTuple):
    account: Account
    ahead: Ahead
    text: str
    summary: str
    needs_advice: bool
    may_improve: bool


def verdict_on(group: Group, today: date, date_text: DateText) -> Verdict:
    from polycal.group.planning.advice import needs_advice

    account = Account(group, today)
    texts = explain(account, date_text), summary(account, date_text)
    return Verdict(account, account.ahead, *texts, needs_advice(account), account.may_improve)


class Verdicts(QObject):
    changed = Signal()

    def __init__(self, session: Session, background: Background) -> None:
        super().__init__(session)
        self._session = session
        self.date_text: DateText = plain_date
        self.shown: Verdict | None = None
        self._asked: tuple[Group, date] | None = None
        self._task = Task(background)
        self._grace = QTimer(self, singleShot=True, interval=_GRACE_MS)
        self._grace.timeout.connect(partial(self._show, None))

    @property
    def current(self) -> Verdict | None:
        """`shown`, unless the group or the day has changed since it was made."""
        account = self.shown.account if self.shown else None
        return self.shown if account and self._is_now(account.group, account.today) else None

    def update(self) -> None:
        """Make the verdict on the session's group, unless that is done or under way."""
        group, today = self._session.group, self._session.today
        if not group.plan_is_current:
            self.withdraw()
        elif not (self._asked and self._is_now(*self._asked)):
            self._asked = group, today
            self._task.run(partial(verdict_on, group, today, self.date_text), self._arrive)
            if not self._grace.isActive():
                self._grace.start()

    def withdraw(self) -> None:
        self._asked = None
        self._task.cancel()
        self._show(None)

    def _is_now(self, group: Group, today: date) -> bool:
        return group is self._session.group and today == self._session.today

    def _arrive(self, outcome: Future[Verdict]) -> None:
        self._show(outcome.result())

    def _show(self, verdict: Verdict | None) -> None:
        self._grace.stop()
        if verdict is not self.shown:
            self.shown = verdict
            self.changed.emit()
