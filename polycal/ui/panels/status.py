"""The status bar: the plan in a line, and the search's progress with its Stop."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressBar, QStatusBar

from polycal.language import tr
from polycal.ui.look.text import one_line
from polycal.ui.look.widgets import button, holder, label, row
from polycal.ui.state.planner import Planner
from polycal.ui.state.session import Session


class StatusBar(QStatusBar):
    def __init__(
        self, session: Session, planner: Planner, show_details: Callable[[], None]
    ) -> None:
        super().__init__(sizeGripEnabled=False)
        self._session, self._planner = session, planner
        self._summary = label(role="muted")
        self._details = button(tr("Details"), show_details, "quiet", "details")
        self._progress = QProgressBar(textVisible=False)
        self._progress.setFixedWidth(140)
        self._progress.setAccessibleName(tr("Progress of the search"))
        stop = button(tr("Stop"), planner.stop, "quiet", "stop")
        self._working = holder(row(label(tr("Improving…"), "muted"), self._progress, stop))
        self.setContentsMargins(10, 0, 6, 0)
        self.setFixedHeight(self.fontMetrics().height() + 16)
        self.addWidget(holder(row(self._summary, self._details, None)), 1)
        self._writing = label(role="muted", name="writing")
        self.addPermanentWidget(self._writing)
        self.addPermanentWidget(self._working)
        planner.state_changed.connect(self._refresh)
        self._refresh()

    def show_writing(self, caption: str) -> None:
        """What is being written, until it is called with ""."""
        elide = self.fontMetrics().elidedText
        self._writing.setText(elide(one_line(caption), Qt.TextElideMode.ElideMiddle, 260))
        if caption:
            # The last save's "Saved." says nothing of this one.
            self.clearMessage()

    def _refresh(self) -> None:
        planner, verdict = self._planner, self._planner.verdicts.shown
        self._summary.setText(verdict.summary if verdict else "")
        self._details.setVisible(bool(verdict and self._session.group.relationships))
        self._working.setVisible(planner.searching)
        self._progress.setValue(round(100 * planner.progress))
