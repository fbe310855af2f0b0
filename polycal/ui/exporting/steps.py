"""Short steps for getting a file into Google, Outlook and Apple calendars."""

from PySide6.QtWidgets import QWidget

from polycal.language import tr
from polycal.ui.look.widgets import Tabs, column, heading, label, row


def _importing() -> list[list[str]]:
    again = tr("After a re-plan, export again: polycal lists what to add, move and delete.")
    return [
        [
            tr("On a computer, open Google Calendar and create a calendar just for these meetups."),
            tr("Go to Settings › Import & export, choose the file and that calendar, and import."),
            again,
        ],
        [
            tr("In Outlook’s calendar, choose Add calendar and create a blank one for meetups."),
            tr("Choose Add calendar › Upload from file, then the file and that calendar."),
            again,
        ],
        [
            tr("In Calendar on a Mac, choose File › New Calendar and name it for these meetups."),
            tr("Choose File › Import, then the file and that calendar."),
            again,
        ],
    ]


def _topping_up() -> list[list[str]]:
    return [
        [step, tr("Choose the file, and the calendar that holds the earlier meetups.")]
        for step in (
            tr("On a computer, open Google Calendar and go to Settings › Import & export."),
            tr("In Outlook’s calendar, choose Add calendar › Upload from file."),
            tr("In Calendar on a Mac, choose File › Import."),
        )
    ]


def _subscribing() -> list[list[str]]:
    return [
        [
            tr("Use a folder that a service such as Dropbox or Nextcloud keeps online."),
            tr("Copy a direct download link to the file. Anyone who has that link can read it."),
            last,
        ]
        for last in (
            tr("In Google Calendar, choose Other calendars › From URL and paste the link."),
            tr("In Outlook, choose Add calendar › Subscribe from web and paste the link."),
            tr("In Calendar on a Mac, choose File › New Calendar Subscription and paste the link."),
        )
    ]


class Steps(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._steps = _importing
        self._programs = tabs = Tabs(
            {name.lower(): name for name in ("Google", "Outlook", "Apple")}
        )
        tabs.changed.connect(self._refresh)
        self._text = label(wrap=True, name="steps")
        top = row(heading(tr("Add it to your calendar")), tabs, None, spacing=12)
        self.setLayout(column(top, self._text, spacing=6))
        self._refresh()

    def set_purpose(self, subscribing: bool, only_new: bool) -> None:
        self._steps = _topping_up if only_new else _subscribing if subscribing else _importing
        self._refresh()

    def _refresh(self) -> None:
        steps = self._steps()[self._programs.current]
        self._text.setText("\n".join(f"{number}.  {step}" for number, step in enumerate(steps, 1)))
