"""Every delay of the plan, and its figures."""

from collections.abc import Callable
from datetime import date
from fractions import Fraction
from functools import cache

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QAbstractItemView, QFormLayout, QFrame, QTreeView, QWidget

from polycal.group.model.obstacles import why_never
from polycal.group.planning.explanation import capitalised, cycle_text, repeats_from
from polycal.group.planning.verdict.account import Account
from polycal.group.planning.verdict.clauses import because, days_text
from polycal.group.planning.verdict.waits import Delay, Wait
from polycal.group.values.people import RelationshipKey
from polycal.language import counted, tr
from polycal.scheduling.problem import Method, Pace
from polycal.ui.dialogs.sheet import Sheet
from polycal.ui.look.table import TextTable
from polycal.ui.look.text import button_text, one_line, percent, short_date
from polycal.ui.look.widgets import button, holder, label, named, row
from polycal.ui.look.wording import rhythm_text
from polycal.ui.state.planner import Planner
from polycal.ui.state.verdicts import Verdict

_ROW_PADDING = 10
_WIDEST_COLUMN = 260
_MOST_ROWS_SHOWN = 7


class DelayTable(TextTable[int]):
    """Those left out, then each delay by date."""

    def __init__(self, account: Account, parent: QWidget) -> None:
        headings = tr("Who"), tr("Wish"), tr("Wait"), tr("When"), tr("Why")
        super().__init__(headings, range(len(account.left_out) + len(account.delays)))
        self.setParent(parent)
        self._account, self._group = account, account.group
        self.cells = cache(self._cells)

    def text(self, row: int, column: int) -> str:
        return self.cells(row)[column]

    def delay_at(self, row: int) -> Delay | None:
        position = row - len(self._account.left_out)
        return self._account.delays[position] if position >= 0 else None

    def _cells(self, row: int) -> tuple[str, ...]:
        if delay := self.delay_at(row):
            key, why = delay.key, because(self._account, delay)
            rest = self._length(delay), self._when(delay), capitalised(why)
        else:
            key = self._account.left_out[row]
            rest = tr("left out"), tr("always"), (why_never(self._group, key) or "").rstrip(".")
        return self._group.title_of(key), rhythm_text(self._group, key), *rest

    def _length(self, delay: Delay) -> str:
        if not isinstance(delay, Wait):
            wished = self._account.courses[delay.key].per_week
            return tr("{n} of {wished} meetups").format(n=delay.meetups, wished=wished)
        if delay.skipped:
            return tr("{n} skipped").format(n=len(delay.skipped))
        days = days_text(delay.days)
        return tr("{days} or more").format(days=days) if delay.is_open else days

    def _when(self, delay: Delay) -> str:
        first, last, account = delay.late_from, delay.until, self._account
        if delay.repeats and first > account.last_read:
            return tr("every cycle")
        if isinstance(delay, Wait):
            if delay.is_open:
                return tr("from {date}").format(date=short_date(delay.since, False, True))
            if delay.skipped:
                last = delay.skipped[-1].usual_day
            else:
                first = delay.since
        when = short_date(last, False, last.year != account.first.year)
        if first != last:
            when = f"{short_date(first, False, (last - first).days > 300)} – {when}"
        return tr("{dates}, every cycle").format(dates=when) if delay.repeats else when


