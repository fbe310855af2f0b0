"""The Export dialog's choices: for whom, how far ahead, and in what form."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from polycal.formats.ics.form import last_form
from polycal.group.model.group import Group
from polycal.group.values.export_log import Audience, ExportOptions
from polycal.language import counted, tr
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.widgets import column, form_layout, label

_CHARACTERS = 16


class ExportForm(QWidget):
    changed = Signal()

    def __init__(self, group: Group, audience: Audience, options: ExportOptions) -> None:
        super().__init__()
        self._group = group
        times = [(False, tr("As planned")), (True, tr("All day"))]
        forms = [(False, tr("One for each meetup")), (True, tr("Repeating series"))]
        reminder = options.reminder_minutes
        self._audience = ChoiceBox(audiences(group), audience, _CHARACTERS)
        self._days = ChoiceBox(periods(options.days), options.days, _CHARACTERS)
        self._all_day = ChoiceBox(times, options.all_day, _CHARACTERS)
        self._series = ChoiceBox(forms, options.series, _CHARACTERS)
        self._reminder = ChoiceBox(reminders(reminder), reminder, _CHARACTERS)
        self.setFocusProxy(self._audience)
        fields = form_layout(12, 6)
        for text, choice, name in (
            (tr("&For"), self._audience, "audience"),
            (tr("&Period"), self._days, "days"),
            (tr("&Times"), self._all_day, "all_day"),
            (tr("E&vents"), self._series, "series"),
            (tr("&Reminder"), self._reminder, "reminder"),
        ):
            choice.setObjectName(name)
            fields.addRow(text, choice)
            choice.currentIndexChanged.connect(self.changed)
        self._layout = column(fields)
        self.setLayout(self._layout)
        self._layout.addSpacing(4)
        self._discreet = self._option(
            "discreet", tr("&Discreet titles"), tr("Just “Meetup”, with no names or places.")
        )
        self._discreet.setChecked(options.discreet)
        self._notes = self._option(
            "private_notes",
            tr("Include private n&otes"),
            tr("Everyone who sees an event can read its note."),
            shown=any(each.note for each in group.relationships),
        )
        self._notes.setChecked(options.notes)
        self._notes.setDisabled(options.discreet)
        self._discreet.toggled.connect(self._notes.setDisabled)
        # Leave to share notes with one audience is no leave for another.
        self._audience.currentIndexChanged.connect(lambda: self._notes.setChecked(False))
        self._keep = self._option(
            "keep",
            tr("&Keep a folder current on every save"),
            tr("For calendars that subscribe to a link."),
        )
        self._fresh = self._option(
            "fresh",
            tr("Export as brand-&new events"),
            tr("If your calendar refuses deleted events."),
            shown=group.exports.ever_exported,
        )
        self._keep.toggled.connect(self._fresh.setDisabled)
        for signal in (self._audience.currentIndexChanged, self._keep.toggled):
            signal.connect(self._stay_discreet)
        self._layout.addStretch()

    def _stay_discreet(self) -> None:
        """The calendar that is now chosen may be more discreet than the one before."""
        kept = self._group.exports.folder if self.keeps_folder() else None
        earlier = kept.options if kept else last_form(self._group, self.audience())
        if earlier and earlier.discreet:
            self._discreet.setChecked(True)

    def _option(self, name: str, text: str, hint: str, shown: bool = True) -> QCheckBox:
        box, note = QCheckBox(text, self), label(hint, "muted", wrap=True)
        box.setObjectName(name)
        box.setAccessibleDescription(hint)
        box.toggled.connect(self.changed)
        box.setVisible(shown)
        if shown:
            note.setIndent(22)
            self._layout.addSpacing(10)
            self._layout.addWidget(box)
            self._layout.addWidget(note)
        return box

    def audience(self) -> Audience:
        return self._audience.value()

    def keeps_folder(self) -> bool:
        return self._keep.isChecked()

    def options(self) -> ExportOptions:
        return ExportOptions(
            days=self._days.value(),
            all_day=self._all_day.value(),
            series=self._series.value(),
            reminder_minutes=self._reminder.value(),
            discreet=self._discreet.isChecked(),
            fresh_uids=self._fresh.isChecked() and not self.keeps_folder(),
            notes=self._notes.isChecked() and not self._discreet.isChecked(),
        )


def audiences(group: Group) -> list[tuple[Audience, str]]:
    people = sorted(group.people, key=lambda person: person.name_key)
    return [
        (Audience(), tr("The whole group")),
        (Audience(each=True), tr("Everyone, a file each")),
        *((Audience(p.id), tr("Only {name}").format(name=p.name)) for p in people),
    ]


def periods(chosen: int) -> list[tuple[int, str]]:
    texts = {
        28: tr("The next 4 weeks"),
        91: tr("The next 3 months"),
        182: tr("The next 6 months"),
        365: tr("The next year"),
        730: tr("The next 2 years"),
    }
    # The command line may have asked for any number.
    texts.setdefault(chosen, counted(chosen, tr("One day"), tr("The next {n} days")))
    return sorted(texts.items())


def reminders(chosen: int | None) -> list[tuple[int | None, str]]:
    texts = {
        15: tr("15 minutes before"),
        30: tr("30 minutes before"),
        60: tr("An hour before"),
        180: tr("3 hours before"),
        24 * 60: tr("A day before"),
    }
    if chosen is not None:
        texts.setdefault(chosen, counted(chosen, tr("A minute before"), tr("{n} minutes before")))
    return [(None, tr("None")), *sorted(texts.items())]
