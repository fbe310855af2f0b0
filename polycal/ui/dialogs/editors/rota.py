"""A rota, with its coming days spelt out so that a wrong first day shows."""

from datetime import date
from itertools import groupby, islice

from PySide6.QtWidgets import QComboBox

from polycal.errors import PolycalError
from polycal.group.parsing.rotas import parse_runs
from polycal.group.values.dates import DAY
from polycal.group.values.limits import MAX_ROTA_DAYS
from polycal.group.values.rota import Rota, Run
from polycal.language import tr
from polycal.ui.look.text import short_date
from polycal.ui.look.widgets import DateBox, Editor, column, label, named, row


def _runs(*days: int) -> tuple[Run, ...]:
    return tuple(Run(count, busy=position % 2 == 0) for position, count in enumerate(days))


def _offered() -> dict[str, tuple[Run, ...]]:
    return {
        tr("4 on, 4 off"): _runs(4, 4),
        tr("Alternate weeks"): _runs(7, 7),
        tr("Alternate weekends"): _runs(2, 12),
        tr("2 on, 2 off, 3 on, 2 off, 2 on, 3 off"): _runs(2, 2, 3, 2, 2, 3),
        tr("2 weeks on, 2 weeks off"): _runs(14, 14),
    }


class RotaEditor(Editor):
    def __init__(self, rota: Rota | None, today: date) -> None:
        super().__init__()
        self._today, self._offered = today, _offered()
        self._pattern = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self._pattern.addItems(list(self._offered))
        self._pattern.setCompleter(None)  # type: ignore[arg-type]
        self._pattern.setToolTip(tr("Choose one, or type your own. “On” days are busy."))
        if rota:
            own = ", ".join(f"{run.days} {'on' if run.busy else 'off'}" for run in rota.runs)
            texts = (text for text, runs in self._offered.items() if runs == rota.runs)
            self._pattern.setEditText(next(texts, own))
        self._start = DateBox(rota.start if rota else today)
        self._preview = label(role="muted", wrap=True, name="rota_preview")
        line = row(
            named(self._pattern, "pattern", tr("Days on and off")),
            label(tr("from"), "muted"),
            named(self._start, "rota_start", tr("First day of the rota")),
        )
        line.setStretch(0, 1)
        self.setLayout(column(line, self._preview, spacing=4))
        self._pattern.editTextChanged.connect(self._follow)
        self._start.dateChanged.connect(self._follow)
        self._follow()

    def entered(self) -> Rota:
        text = self._pattern.currentText()
        return Rota(self._offered.get(text) or parse_runs(text), self._start.day())

    def _follow(self) -> None:
        try:
            self._preview.setText(_coming_busy_days(self.entered(), self._today))
        except PolycalError as error:
            self._preview.setText(str(error))
        self.edited.emit()


def _coming_busy_days(rota: Rota, today: date) -> str:
    days = (today + DAY * offset for offset in range(3 * MAX_ROTA_DAYS))
    spells = (list(run) for busy, run in groupby(days, rota.is_busy) if busy)
    texts = (
        " – ".join(map(short_date, dict.fromkeys((spell[0], spell[-1]))))
        for spell in islice(spells, 2)
    )
    return tr("Busy {first}, then {second}, and so on.").format(
        first=next(texts), second=next(texts)
    )
