"""Puts a file's doubts to the person importing it."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCompleter, QFrame, QGridLayout, QLineEdit

from polycal.formats.doubts import Question
from polycal.language import tr
from polycal.ui.look import theme
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.widgets import label, row


class QuestionPanel(QFrame):
    # The question's text, and the position of the choice.
    answered = Signal(str, int)

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("questions")
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(12, 10, 12, 10)
        self._grid.setHorizontalSpacing(16)
        self._grid.setColumnStretch(0, 1)
        self._asked: list[tuple[str, tuple[str, ...]]] = []

    def ask(self, questions: Sequence[Question]) -> None:
        _tint(self, is_open=any(question.answer is None for question in questions))
        self.setVisible(bool(questions))
        asked = [(question.text, question.choices) for question in questions]
        # Rebuilding would take the focus from the box that was just answered.
        if asked == self._asked:
            return
        self._asked = asked
        while item := self._grid.takeAt(0):
            if widget := item.widget():
                widget.hide()
                widget.deleteLater()
        for position, question in enumerate(questions):
            box = ChoiceBox(enumerate(question.choices), question.answer, placeholder=tr("Choose…"))
            box.setAccessibleName(question.text)
            box.setMinimumWidth(240)
            box.setMaximumWidth(340)
            box.currentIndexChanged.connect(partial(self.answered.emit, question.text))
            self._grid.addWidget(label(question.text, wrap=True), position, 0)
            self._grid.addWidget(box, position, 1)


class PartnerPanel(QFrame):
    """Asks whom everyone meets, in a list of people with how often to meet each."""

    named = Signal(str)

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__()
        self.setObjectName("questions")
        self.name = QLineEdit(placeholderText=tr("Your name, for example"))
        self.name.setFixedWidth(240)
        completer = QCompleter(list(names), self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.name.setCompleter(completer)
        self.name.textChanged.connect(self._report)
        prompt = label(tr("This says how often to meet each person. Whom do they all meet?"))
        prompt.setBuddy(self.name)
        self.setLayout(row(prompt, None, self.name, margins=(12, 10, 12, 10)))
        _tint(self, is_open=True)

    def _report(self, text: str) -> None:
        _tint(self, is_open=not text.strip())
        self.named.emit(text.strip())


def _tint(panel: QFrame, is_open: bool) -> None:
    colours = theme.current()
    fill = colours.warning_fill if is_open else colours.hover
    panel.setStyleSheet(f"#questions {{ background: {fill}; border-radius: 8px; }}")
