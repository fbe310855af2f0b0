"""Quiet one-line notices below the calendar, each with its own buttons."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from polycal.language import tr
from polycal.ui.look.text import one_line
from polycal.ui.look.widgets import button, column, holder, icon_button, label, row

Offer = tuple[str, Callable[[], object]]
_MOST_SHOWN = 2
# All that can follow from one edit shares a bar, in this order.
_OF_AN_EDIT = ("removed", "lost_pins", "clash", "changes", "pin", "export")


class _Notice(NamedTuple):
    text: str
    offers: tuple[Offer, ...]
    is_warning: bool


def _sharing(topic: str) -> tuple[str, ...]:
    return _OF_AN_EDIT if topic in _OF_AN_EDIT else (topic,)


class Notices(QWidget):
    """Shows two at a time, so as not to crowd the calendar out: Undo, warnings, then the latest."""

    def __init__(self) -> None:
        super().__init__()
        self._layout = column()
        self.setLayout(self._layout)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self._posted: dict[str, _Notice] = {}
        self._bars: dict[tuple[str, ...], QFrame] = {}
        self._dismissed: set[tuple[str, str]] = set()

    @property
    def texts(self) -> dict[str, str]:
        return {topic: notice.text for topic, notice in self._posted.items()}

    def post(self, topic: str, text: str, *offers: Offer, warning: bool = False) -> None:
        """Replaces the notice on the same topic."""
        self._posted[topic] = _Notice(text, offers, warning)
        self._rebuild(_sharing(topic))

    def keep(self, topic: str, text: str | None, *offers: Offer, warning: bool = False) -> None:
        """For a standing condition: shown while there is text, unless that text was dismissed."""
        if not text or (topic, text) in self._dismissed:
            self.withdraw(topic)
        elif text != self.texts.get(topic):
            self.post(topic, text, *offers, warning=warning)

    def withdraw(self, topic: str) -> None:
        if self._posted.pop(topic, None):
            self._rebuild(_sharing(topic))

    def clear(self) -> None:
        self._dismissed.clear()
        for topic in list(self._posted):
            self.withdraw(topic)

    def _dismiss(self, topics: list[str]) -> None:
        for topic in topics:
            self._dismissed.add((topic, self._posted[topic].text))
            self.withdraw(topic)

    def _rebuild(self, topics: tuple[str, ...]) -> None:
        if old := self._bars.pop(topics, None):
            old.hide()
            old.deleteLater()
        if posted := [topic for topic in topics if topic in self._posted]:
            self._bars[topics] = self._bar(posted)
            self._layout.addWidget(self._bars[topics])
        ranked = sorted(self._bars, key=self._urgency)
        for position, each in enumerate(reversed(ranked)):
            self._bars[each].setVisible(position < _MOST_SHOWN)

    def _bar(self, topics: list[str]) -> QFrame:
        notices = [self._posted[topic] for topic in topics]
        offers: dict[str, tuple[Callable[[], object], str]] = {}
        for topic, notice in zip(topics, notices, strict=True):
            for at, (caption, action) in enumerate(notice.offers):
                offers.setdefault(caption, (action, f"{topic}{at}"))
        # Undo comes last, so that it stays in its place as the others arrive.
        captions = sorted(offers, key=lambda caption: caption == tr("Undo"))
        buttons = [button(each, offers[each][0], "quiet", offers[each][1]) for each in captions]
        message = label(one_line(" ".join(each.text for each in notices)), wrap=True)
        closer = icon_button("close", tr("Dismiss"), lambda: self._dismiss(topics))
        layout = row(message, *buttons, closer, spacing=4, margins=(14, 2, 8, 2))
        layout.setStretch(0, 1)
        bar = holder(layout, "notice")
        bar.setProperty("tone", "warning" if any(each.is_warning for each in notices) else "plain")
        return bar

    def _urgency(self, topics: tuple[str, ...]) -> tuple[bool, bool]:
        notices = [self._posted[topic] for topic in topics if topic in self._posted]
        has_undo = any(tr("Undo") in dict(each.offers) for each in notices)
        return has_undo, any(each.is_warning for each in notices)
