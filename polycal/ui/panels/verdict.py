"""The banner that says whether every wish is met, and offers the changes that would help."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QPushButton, QSizePolicy

from polycal.group.planning.verdict.account import Tone
from polycal.language import tr
from polycal.ui.look.text import button_text, one_line, short_date, tooltip
from polycal.ui.look.widgets import button, column, holder, label, restyle, row
from polycal.ui.state.planner import Planner
from polycal.ui.state.session import Session
from polycal.ui.state.verdicts import Verdict

_BUTTON_PADDING = 34
_TONES = {Tone.MET: "good", Tone.PASSING: "plain", Tone.LASTING: "warning"}


class VerdictBanner(QFrame):
    def __init__(self, session: Session, planner: Planner) -> None:
        super().__init__()
        self._session, self._planner = session, planner
        self.sentence = label(wrap=True)
        self.sentence.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._lead = label(role="muted")
        self.offers: list[QPushButton] = []
        self._harder = button(tr("Try harder"), planner.try_harder, "quiet", "try_harder")
        self._advice_row = row(self._lead, self._harder, None)
        self._advice = holder(self._advice_row)
        # Long names must not widen the window, nor the row's arrival move the calendar.
        self._advice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._advice.setFixedHeight(self.fontMetrics().height() + 13)
        self.setLayout(column(self.sentence, self._advice, spacing=6, margins=(14, 8, 14, 8)))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        session.changed.connect(self._refresh)
        planner.state_changed.connect(self._refresh)
        planner.verdicts.date_text = lambda day, with_year: short_date(day, False, with_year)
        self._refresh()

    def _add_offer(self, position: int) -> None:
        offer = button("", partial(self._apply, position), name=f"suggestion{position}")
        self.offers.append(offer)
        self._advice_row.insertWidget(len(self.offers), offer)
        # It takes the place of Try harder in the order of Tab, which then follows it.
        self.setTabOrder(self._harder, offer)
        self.setTabOrder(offer, self._harder)

    def _apply(self, position: int) -> None:
        self._planner.apply(self._planner.suggestions[position])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refresh()

    def _fitted(self, offers: list[tuple[str, str]]) -> list[str]:
        """Each change with its effect. Short of room, the tooltips still have all of it."""
        width, texts = self.fontMetrics().horizontalAdvance, [": ".join(each) for each in offers]
        room = self.width() - width(tr("What would help:") + self._harder.text()) - 70
        room -= _BUTTON_PADDING * len(offers)
        # What a button does matters more than its effect, and the first is the best.
        for position in reversed(range(len(offers))):
            if sum(map(width, texts)) > room:
                texts[position] = offers[position][0]
        if sum(map(width, texts)) <= room:
            return texts
        elided = self.fontMetrics().elidedText
        return [elided(text, Qt.TextElideMode.ElideMiddle, room // len(texts)) for text in texts]

    def _refresh(self) -> None:
        group, planner = self._session.group, self._planner
        self.setVisible(bool(group.relationships))
        if verdict := planner.verdicts.shown:
            self.sentence.setText(one_line(verdict.text))
            restyle(self, "tone", _TONES[verdict.account.tone])
        else:
            is_planned = group.plan_is_current and not planner.searching
            self.sentence.setText(
                tr("Checking the dates…") if is_planned else tr("Looking for the fairest plan…")
            )
            restyle(self, "tone", "working")
            self._advice.setVisible(group.plan is not None and not self._advice.isHidden())
        self._show_advice(verdict)

    def _show_advice(self, verdict: Verdict | None) -> None:
        group, planner = self._session.group, self._planner
        suggestions = planner.suggestions if verdict else []
        offers = [(each.remedy.describe(group), each.effect(group)) for each in suggestions]
        while len(self.offers) < len(offers):
            self._add_offer(len(self.offers))
        for position, offer in enumerate(self.offers):
            offer.setVisible(position < len(offers))
        for offer, parts, text in zip(self.offers, offers, self._fitted(offers), strict=False):
            offer.setText(button_text(text))
            offer.setToolTip(tooltip(": ".join(parts)))
        improvable = bool(verdict and verdict.may_improve)
        self._harder.setVisible(improvable)
        if suggestions:
            self._lead.setText(tr("What would help:"))
        else:
            self._lead.setText(tr("Checking which small changes would help…") * planner.advising)
        self._lead.setVisible(bool(self._lead.text()))
        if verdict:
            self._advice.setVisible(improvable or bool(self._lead.text()))
