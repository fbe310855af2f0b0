"""Shows one person's coming weeks as a picture, and copies it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QApplication, QLabel, QScrollArea, QWidget

from polycal.group.edits.starting import first_day
from polycal.group.values.dates import DAY, DateRange
from polycal.language import tr
from polycal.ui.dialogs.editors import PersonBox
from polycal.ui.dialogs.sheet import TITLE_BAR_HEIGHT, Sheet
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.widgets import check_box, column, form_layout, label, named, row
from polycal.ui.state.session import Session
from polycal.ui.views.picture import WIDTH, WeeksPicture

_WEEKS = (2, 4, 8, 12)
_HEIGHT = 820


class PictureDialog(Sheet):
    """It stays open after copying, for the next page or person."""

    def __init__(self, session: Session, parent: QWidget, person: str | None) -> None:
        super().__init__(parent, tr("Copy as Image"), tr("Copy"))
        self._session = session
        self.dismiss.setText(tr("Close"))
        self._who = named(PersonBox(session.group, person), "who", tr("For"))
        spans = [(weeks, tr("{n} weeks").format(n=weeks)) for weeks in _WEEKS]
        self._weeks = named(ChoiceBox(spans, 4), "weeks", tr("The next"))
        self._page = named(ChoiceBox[int]([]), "page", tr("Picture"))
        self._discreet = check_box(tr("&Discreet"), name="discreet")
        self._copied = label(wrap=True, name="copied")
        self._form = form_layout(14, 10)
        for box in (self._who, self._weeks, self._page):
            self._form.addRow(label(box.accessibleName()), box)
        hint = label(tr("Only days and times, with no names, titles or places."), "muted", True)
        self._preview = named(QLabel(), "preview", tr("The picture"))
        area = QScrollArea(alignment=Qt.AlignmentFlag.AlignHCenter)
        area.setWidget(self._preview)
        area.setFixedWidth(WIDTH + 20)
        choices = column(self._form, self._discreet, hint, None, self._copied, spacing=10)
        self.body.addLayout(row(choices, area, spacing=20))
        self._who.currentIndexChanged.connect(self._lay_out)
        self._weeks.currentIndexChanged.connect(self._lay_out)
        self._discreet.toggled.connect(self._lay_out)
        self._page.activated.connect(self._show_page)
        self._lay_out()
        self.resize(
            680, min(_HEIGHT, self.screen().availableGeometry().height() - TITLE_BAR_HEIGHT)
        )

    def _lay_out(self) -> None:
        session = self._session
        first = first_day(session.group, session.today)
        days = DateRange(first, first + DAY * (7 * self._weeks.value() - 1))
        person = session.group.person[self._who.value()]
        self._picture = WeeksPicture(session.timeline, person, days, self._discreet.isChecked())
        count, text = len(self._picture.pages), tr("{page} of {pages}")
        self._page.set_choices((at, text.format(page=at + 1, pages=count)) for at in range(count))
        self._form.setRowVisible(self._page, count > 1)
        self._show_page()

    def _show_page(self) -> None:
        self._image = self._picture.image(self._page.value())
        ratio = self.devicePixelRatioF()
        smooth = Qt.TransformationMode.SmoothTransformation
        shown = QPixmap.fromImage(self._image.scaledToWidth(round(WIDTH * ratio), smooth))
        shown.setDevicePixelRatio(ratio)
        self._preview.setPixmap(shown)
        self._preview.adjustSize()
        self._preview.setAccessibleDescription(self._picture.words(self._page.value()))
        self._copied.clear()

    def accept(self) -> None:
        QApplication.clipboard().setImage(self._image)
        self._copied.setText(tr("Copied, ready to paste into a message."))
