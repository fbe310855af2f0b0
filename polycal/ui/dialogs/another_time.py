"""Find Another Time: the best alternatives to one meetup, to take or to send to the others."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QApplication, QDialogButtonBox, QWidget

from polycal.errors import PolycalError
from polycal.faults import log_failure
from polycal.group.model.group import Group
from polycal.group.planning.alternatives import Alternative, alternatives
from polycal.group.planning.proposal import Formats, proposal
from polycal.language import tr
from polycal.ui.dialogs.alternative_card import AlternativeCard
from polycal.ui.dialogs.scrolling import FittedArea
from polycal.ui.dialogs.sheet import Sheet
from polycal.ui.dialogs.tab_order import focus_first
from polycal.ui.look.text import one_line, short_date, time_text
from polycal.ui.look.widgets import Remark, button, column
from polycal.ui.state.agenda import Entry
from polycal.ui.state.background import Background, Job
from polycal.ui.state.planner import Planner
from polycal.ui.state.session import Session


class AnotherTimeDialog(Sheet):
    """Alternatives arrive best first, so none shifts beneath the pointer."""

    def __init__(
        self,
        session: Session,
        planner: Planner,
        background: Background,
        parent: QWidget,
        entry: Entry,
        choose_by_hand: Callable[[], object],
    ) -> None:
        super().__init__(parent, tr("Find Another Time"))
        self.setMinimumWidth(600)
        self._session, self._planner = session, planner
        self._entry = entry
        self._job = Job(background)
        # What the alternatives were found for.
        self._searched: tuple[Group, object] | None = None
        self.cards: list[AlternativeCard] = []
        meetup = session.timeline.appointment(entry.key, entry.day)
        self.add_heading(one_line(meetup.label)).setText(
            tr("Instead of {day}, {time}").format(
                day=short_date(entry.day), time=time_text(meetup.start.time())
            )
        )
        self._status = Remark("muted", "status")
        self._list = column(self._status, None, spacing=8)
        self._area = FittedArea(self, self._list)
        self.body.addWidget(self._area)
        self._copy = button(tr("Copy as Text"), self._copy_proposal, name="copy")
        self._copy.setToolTip(tr("A message for the others. It names no other meetup."))
        self.buttons.addButton(self._copy, QDialogButtonBox.ButtonRole.ResetRole)
        self._by_hand = self.add_detour(tr("Choose Myself…"), "by_hand", choose_by_hand)
        self._triggers = [session.changed, planner.state_changed]
        for signal in self._triggers:
            signal.connect(self._search)
        self._search()
        self.add_buttons()
        self._area.follow_content()

    def done(self, result: int) -> None:
        self._job.cancel()
        while self._triggers:
            self._triggers.pop().disconnect(self._search)
        super().done(result)

    def _is_current(self) -> bool:
        group, today = self._searched or (None, None)
        return group is self._session.group and today == self._session.today

    def _search(self) -> None:
        """Again whenever the group changes, since each alternative brings a whole plan."""
        session, (key, day, _) = self._session, self._entry
        if self._is_current():
            return
        self._job.cancel()
        self._searched = None
        while self.cards:
            self.cards.pop().deleteLater()
        self._copy.setEnabled(False)
        entry = session.agenda.entry(key, day)
        self._by_hand.setEnabled(bool(entry and entry.movable))
        if self._planner.busy:
            self._status.say(tr("Waiting for the plan…"))
        elif not (entry and entry.movable):
            self._status.say(tr("That meetup is no longer to come on that day."))
        else:
            self._status.say(tr("Looking…"))
            self._searched = session.group, session.today
            search = partial(alternatives, session.group, key, day, session.today)
            self._job.start(search, self._add, self._conclude)

    def _add(self, alternative: Alternative) -> None:
        card = AlternativeCard(self._session.group, alternative, len(self.cards))
        card.chosen.connect(partial(self._take, alternative))
        self._list.insertWidget(len(self.cards), card)
        self.cards.append(card)
        card.show()
        if len(self.cards) == 1:
            focus_first(card)
        self._copy.setEnabled(self.cards[0].alternative.setting is not None)

    def _conclude(self, failure: BaseException | None) -> None:
        if failure:
            if not isinstance(failure, PolycalError):
                log_failure(failure)
            self._status.say(tr("The search ended early. You can still choose a time yourself."))
        elif self._copy.isEnabled():
            self._status.say("")
        else:
            self._status.say(tr("No other day nearby is free for all of them."))

    def _copy_proposal(self) -> None:
        offered, (key, day, _) = [card.alternative for card in self.cards], self._entry
        text = proposal(self._session.group, key, day, offered, Formats(short_date, time_text))
        QApplication.clipboard().setText(text)
        self._status.say(tr("Copied, ready to paste into a message."))

    def _take(self, alternative: Alternative) -> None:
        session, change, searched = self._session, alternative.change, self._searched
        session.check_clock()
        if self._searched is not searched:
            return
        self.accept()
        step = tr("Move Meetup") if change.target else tr("Skip Meetup")
        try:
            session.edit(step, change.apply, alternative.plan)
        except PolycalError as error:
            session.refused.emit(str(error))
        else:
            session.select_meetup(change.key, change.target or change.day)