class DetailsDialog(Sheet):
    """Activating a delay calls `show_meetup` with the meetup that ends it."""

    def __init__(
        self,
        verdict: Verdict,
        planner: Planner,
        parent: QWidget,
        show_meetup: Callable[[RelationshipKey, date], None],
    ) -> None:
        super().__init__(parent, tr("Plan Details"))
        self._show_meetup, self._planner = show_meetup, planner
        self._group = verdict.account.group
        self.table = DelayTable(verdict.account, self)
        self.setMinimumWidth(640)
        self.body.addWidget(label(one_line(verdict.text), wrap=True))
        if self.table.rowCount():
            self.body.addWidget(self._view(), 1)
        form = QFormLayout(horizontalSpacing=18)
        for caption, value in _figures(verdict).items():
            form.addRow(label(caption, "muted"), label(value, wrap=True))
        self.body.addLayout(form)
        self._switch = button("", self._apply_switch, name="switch")
        self._switch.setAutoDefault(False)
        self._effect = label(role="muted", wrap=True)
        offer = row(self._switch, self._effect, spacing=12)
        offer.setStretch(1, 1)
        self._offer = holder(offer)
        self.body.addWidget(self._offer)
        planner.switch_changed.connect(self._show_switch)
        planner.seek_switch()
        self._show_switch()
        if self.table.rowCount():
            self.resize(min(1000, parent.width()), self.sizeHint().height())

    def _show_switch(self) -> None:
        if switch := self._planner.switch:
            self._switch.setText(button_text(switch.remedy.describe(self._group)))
            self._effect.setText(one_line(switch.effect(self._group)))
        self._offer.setVisible(bool(switch))

    def _apply_switch(self) -> None:
        if switch := self._planner.switch:
            self.accept()
            self._planner.apply(switch)

    def _view(self) -> QTreeView:
        view = QTreeView(uniformRowHeights=True, rootIsDecorated=False)
        view.setAlternatingRowColors(True)
        named(view, "delays", tr("Every wait"))
        view.setFrameShape(QFrame.Shape.StyledPanel)
        view.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        view.setModel(self.table)
        view.setAllColumnsShowFocus(True)
        view.setStyleSheet(f"QTreeView::item {{ padding: {_ROW_PADDING // 2}px 4px; }}")
        count, width = self.table.rowCount(), self.fontMetrics().horizontalAdvance
        ends = {*range(min(count, _MOST_ROWS_SHOWN)), *range(max(0, count - 3), count)}
        for column, texts in enumerate(zip(*map(self.table.cells, ends), strict=True)):
            view.setColumnWidth(column, min(_WIDEST_COLUMN, max(map(width, texts)) + 32))
        rows = min(count, _MOST_ROWS_SHOWN) + 1
        view.setMinimumHeight(rows * (self.fontMetrics().height() + _ROW_PADDING) + 8)
        view.activated.connect(self._go_to)
        return view

    def _go_to(self, index: QModelIndex) -> None:
        delay = self.table.delay_at(index.row())
        if delay and not (isinstance(delay, Wait) and delay.is_open):
            self.accept()
            self._show_meetup(delay.key, delay.until)


def _figures(verdict: Verdict) -> dict[str, str]:
    account, ahead = verdict.account, verdict.ahead
    group, plan = account.group, account.plan
    is_wished = group.options.pace is Pace.WISHED

    def heat(value: Fraction) -> str:
        return percent(float(value)) if is_wished else f"{float(value):.4g}"

    def peak(value: Fraction, bound: Fraction) -> str:
        if is_wished and value <= 1:
            return tr("peak heat {peak}").format(peak=heat(value))
        text = tr("peak heat {peak}, and no plan is under {bound}")
        if value <= bound:
            text = tr("peak heat {peak}, the lowest possible")
        return text.format(peak=heat(value), bound=heat(bound))

    repeats = cycle_text(plan)
    if plan.cycle_start > account.first and repeats_from(account):
        start = short_date(plan.cycle_start, year=True)
        repeats = tr("{repeats} from {date}").format(repeats=repeats, date=start)
    overdue = counted(account.overdue_days, tr("1 overdue day"), tr("{n} overdue days"))
    figures = {
        tr("Next {n} weeks").format(n=ahead.days // 7): (
            f"{overdue} · {peak(ahead.peak_heat, ahead.lower_bound)}"
        ),
        tr("Cycle"): f"{repeats} · {peak(plan.peak_heat, plan.bound.heat)}",
    }
    if group.has_endless_rules:
        figures[tr("Planned until")] = short_date(account.last_read, year=True)
    best = tr("Deadline-Driven, then a search for a fairer cycle and fairer dates")
    if account.is_all_steady:
        best = tr("Usual days, with an exception where something is in the way")
    fastest = tr("Fastest: gauges show the lower bound as 100%")
    calm = tr("Calm: as little as possible moves")
    afresh = tr("Afresh, until the plan is exported or under way")
    return figures | {
        tr("Method"): best if group.options.method is Method.BEST else tr("Deadline-Driven Only"),
        tr("Pace"): tr("Wished: 100% means due") if is_wished else fastest,
        tr("G*, the largest load"): f"{float(group.g_star):.4g}",
        tr("Re-planning"): calm if account.replans_calmly else afresh,
    }
