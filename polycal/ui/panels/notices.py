"""Quiet one-line notices below the calendar, each with its own buttons."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from polycal.language import tr
from polycal.ui.look.text import one_line
from polycal.ui.look.widgets import button, column, holder, icon_button, label, row

Offer = tuple[str, Callable[[], object]]
_MOST_SHOWN = 2


class Notices(QWidget):
    """Shows two at a time, warnings and the latest first, so as not to crowd the calendar out."""

    def __init__(self) -> None:
        super().__init__()
        self._layout = column()
        self.setLayout(self._layout)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self._bars: dict[str, QFrame] = {}
        self.texts: dict[str, str] = {}
        self._dismissed: set[tuple[str, str]] = set()

    def post(self, topic: str, text: str, *offers: Offer, warning: bool = False) -> None:
        """Replaces the notice on the same topic."""
        self.withdraw(topic)
        message = label(one_line(text), wrap=True)
        buttons = [
            button(caption, action, "quiet", f"{topic}{at}")
            for at, (caption, action) in enumerate(offers)
        ]
        closer = icon_button("close", tr("Dismiss"), lambda: self._dismiss(topic))
        layout = row(message, *buttons, closer, spacing=4, margins=(14, 2, 8, 2))
        layout.setStretch(0, 1)
        bar = self._bars[topic] = holder(layout, "notice")
        bar.setProperty("tone", "warning" if warning else "plain")
        self.texts[topic] = text
        self._layout.addWidget(bar)
        self._show_latest()

    def keep(self, topic: str, text: str | None, *offers: Offer, warning: bool = False) -> None:
        """For a standing condition: shown while there is text, unless that text was dismissed."""
        if not text or (topic, text) in self._dismissed:
            self.withdraw(topic)
        elif text != self.texts.get(topic):
            self.post(topic, text, *offers, warning=warning)

    def withdraw(self, topic: str) -> None:
        if bar := self._bars.pop(topic, None):
            del self.texts[topic]
            bar.hide()
            bar.deleteLater()
            self._show_latest()

    def clear(self) -> None:
        self._dismissed.clear()
        for topic in list(self._bars):
            self.withdraw(topic)

    def _dismiss(self, topic: str) -> None:
        self._dismissed.add((topic, self.texts[topic]))
        self.withdraw(topic)

    def _show_latest(self) -> None:
        bars = sorted(self._bars.values(), key=lambda bar: bar.property("tone") == "warning")
        for position, bar in enumerate(reversed(bars)):
            bar.setVisible(position < _MOST_SHOWN)
