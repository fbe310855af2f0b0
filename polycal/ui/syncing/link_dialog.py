"""Takes the link to a person's own calendar."""

from PySide6.QtWidgets import QLineEdit, QWidget

from polycal.errors import PolycalError
from polycal.language import tr
from polycal.sync import links
from polycal.sync.addresses import is_link
from polycal.ui.dialogs.waiting import carry_out
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.widgets import Tabs, ask, column, label, row
from polycal.ui.state.session import Session
from polycal.ui.syncing.account_dialogs import AccountSheet


def _where() -> list[str]:
    return [
        tr("Settings › the calendar › Integrate calendar › Secret address in iCal format."),
        tr("Settings › Calendar › Shared calendars › Publish a calendar. Copy the ICS link."),
        tr("Share the calendar as a Public Calendar, and copy its webcal link."),
    ]


class LinkDialog(AccountSheet):
    """Once it is accepted, `reading` holds the busy times."""

    def __init__(self, parent: QWidget, session: Session, person_id: str | None, link: str) -> None:
        super().__init__(parent, tr("Busy Times from a Link"), tr("Read It"))
        self._group, self._today = session.group, session.today
        self.reading: links.Reading | None = None
        self.add_heading(tr("Plan around someone’s calendar")).setText(
            tr("polycal reads it whenever this document opens. It keeps times, never titles.")
        )
        people = sorted(self._group.people, key=lambda person: person.name_key)
        self._who = ChoiceBox([(p.id, p.name) for p in people], person_id, 20, tr("Choose…"))
        self.add(tr("&Whose"), self._who, "who")
        self._link = QLineEdit(link, placeholderText="https://… or webcal://…")
        self._link.setEchoMode(QLineEdit.EchoMode.PasswordEchoOnEdit)
        self.add(tr("&Link"), self._link, "link")
        secret = tr("The link stays on this computer. It is never saved in the document.")
        self.form.addRow("", label(secret, "muted"))
        self._programs = Tabs({name.lower(): name for name in ("Google", "Outlook", "iCloud")})
        self._steps = label(_where()[0])
        self._programs.changed.connect(
            lambda: self._steps.setText(_where()[self._programs.current])
        )
        where = column(
            row(label(tr("Where to find it")), self._programs, None),
            self._steps,
            spacing=6,
            margins=(0, 10, 0, 0),
        )
        self.form.addRow(where)
        self.resize(600, 0)
        if person_id:
            self._link.setFocus()

    def submit(self) -> None:
        group, today = self._group, self._today
        person_id, link = self._who.value_or_none(), self._link.text()
        if person_id is None:
            raise PolycalError(tr("Choose whose calendar it is."))
        if not is_link(link):
            raise PolycalError(tr("Paste a link that begins with https: or webcal:."))
        reading = carry_out(
            self,
            self.windowTitle(),
            tr("Reading the calendar…"),
            lambda task: links.read(group, person_id, [link], today, task.stopping),
        )
        try:
            links.check_not_emptied(group.person[person_id], reading, today)
        except PolycalError:
            text = tr("This calendar shows no busy times at all. Replace the known ones anyway?")
            if ask(self, self.windowTitle(), text, tr("Replace"), tr("Keep Them")):
                raise
        links.keep(reading)
        self.reading = reading
