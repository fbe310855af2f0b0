"""Keeps the session's plan current: re-plans after edits, improves, then looks for advice."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from polycal.errors import PolycalError
from polycal.faults import log_failure
from polycal.group.edits.history import is_under_way
from polycal.group.edits.regrouping import regrouped_like
from polycal.group.model.group import Group
from polycal.group.model.steadiness import slots_of
from polycal.group.planning.changes import Shift, change_steps
from polycal.group.planning.steps import (
    Approach,
    Request,
    Step,
    needs_refining,
    plan_steps,
    usual_approach,
)
from polycal.language import tr
from polycal.scheduling.problem import Effort
from polycal.ui.state.background import Background, Job, Task
from polycal.ui.state.session import Session
from polycal.ui.state.verdicts import Verdicts

if TYPE_CHECKING:
    from polycal.group.planning.advice import Suggestion

_ADVICE_DELAY_MS = 250


@dataclass
class _Attempt:
    request: Request
    job: Task
    has_plan: bool = False
    stopped: bool = False

    @property
    def is_quiet(self) -> bool:
        return self.request.approach is Approach.ONWARD


class Planner(QObject):
    # Any of `busy`, `progress`, `advising`, `suggestions` and the verdict changed.
    state_changed = Signal()
    # `changes` is new; true if people may have been relying on the old dates.
    replanned = Signal(bool)
    interrupted = Signal(str)
    # What came of trying harder.
    concluded = Signal(str)
    # `switch` is another, or gone.
    switch_changed = Signal()

    def __init__(self, session: Session, background: Background) -> None:
        super().__init__(session)
        self._session, self._background = session, background
        self._run: _Attempt | None = None
        self._advice, self._comparison = Job(background), Job(background)
        self._conclusion, self._switching = Task(background), Job(background)
        # Between steady and flexible, once it has been sought and if it helps.
        self.switch: Suggestion | None = None
        self._wants_advice = False
        # The group before the edits that are being planned for.
        self._before: Group | None = None
        self.progress = 0.0
        self._suggestions: list[Suggestion] = []
        self._advised_basis = ""
        self.changes: list[Shift] = []
        # Advice can wait until the plan is on screen, and through a run of undos.
        self._advice_delay = QTimer(self, singleShot=True, interval=_ADVICE_DELAY_MS)
        self._advice_delay.timeout.connect(self._seek_advice)
        self.verdicts = Verdicts(session, background)
        self.verdicts.changed.connect(self._on_verdict)
        session.changed.connect(self._judge)
        for signal in (session.changed, session.today_changed):
            signal.connect(self._drop_switch)
        session.edited.connect(self._after_edit)
        session.opened.connect(self._open)
        session.stepped.connect(self._resume)
        # A plan or a suggestion made yesterday would rewrite yesterday.
        session.today_changed.connect(self._begin_day)

    @property
    def busy(self) -> bool:
        """Whether the plan may be about to change."""
        return self._run is not None

    @property
    def searching(self) -> bool:
        """Busy in a way that the user should see: the weeks that people rely on may change."""
        return self._run is not None and not self._run.is_quiet

    @property
    def advising(self) -> bool:
        return self._advice.busy or self._advice_delay.isActive()

    @property
    def suggestions(self) -> "list[Suggestion]":
        return self._suggestions if self._advised_basis == self._session.group.basis else []

    def try_harder(self) -> None:
        self._session.checkpoint(tr("Try Harder"))
        self._start(self._usual(), Effort.THOROUGH)

    def start_afresh(self) -> None:
        self._session.checkpoint(tr("Re-plan from Scratch"))
        self._start(Approach.FRESH)

    def apply(self, suggestion: "Suggestion") -> None:
        self._session.check_clock()
        if suggestion in (*self.suggestions, self.switch):
            label = suggestion.remedy.describe(self._session.group)
            self._session.edit(label, suggestion.remedy.apply, suggestion.plan)

    def seek_switch(self) -> None:
        from polycal.group.planning.advice import switch_steps

        if not (self.switch or self._switching.busy):
            steps = partial(switch_steps, self._session.group, self._session.today)
            self._switching.start(steps, self._on_switch, log_failure)

    def _on_switch(self, switch: "Suggestion | None") -> None:
        self.switch = switch
        self.switch_changed.emit()

    def _drop_switch(self) -> None:
        self._switching.cancel()
        self._on_switch(None)

    def edit_calmly(self, label: str, change: Callable[[Group], Group]) -> bool:
        """`Session.attempt` for a change that the user did not make, so that little moves."""
        done = self._session.attempt(label, change)
        if done and self._run and self._run.request.approach is Approach.FRESH:
            self._start(Approach.CALM)
        return done

    def stop(self) -> None:
        """Keep the best plan so far."""
        if self._run:
            self._run.stopped = True
            self._run.job.stop()

    def _usual(self, before: Group | None = None) -> Approach:
        return usual_approach(self._session.group, self._session.today, before)

    def _after_edit(self, before: Group) -> None:
        group = self._session.group
        if group.basis == before.basis and group.plan is before.plan:
            if not (self._run or group.plan_is_current):
                self._start(self._usual())
            return
        self._before = self._before or before
        if group.plan_is_current:
            self._cancel()
            # One meetup moved or skipped by hand is no news to the user.
            self._settle(news=(group.pins, group.skips) == (before.pins, before.skips))
        else:
            self._start(self._usual(before))

    def _open(self) -> None:
        self.verdicts.withdraw()
        self._begin_day()

    def _begin_day(self) -> None:
        self._resume()
        session = self._session
        if not self._run and needs_refining(session.group, session.today):
            self._advice_delay.stop()
            self._launch(Request(session.group, session.today, Approach.ONWARD))

    def _resume(self) -> None:
        self._cancel()
        self._before, self.changes = None, []
        if self._session.versions.current.settled or not self._session.group.people:
            self._advise()
        else:
            self._start(self._usual())

    def _cancel(self) -> None:
        for task in (self._run and self._run.job, self._advice, self._comparison, self._conclusion):
            if task:
                task.cancel()
        self._run = None
        self._wants_advice = False
        self._advice_delay.stop()
        self._suggestions = []

    def _start(self, approach: Approach, effort: Effort = Effort.QUICK) -> None:
        self._cancel()
        session = self._session
        self._before = self._before or session.group
        session.versions.current.settled = False
        self.verdicts.withdraw()
        self._launch(Request(session.group, session.today, approach, effort))

    def _launch(self, request: Request) -> None:
        # A job of its own, which need not wait for the last one's worker to be gone.
        job = Job(self._background)
        job.start(partial(plan_steps, request), self._on_step, self._on_end)
        self._run, self.progress = _Attempt(request, job), 0.0
        self.state_changed.emit()

    def _on_step(self, step: Step) -> None:
        self.progress = step.done
        if step.plan and self._run:
            self._run.has_plan = True
            self._session.take_plan(step.plan, quietly=self._run.is_quiet)
        self.state_changed.emit()

    def _on_end(self, failure: BaseException | None) -> None:
        run = self._run
        assert run is not None
        if run.is_quiet:
            self._run = None
            log_failure(None if run.stopped else failure)
            self._advise()
            return
        if isinstance(failure, PolycalError):
            self.interrupted.emit(str(failure))
        elif failure:
            if not run.stopped:
                log_failure(failure)
                self.interrupted.emit(
                    tr("The search for a better plan ended early. The best one so far is kept.")
                )
            if not (run.has_plan or self._session.group.plan_is_current):
                run.has_plan = run.stopped = True
                run.job = Task(self._background)
                run.job.run(lambda: next(plan_steps(run.request)), self._on_first_step)
                return
        elif run.request.effort is Effort.THOROUGH:
            self._conclude(run.request)
        self._run = None
        self._settle(advise=not run.stopped)

    def _on_first_step(self, outcome: Future[Step]) -> None:
        if not outcome.exception():
            self._on_step(outcome.result())
        self._on_end(outcome.exception())

    def _conclude(self, request: Request) -> None:
        from polycal.group.planning.advice.trouble import conclusion_steps

        if request.group.plan_is_current:
            steps = conclusion_steps(request.group, self._session.group, request.today)
            self._conclusion.run(steps.__next__, lambda text: self.concluded.emit(text.result()))

    def _settle(self, advise: bool = True, news: bool = True) -> None:
        session, before = self._session, self._before
        session.versions.current.settled = session.group.plan_is_current
        self._before = None
        old, new = before and before.plan, session.group.plan
        # A plan that starts sooner has only taken back days that had been put in the past.
        if before and old and new and old.start <= new.start:
            self._comparison.start(
                partial(change_steps, regrouped_like(before, session.group), session.group),
                partial(self._on_changes, before, news and is_under_way(before, session.today)),
                log_failure,
            )
        self._judge()
        if advise:
            self._advise()
        self.state_changed.emit()

    def _on_changes(self, before: Group, relied_on: bool, changes: list[Shift]) -> None:
        group = self._session.group
        # That a removed relationship's meetups go is no news.
        self.changes = [each for each in changes if each.key in group.relationship]
        self.replanned.emit(relied_on and not _are_by_hand(self.changes, before, group))

    def _judge(self) -> None:
        if not self.searching:
            self.verdicts.update()

    def _advise(self) -> None:
        self._wants_advice = True
        self._judge()
        self._on_verdict()

    def _on_verdict(self) -> None:
        if self._wants_advice and not self._run and (verdict := self.verdicts.current):
            self._wants_advice = False
            if verdict.needs_advice:
                self._advice_delay.start()
        self.state_changed.emit()

    def _seek_advice(self) -> None:
        from polycal.group.planning.advice import advice_steps

        steps = partial(advice_steps, self._session.group, self._session.today, asked=False)
        self._advice.start(steps, self._on_suggestions, self._on_advice_end)

    def _on_suggestions(self, suggestions: "list[Suggestion]") -> None:
        self._suggestions, self._advised_basis = suggestions, self._session.group.basis
        self.state_changed.emit()

    def _on_advice_end(self, failure: BaseException | None) -> None:
        log_failure(failure)
        self.state_changed.emit()


def _are_by_hand(changes: list[Shift], old: Group, new: Group) -> bool:
    """Whether they are only the user's own moves, skips and choices of a usual day."""
    marks = (set(new.pins) - set(old.pins)) | (set(new.skips) ^ set(old.skips))
    marked = {(each.key, each.day) for each in marks}
    chosen = {
        key
        for key in {each.key for each in changes}.intersection(old.relationship)
        if any(slot.is_chosen and slot not in slots_of(old, key) for slot in slots_of(new, key))
    }
    return all(each.key in chosen or (each.key, each.new or each.old) in marked for each in changes)
