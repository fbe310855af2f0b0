"""Shows what each pasted reply was understood to mean, and applies the ticked ones."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLabel, QPlainTextEdit, QScrollArea, QWidget

from polycal.errors import PolycalError
from polycal.formats.members.replies import MAX_LENGTH, Reply, hear, read_replies
from polycal.group.edits.cautions import newly_impossible
from polycal.language import counted, listed, tr
from polycal.ui.dialogs.sheet import TITLE_BAR_HEIGHT, Sheet
from polycal.ui.dialogs.tab_order import put_in_reading_order
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.reply_wording import reply_effects
from polycal.ui.look.text import button_text, one_line
from polycal.ui.look.widgets import check_box, column, holder, label, named, restyle, row
from polycal.ui.state.session import Session

_TYPING_DELAY_MS = 300
_NAME_WIDTH = 150
_HEIGHT = 640


class RepliesDialog(Sheet):
    def __init__(self, session: Session, parent: QWidget, text: str) -> None:
        super().__init__(parent, tr("Paste Replies"), tr("Apply"))
        self._session = session
        self._replies: list[Reply] = []
        self._rows: dict[int, tuple[QCheckBox, QLabel]] = {}
        # Ticks changed by hand, which outlast edits to other lines.
        self._chosen: dict[Reply, bool] = {}
        self._text = named(QPlainTextEdit(tabChangesFocus=True), "replies", tr("Replies"))
        self._text.setPlainText(text[: MAX_LENGTH + 1])
        self._text.setPlaceholderText("Ann: away 3-7 Feb\nBo can’t do Tuesdays\nCy: free after 6pm")
        self._text.setFixedHeight(6 * self.fontMetrics().height())
        people = [(person.id, person.name) for person in session.group.people]
        self._writer = ChoiceBox([("", tr("Choose…")), *people], characters=20)
        caption = tr("Lines without a name are from")
        named(self._writer, "writer", caption)
        self._writer_row = holder(row(label(caption), self._writer, None))
        self._summary = label(wrap=True, name="summary")
        self._area = QScrollArea(widgetResizable=True)
        self._area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._area.setBackgroundRole(QPalette.ColorRole.Base)
        hint = label(tr("Paste messages from a chat. You can correct them here."), wrap=True)
        for widget in (hint, self._text, self._writer_row, self._summary):
            self.body.addWidget(widget)
        self.body.addWidget(self._area, 1)
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_DELAY_MS)
        self._typing.timeout.connect(self._read)
        self._text.textChanged.connect(self._typing.start)
        self._writer.currentIndexChanged.connect(self._read)
        self._read()
        self.resize(
            720, min(_HEIGHT, self.screen().availableGeometry().height() - TITLE_BAR_HEIGHT)
        )

    def _read(self) -> None:
        session, text, writer = self._session, self._text.toPlainText(), self._writer.value()
        self._typing.stop()
        self.error.say("")
        try:
            self._replies = read_replies(text, session.group, session.today, writer or None)
        except PolycalError as error:
            self._replies = []
            self.error.say(error)
        self._writer_row.setVisible(bool(writer) or any(r.lacks_name for r in self._replies))
        grid = QGridLayout()
        grid.setContentsMargins(12, 12, 12, 12)
        grid.setSpacing(14)
        grid.setColumnStretch(1, 1)
        self._rows = {}
        for at, reply in enumerate(self._replies):
            self._add_row(grid, at, reply)
        grid.setRowStretch(len(self._replies), 1)
        self._area.setWidget(holder(grid))
        if self.isVisible():
            put_in_reading_order(self)
        self._show_effects()

    def _add_row(self, grid: QGridLayout, at: int, reply: Reply) -> None:
        sender, text, _ = reply.line
        lines = column(_wrapped(f"{sender}: {text}" if sender else text, "muted"), spacing=2)
        mark: QWidget = label(tr("Not understood"), "warning")
        if reply.people:
            names = listed([self._session.group.person[each].name for each in reply.people])
            shown = self.fontMetrics().elidedText(
                one_line(names), Qt.TextElideMode.ElideMiddle, _NAME_WIDTH
            )
            mark = check_box(button_text(shown), self._chosen.get(reply, not reply.remark))
            named(mark, f"tick_{at}", names)
            mark.toggled.connect(lambda ticked: self._tick(reply, ticked))
            self._rows[at] = mark, _wrapped("", "", f"effect_{at}")
            lines.addWidget(self._rows[at][1])
        if reply.remark:
            role = "warning" if reply.people else ""
            lines.addWidget(_wrapped(reply.remark, role, f"remark_{at}"))
        grid.addWidget(mark, at, 0, Qt.AlignmentFlag.AlignTop)
        grid.addLayout(lines, at, 1)

    def _tick(self, reply: Reply, ticked: bool) -> None:
        self._chosen[reply] = ticked
        self._show_effects()

    def _ticked(self) -> set[int]:
        return {at for at, (tick, _) in self._rows.items() if tick.isChecked()}

    def _show_effects(self) -> None:
        group, ticked = self._session.group, self._ticked()
        after, steps = hear(group, self._replies, ticked)
        for at, (tick, effect) in self._rows.items():
            lines = [
                f"{old.name} · {line}" if len(steps[at]) > 1 else line
                for old, new in steps[at]
                for line in reply_effects(self._replies[at].claims, old, new)
            ]
            effect.setText("\n".join(lines))
            restyle(effect, "role", "" if at in ticked else "muted")
            tick.setAccessibleDescription(" ".join([*lines, self._replies[at].remark]))
        changed = (person for person in after.people if person != group.person[person.id])
        keys = dict.fromkeys(each.key for p in changed for each in group.relationships_of[p.id])
        self.show_notes(newly_impossible(group, after, keys))
        counts = (
            (len(ticked), tr("1 line to apply"), tr("{n} lines to apply")),
            (len(self._rows) - len(ticked), tr("1 not ticked"), tr("{n} not ticked")),
            (len(steps) - len(self._rows), tr("1 not understood"), tr("{n} not understood")),
        )
        self._summary.setText(" · ".join(counted(*count) for count in counts if count[0]))

    def submit(self) -> None:
        if self._typing.isActive():
            self._read()
            raise PolycalError(tr("The text has just changed. Check what it means, then apply."))
        if not (ticked := self._ticked()):
            raise PolycalError(tr("No line is ticked."))
        self._session.edit(self.windowTitle(), lambda group: hear(group, self._replies, ticked)[0])


def _wrapped(text: str, role: str, name: str = "") -> QLabel:
    """Even a long link must not widen the list."""
    result = label(text, role, wrap=True, name=name)
    result.setMinimumWidth(1)
    return result
