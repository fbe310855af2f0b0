"""Two cards above the agenda: the next meetup, and who is overdue today."""

from PySide6.QtCore import QRectF, Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent, QPalette, QShowEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from polycal.group.model.on_time import is_overdue
from polycal.group.model.timeline import HeatReading
from polycal.group.values.dates import DAY
from polycal.language import listed, tr
from polycal.ui.look import theme
from polycal.ui.look.painting import draw_text
from polycal.ui.look.text import percent, relative_day, short_date, tooltip, until_text
from polycal.ui.look.widgets import row
from polycal.ui.look.wording import entry_absence, entry_hours, last_and_next
from polycal.ui.state.agenda import Agenda, Entry, Focus, Kind, in_focus
from polycal.ui.state.session import Selection, Session

_DAYS_SEARCHED = 370
_MINUTE_MS = 60_000


def next_meetup(agenda: Agenda, focus: Focus) -> Entry | None:
    """The first that is not over yet."""
    for offset in range(_DAYS_SEARCHED):
        for entry in agenda.during(agenda.today + DAY * offset, focus):
            is_on = entry.kind is Kind.PLANNED or agenda.is_under_way(entry)
            if is_on and agenda.timeline.appointment(entry.key, entry.day).end > agenda.now:
                return entry
    return None


def overdue(agenda: Agenda, focus: Focus) -> list[HeatReading]:
    """Today's, the hottest first."""
    keys = (key for key in agenda.group.relationship if in_focus(key, focus))
    readings = (agenda.timeline.reading(key, agenda.today) for key in keys)
    late = (each for each in readings if is_overdue(agenda.timeline, each.key, agenda.today))
    return sorted(late, key=lambda each: -(each.heat or 0))


class Card(QPushButton):
    def __init__(self, name: str, caption: str) -> None:
        super().__init__()
        self._caption, self._headline, self._detail, self._is_alarming = caption, "", "", False
        self.setObjectName(name)
        self.setProperty("role", "card")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(3 * self.fontMetrics().height() + 20)

    def say(self, headline: str, detail: str = "", is_alarming: bool = False) -> None:
        """Without a `detail` there is nothing to go to."""
        self._headline, self._detail, self._is_alarming = headline, detail, is_alarming
        self.setEnabled(bool(detail))
        self.setAccessibleName(f"{self._caption}: {headline}. {detail}".strip())
        self.setToolTip(tooltip(f"{headline}\n{detail}".strip()))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        colours, font, height = theme.current(), self.font(), self.fontMetrics().height()
        line = QRectF(14, 8, self.width() - 28, height)
        accent = colours.danger if self._is_alarming else colours.muted
        with QPainter(self) as painter:
            for text, ink, style in (
                (self._caption, accent, theme.scaled_font(font, 0.88, self._is_alarming)),
                (self._headline, colours.text, theme.scaled_font(font, 1.05, bool(self._detail))),
                (self._detail, colours.muted, theme.scaled_font(font, 0.92)),
            ):
                draw_text(painter, line, text, ink, style)
                line.translate(0, height + 1)


class AgendaHead(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self._entry: Entry | None = None
        self._late: list[HeatReading] = []
        self._next = Card("next_up", tr("Next"))
        self._overdue = Card("overdue", tr("Overdue today"))
        self._next.clicked.connect(self._select_next)
        self._overdue.clicked.connect(self._select_overdue)
        self.setLayout(row(self._next, self._overdue, spacing=10, margins=(12, 12, 12, 10)))
        session.changed.connect(self._refresh)
        session.focus_changed.connect(self._refresh)
        minutes = QTimer(self, interval=_MINUTE_MS)
        minutes.timeout.connect(self._show_next)
        minutes.start()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        self._show_next()
        self._show_overdue()

    def _show_next(self) -> None:
        agenda, today = self._session.agenda, self._session.today
        self._entry = entry = next_meetup(agenda, self._session.focus) if self.isVisible() else None
        if entry is None:
            self._next.say(tr("Nothing is planned"))
            return
        near = (entry.day - today).days <= 1
        day = relative_day(entry.day, today, today).capitalize() if near else short_date(entry.day)
        meetup = agenda.timeline.appointment(entry.key, entry.day)
        when = (day, entry_hours(agenda, entry))
        if agenda.is_under_way(entry):
            when = (tr("Under way"), until_text(meetup.start, meetup.end))
        parts = (*when, entry_absence(agenda, entry), meetup.place)
        self._next.say(meetup.label, " · ".join(filter(None, parts)))

    def _show_overdue(self) -> None:
        agenda, title_of = self._session.agenda, self._session.group.title_of
        self._late = late = overdue(agenda, self._session.focus) if self.isVisible() else []
        if not late:
            self._overdue.say(tr("Nobody"))
            return
        detail = last_and_next(agenda, late[0], agenda.today) or tr("No meetup is planned")
        if others := [title_of(each.key) for each in late[1:]]:
            detail = tr("Also {names}").format(names=listed(others, 3))
        headline = f"{title_of(late[0].key)} · {percent(late[0].heat or 0)}"
        self._overdue.say(headline, detail, is_alarming=True)

    def _select_next(self) -> None:
        if self._entry:
            self._session.select_meetup(
                self._entry.key, self._entry.day, max(self._entry.day, self._session.today)
            )

    def _select_overdue(self) -> None:
        self._session.set_day(self._session.today)
        self._session.select(Selection(keys=tuple(each.key for each in self._late)))
