"""One alternative to a meetup, in words: when, the waits, and what else would move."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame

from polycal.group.model.group import Group
from polycal.group.planning.alternatives import Alternative
from polycal.group.planning.changes import Shift
from polycal.group.planning.proposal import Formats, local_times, span_text
from polycal.group.planning.side_effects import Gaps, SideEffects
from polycal.group.planning.steps import adopt
from polycal.group.planning.verdict.clauses import days_text
from polycal.language import counted, listed, tr
from polycal.ui.look.text import one_line, short_date, time_text, tooltip, wall_span
from polycal.ui.look.widgets import button, column, heading, label, row

_MOST_SHIFTS = 2
_MOST_IN_TOOLTIP = 25


class AlternativeCard(QFrame):
    chosen = Signal()

    def __init__(self, group: Group, alternative: Alternative, position: int) -> None:
        super().__init__()
        self.setObjectName("alternative")
        self.alternative = alternative
        title, *elsewhere = _when(group, alternative)
        wait = " ".join(filter(None, (_absence_text(group, alternative), _wait_text(alternative))))
        shifts = [_shift_text(group, each) for each in alternative.effects.shifts]
        moved = _effects_text(shifts, alternative.effects)
        self.text = "\n".join(filter(None, [title, *elsewhere, wait, moved]))
        lines = column(heading(title, 1.05), spacing=2)
        for text, role in (
            (" · ".join(elsewhere), ""),
            (wait, ""),
            (moved, "warning" if alternative.effects.days_late else "muted"),
        ):
            if text:
                lines.addWidget(label(text, role, wrap=True))
        if len(shifts) > _MOST_SHIFTS:
            self.setToolTip(tooltip("\n".join(shifts[:_MOST_IN_TOOLTIP])))
        action = tr("Move Here") if alternative.setting else tr("Skip It")
        take = button(action, self.chosen.emit, "" if position else "primary", f"take{position}")
        take.setAccessibleName(f"{action}: {self.text}")
        layout = row(take, spacing=14, margins=(14, 10, 14, 10))
        layout.insertLayout(0, lines, 1)
        self.setLayout(layout)


def _when(group: Group, alternative: Alternative) -> list[str]:
    """On the group's clock, then on those of its people that differ."""
    key, day, setting = alternative.change.key, alternative.change.target, alternative.setting
    if not (day and setting):
        return [tr("Skip this one")]
    formats = Formats(short_date, time_text)
    own = span_text(*wall_span(day, setting), setting.is_stay, formats)
    if all(group.zone_of(person) == group.options.timezone for person in group.people_in(key)):
        return [own]
    local = local_times(group, key, day, setting, formats)
    others = [text for text in local if not text.startswith(own)]
    return [own, *(one_line(text.removeprefix(f"{short_date(day)}, ")) for text in others)]


def _absence_text(group: Group, alternative: Alternative) -> str:
    change = alternative.change
    if not change.target or change.key not in group.quorums:
        return ""
    absent = adopt(change.apply(group), alternative.plan).absent(change.key, change.target)
    names = listed([each.name for each in group.people_in(change.key) if each.id in absent])
    return one_line(tr("Without {names}.").format(names=names)) if absent else ""


def _wait_text(alternative: Alternative) -> str:
    gaps = alternative.gaps
    if alternative.setting is None:
        if not (gaps.before and gaps.after):
            return tr("They meet at the one after it.")
        whole = _with_lateness(gaps, gaps.before + gaps.after)
        return tr("A wait of {days} in all.").format(days=whole)
    if gaps.before and gaps.after:
        text = tr("After a wait of {before}, then {after} to the next.")
    elif gaps.before or gaps.after:
        text = tr("After a wait of {before}.") if gaps.before else tr("Then {after} to the next.")
    else:
        text = ""
    before, after = (_with_lateness(gaps, days) for days in (gaps.before, gaps.after))
    return text.format(before=before, after=after)


def _with_lateness(gaps: Gaps, days: int | None) -> str:
    if late := gaps.late(days):
        return tr("{days} ({n} late)").format(days=days_text(days or 0), n=late)
    return days_text(days or 0)


def _effects_text(shifts: list[str], effects: SideEffects) -> str:
    sentences = shifts[:_MOST_SHIFTS] or [tr("Nothing else moves.")]
    if more := len(shifts[_MOST_SHIFTS:]):
        sentences.append(counted(more, tr("And 1 more change."), tr("And {n} more changes.")))
    if late := effects.days_late:
        sentences.append(tr("Others wait {days} too long.").format(days=days_text(late)))
    return " ".join(sentences)


def _shift_text(group: Group, shift: Shift) -> str:
    title, old, new = one_line(group.title_of(shift.key)), shift.old, shift.new
    if not (old and new):
        text = tr("Adds {title} on {day}.") if new else tr("Drops {title} on {day}.")
        return text.format(title=title, day=short_date(shift.day))
    if old == new and shift.times:
        text = tr("Moves {title} on {day} to {time}.")
        return text.format(title=title, day=short_date(old), time=time_text(shift.times[1]))
    return tr("Moves {title} from {old} to {new}.").format(
        title=title, old=short_date(old), new=short_date(new)
    )
