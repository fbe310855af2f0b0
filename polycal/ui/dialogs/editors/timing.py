"""When a relationship meets: at the usual time, at a fixed one, or within a window."""

from dataclasses import replace
from enum import Enum, auto

from polycal.group.values.clock import minute_of
from polycal.group.values.hours import Window
from polycal.group.values.options import Options
from polycal.group.values.people import Relationship
from polycal.language import tr
from polycal.scheduling.problem import MINUTES_PER_DAY
from polycal.ui.dialogs.editors.times import TimeEditor, WindowEditor
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.widgets import Editor, column, holder, label, named, row

# A new window leaves so many minutes on either side of the meetup.
_SLACK = 90


class _Rule(Enum):
    USUAL = auto()
    FIXED = auto()
    WINDOW = auto()


class TimingEditor(Editor):
    def __init__(self, options: Options, shown: Relationship | None) -> None:
        super().__init__()
        self._options = options
        start, minutes, between = (
            (shown.start, shown.minutes, shown.between) if shown else (None, None, None)
        )
        rule = _Rule.WINDOW if between else _Rule.USUAL if start is None else _Rule.FIXED
        self._rule = named(ChoiceBox[_Rule](), "time_rule", tr("How the time is chosen"))
        self._offer_rules(False, rule)
        self.time = TimeEditor(
            options.start if start is None else start, minutes or options.minutes
        )
        self._has_window = between is not None
        self._window = WindowEditor(between or self._window_around())
        self._window_line = holder(row(label(tr("Window"), "muted"), self._window, None))
        self.setLayout(column(row(self._rule, self.time), self._window_line, spacing=6))
        self._window_line.setVisible(rule is _Rule.WINDOW)
        self._rule.currentIndexChanged.connect(self._follow_rule)
        self.time.start_box.timeChanged.connect(self._follow_start)
        self.time.edited.connect(self.edited)
        self._window.edited.connect(self.edited)

    def set_flexible(self, flexible: bool) -> None:
        """Where someone has free hours, the group's usual time is only the ideal."""
        self._offer_rules(flexible, self._rule.value())

    def applied(self, relationship: Relationship) -> Relationship:
        """What equals the group's usual time or length goes on following it, unless fixed."""
        rule, start, minutes = self._rule.value(), self.time.start(), self.time.minutes()
        is_usual = start == self._options.start and relationship.start != start
        is_usual_length = minutes == self._options.minutes and relationship.minutes != minutes
        return replace(
            relationship,
            start=None if rule is _Rule.USUAL or (rule is _Rule.WINDOW and is_usual) else start,
            minutes=None if is_usual_length else minutes,
            between=self._window.hours() if rule is _Rule.WINDOW else None,
        )

    def _offer_rules(self, flexible: bool, chosen: _Rule) -> None:
        rules = {
            _Rule.USUAL: tr("Any free time, near") if flexible else tr("The group’s usual time"),
            _Rule.FIXED: tr("Always at"),
            _Rule.WINDOW: tr("Within a window, near"),
        }
        self._rule.set_choices(rules.items(), chosen)

    def _window_around(self) -> Window:
        start = minute_of(self.time.start())
        opens = max(0, start - _SLACK)
        # A window binds only the start of a stay.
        minutes = self.time.minutes() if self.time.minutes() <= MINUTES_PER_DAY else 0
        return Window(opens, min(start + minutes + _SLACK, opens + MINUTES_PER_DAY))

    def _follow_rule(self) -> None:
        rule = self._rule.value()
        if rule is _Rule.USUAL:
            self.time.start_box.set_value(self._options.start)
        if rule is _Rule.WINDOW and not self._has_window:
            self._has_window = True
            self._window.set_hours(self._window_around())
        self._window_line.setVisible(rule is _Rule.WINDOW)
        self.edited.emit()

    def _follow_start(self) -> None:
        if self._rule.value() is _Rule.USUAL and self.time.start() != self._options.start:
            self._rule.set_value(_Rule.FIXED)
