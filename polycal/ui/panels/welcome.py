"""What a first launch shows, and what an empty group shows in place of the calendar."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication, QLabel, QPushButton, QWidget

from polycal.language import tr
from polycal.ui.look.widgets import button, column, heading, label, row
from polycal.ui.state.session import Session

Action = Callable[[], object]


def sample_captions() -> dict[str, tuple[str, str]]:
    return {
        "polycule": (tr("A polycule"), tr("Six, with a shared home")),
        "friends": (tr("Friends"), tr("Nine, one in great demand")),
        "team": (tr("A team"), tr("Eleven, in two time zones")),
    }


def _centred(text: QLabel) -> QLabel:
    text.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return text


def _card(name: str, title: str, detail: str, clicked: Action) -> QPushButton:
    card = button("", clicked, "card", f"sample_{name}")
    card.setAccessibleName(f"{title}. {detail}")
    layout = column(
        _centred(heading(title, 1.1)),
        _centred(label(detail, "muted")),
        spacing=2,
        margins=(16, 14, 16, 14),
    )
    card.setLayout(layout)
    card.setMinimumSize(max(210, layout.sizeHint().width()), layout.sizeHint().height())
    return card


class Welcome(QWidget):
    def __init__(
        self, start: Action, open_file: Action, open_sample: Callable[[str], object]
    ) -> None:
        super().__init__()
        icon = _centred(label())
        icon.setPixmap(QApplication.windowIcon().pixmap(88))
        cards = [
            _card(name, *captions, partial(open_sample, name))
            for name, captions in sample_captions().items()
        ]
        promise = tr("Say who wants to meet and how often, and get a fair plan for your calendar.")
        layout = column(
            None,
            icon,
            _centred(heading(tr("Keep seeing each other"), 2)),
            _centred(label(promise)),
            row(
                None,
                button(tr("Start your own group"), start, "primary", "start_empty"),
                button(tr("Open or import a file…"), open_file),
                None,
            ),
            _centred(label(tr("Or look around a fictional group"), "muted")),
            row(None, *cards, None, spacing=12),
            None,
            _centred(
                label(
                    tr("Everything stays on this computer unless you send it somewhere."), "muted"
                )
            ),
            spacing=12,
            margins=(20, 20, 20, 20),
        )
        layout.insertSpacing(5, 28)
        layout.insertSpacing(4, 8)
        self.setLayout(layout)


class NextStep(QWidget):
    def __init__(
        self,
        session: Session,
        add_people: Action,
        import_file: Action,
        connect: Action,
        relate: Action,
    ) -> None:
        super().__init__()
        self._session = session
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self._title, self._detail = _centred(heading(scale=1.5)), _centred(label("", "muted", True))
        self._for_people = (
            button(tr("Add people…"), add_people, "primary", "first_people"),
            button(tr("Import a spreadsheet or contacts…"), import_file),
        )
        self._for_relationships = (
            button(tr("Connect people…"), connect, "primary", "first_connections"),
            button(tr("Add one relationship…"), relate),
        )
        buttons = row(None, *self._for_people, *self._for_relationships, None)
        layout = column(
            None, self._title, self._detail, buttons, None, spacing=14, margins=(30, 0, 30, 40)
        )
        self.setLayout(layout)
        session.changed.connect(self._refresh)

    def _refresh(self) -> None:
        needs_people = len(self._session.group.people) < 2
        self._title.setText(tr("Who is in the group?") if needs_people else tr("Who meets whom?"))
        self._detail.setText(
            tr("Start with two or more names, then say how often they meet.")
            if needs_people
            else tr("Say who meets, and how often. In the Network view you can draw it.")
        )
        for each in (*self._for_people, *self._for_relationships):
            each.setVisible((each in self._for_people) == needs_people)
        self.setFocusProxy((self._for_people if needs_people else self._for_relationships)[0])
