"""Reads people's links again in the background, and takes what has changed into the plan."""

import threading
from concurrent.futures import Future
from datetime import date
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication

from polycal.errors import PolycalError
from polycal.group.model.group import Group
from polycal.group.values.people import Person
from polycal.language import counted, listed, tr
from polycal.sync import links
from polycal.ui.look.text import ago
from polycal.ui.state.background import Background, Task
from polycal.ui.state.planner import Planner
from polycal.ui.state.session import Session
from polycal.ui.syncing.connections import PATIENCE_SECONDS

_RETRY_MS = 200
# Each person's reading, or why there is none.
_Answers = dict[str, links.Reading | str]


class Linked(QObject):
    changed = Signal()
    # In words, when new busy times clash with meetups.
    clashed = Signal(str)

    def __init__(self, session: Session, planner: Planner, background: Background) -> None:
        super().__init__(session)
        self._session, self._planner = session, planner
        self._task = Task(background, PATIENCE_SECONDS)
        self._readings: list[links.Reading] = []
        self._failures: dict[str, str] = {}
        self._retry = QTimer(self, singleShot=True, interval=_RETRY_MS)
        self._retry.timeout.connect(self._take_in)
        session.opened.connect(self._forget)

    @property
    def people(self) -> list[Person]:
        return [each for each in self._session.group.people if each.busy and each.busy.link_id]

    @property
    def busy(self) -> bool:
        return self._task.busy

    @property
    def failures(self) -> list[tuple[Person, str]]:
        return [
            (each, self._failures[each.id]) for each in self.people if each.id in self._failures
        ]

    @property
    def oldest_read(self) -> float:
        return min(map(links.last_read, self.people))

    def state(self, person: Person) -> str:
        if self.busy:
            return tr("Reading…")
        age = tr("Last read {ago}.").format(ago=ago(links.last_read(person)))
        return f"{self._failures[person.id]} {age}" if person.id in self._failures else age

    def refresh(self) -> None:
        if self.people and not self.busy:
            session, people = self._session, [each.id for each in self.people]
            work = partial(_read, session.group, people, session.today, self._task.stopping)
            self._task.run(work, self._conclude)
            self.changed.emit()

    def take(self, readings: list[links.Reading]) -> None:
        session, before = self._session, self._session.group
        for reading in readings:
            self._failures.pop(reading.person_id, None)
        after = links.with_readings(before, readings)
        if after is not before:
            change = partial(links.with_readings, readings=readings)
            if self._planner.edit_calmly(tr("Read Busy Times"), change):
                self._report_clashes(links.new_clashes(before, after, session.today))
        self.changed.emit()

    def _report_clashes(self, clashes: dict[str, int]) -> None:
        if clashes:
            text = counted(
                sum(clashes.values()),
                tr("Re-planned around new busy times of {names}, which clashed with 1 meetup."),
                tr(
                    "Re-planned around new busy times of {{names}}, which clashed with {n} meetups."
                ),
            )
            names = listed([self._session.group.person[each].name for each in clashes])
            self.clashed.emit(text.format(names=names))

    def _forget(self) -> None:
        self._task.cancel()
        self._readings, self._failures = [], {}

    def _conclude(self, outcome: Future[_Answers]) -> None:
        answers = outcome.result()
        self._failures = {who: each for who, each in answers.items() if isinstance(each, str)}
        self._readings = [each for each in answers.values() if not isinstance(each, str)]
        self._take_in()
        self.changed.emit()

    def _take_in(self) -> None:
        # A dialog is about the plan that it was opened on, unless it is about these links.
        dialog = QApplication.activeModalWidget()
        if dialog and not dialog.property("follows_links"):
            self._retry.start()
            return
        sources = {each.id: each.busy.source for each in self.people if each.busy}
        readings, self._readings = self._readings, []
        self.take([each for each in readings if sources.get(each.person_id) == each.busy.source])


def _read(group: Group, people: list[str], today: date, stop: threading.Event) -> _Answers:
    answers: _Answers = {}
    for person_id in people:
        try:
            answers[person_id] = reading = links.refresh(group, person_id, today, stop)
            links.keep(reading)
        except PolycalError as error:
            answers[person_id] = str(error)
    return answers
