"""Meetups and gauges in words, for lists, tooltips and screen readers."""

from datetime import date

from polycal.group.model.group import Group
from polycal.group.model.obstacles import why_never
from polycal.group.model.on_time import is_overdue
from polycal.group.model.rhythm_words import quorum_text, usual_time
from polycal.group.model.steadiness import Turn, slots_of, why_exception
from polycal.group.model.timeline import HeatReading
from polycal.group.planning.changes import Shift
from polycal.group.values.clock import clock_in, time_of
from polycal.group.values.dates import DAY
from polycal.group.values.people import RelationshipKey
from polycal.group.values.rhythm import Rhythm, exact_text
from polycal.language import listed, tr
from polycal.scheduling.problem import Pace
from polycal.ui.look.day_wording import busy_notes, day_notes
from polycal.ui.look.text import (
    brief_time,
    hours_text,
    long_date,
    nights_text,
    percent,
    relative_day,
    short_date,
    until_text,
    wall_span,
    weekday_text,
    whole_percent,
    without_text,
    zone_text,
)
from polycal.ui.state.agenda import Agenda, Entry, Focus, Kind


def rhythm_text(group: Group, key: RelationshipKey) -> str:
    rhythm = group.relationship[key].rhythm
    if group.options.pace is Pace.FASTEST:
        return tr("rate {rate}").format(rate=exact_text(rhythm.rate))
    return rhythm.describe()


def rhythm_forms(group: Group, key: RelationshipKey) -> list[str]:
    """The rhythm that the plan gives them, from the fullest wording to the briefest."""
    wish, slots = rhythm_text(group, key), slots_of(group, key)
    full, short, briefest = (
        usual_time(group, key, clock, short_day) or wish
        for clock, short_day in (
            (brief_time, None),
            (brief_time, weekday_text),
            (None, weekday_text),
        )
    )
    forms = [full, short, briefest]
    if slots and not slots[0].offsets and slots[0].every > 14:
        forms.append(Rhythm.every(slots[0].every).describe())
    elif group.usual_setting(key).is_stay:
        forms.append(briefest.rpartition(", ")[0] or briefest)
    if brief := quorum_text(group, key, brief=True):
        return [
            f"{full}, {quorum_text(group, key)}",
            *(f"{each} · {brief}" for each in forms),
            *forms,
        ]
    return forms


def relationship_text(group: Group, key: RelationshipKey) -> str:
    """For a tooltip: who they are and how often they meet, and then their private note."""
    relationship = group.relationship[key]
    wish, planned = rhythm_text(group, key), usual_time(group, key, brief_time)
    # A day of the month would only be said twice.
    if relationship.rhythm.monthly and slots_of(group, key):
        wish = planned
    lines = [", ".join(filter(None, (group.title_of(key), wish, quorum_text(group, key))))]
    if planned and planned != wish:
        text = tr("Usually {rhythm}") if slots_of(group, key) else tr("Planned {rhythm}")
        lines.append(text.format(rhythm=planned))
    if relationship.shares:
        lines.append(tr("One at a time: {things}").format(things=listed(relationship.shares)))
    if relationship.title or len(key) > 5:
        lines.append(listed([person.name for person in group.people_in(key)], 20))
    return "\n".join(filter(None, (*lines, relationship.note)))


def entry_state(agenda: Agenda, entry: Entry) -> str:
    pin = agenda.group.pin.get((entry.key, entry.day))
    if pin and entry.kind is Kind.CONTRADICTED:
        return tr("pin cannot be kept: {reason}").format(reason=agenda.contradicted[pin])
    if agenda.is_under_way(entry):
        return tr("under way")
    if (entry.key, entry.day) in agenda.group.one_off_at:
        return tr("one-off")
    if entry.kind is Kind.PLANNED and (turn := agenda.exception(entry)):
        return _instead(turn)
    if pin and entry.kind is Kind.PLANNED:
        return tr("pinned")
    if entry.kind in (Kind.SKIPPED, Kind.LEFT_OUT):
        return tr("skipped")
    return {Kind.MISSED: tr("missed"), Kind.UNPLANNED: tr("logged")}.get(entry.kind, "")


def _instead(turn: Turn) -> str:
    is_same_day = turn.day == turn.usual_day
    usual = brief_time(time_of(turn.slot.start)) if is_same_day else short_date(turn.usual_day)
    return tr("instead of {usual}").format(usual=usual)


def exception_text(agenda: Agenda, entry: Entry) -> str:
    """Its usual day and why it is not then, or empty for a meetup that is as usual."""
    turn = agenda.exception(entry)
    if turn is None:
        return ""
    reason = why_exception(agenda.timeline, turn)
    if turn.day is None:
        return tr("Skipped. {reason}").format(reason=reason)
    return tr("Usually {day}, {time}. {reason}").format(
        day=short_date(turn.usual_day), time=brief_time(time_of(turn.slot.start)), reason=reason
    )


def entry_hours(agenda: Agenda, entry: Entry) -> str:
    """Empty for a meetup that was logged without a time."""
    if not agenda.is_timed(entry):
        return ""
    setting = agenda.setting(entry)
    if entry.kind in (Kind.SKIPPED, Kind.LEFT_OUT):
        return hours_text(*wall_span(entry.day, setting), setting.is_stay)
    meetup = agenda.timeline.appointment(entry.key, entry.day)
    return hours_text(meetup.start, meetup.end, setting.is_stay)


def entry_nights(agenda: Agenda, entry: Entry) -> str:
    """Empty unless it is a stay."""
    if not agenda.is_stay(entry):
        return ""
    _, end = wall_span(entry.day, agenda.setting(entry))
    return nights_text((end.date() - entry.day).days)


def entry_absence(agenda: Agenda, entry: Entry) -> str:
    return without_text([person.name for person in agenda.absent(entry)])


def entry_text(agenda: Agenda, entry: Entry) -> str:
    hours = entry_hours(agenda, entry)
    if nights := entry_nights(agenda, entry):
        hours = f"{short_date(entry.day)}, {hours} ({nights})"
    parts = (
        agenda.timeline.appointment(entry.key, entry.day).label,
        entry_absence(agenda, entry),
        hours,
        agenda.setting(entry).place,
        exception_text(agenda, entry) or entry_state(agenda, entry),
    )
    return " · ".join(filter(None, parts))


def entry_details(agenda: Agenda, entry: Entry) -> str:
    """For a tooltip: also who comes, the time on their own clocks, and the private note."""
    group, meetup = agenda.group, agenda.timeline.appointment(entry.key, entry.day)
    lines = [entry_text(agenda, entry)]
    if meetup.title or len(meetup.people) > 5:
        lines.append(listed([person.name for person in meetup.people], 20))
    for zone in dict.fromkeys(map(group.zone_of, meetup.people)):
        start = meetup.start.astimezone(clock_in(zone).zone)
        is_timed = agenda.is_timed(entry) and entry.kind not in (Kind.SKIPPED, Kind.LEFT_OUT)
        if start.utcoffset() != meetup.start.utcoffset() and is_timed:
            end = meetup.end.astimezone(start.tzinfo)
            hours = hours_text(start, end, agenda.setting(entry).is_stay)
            if start.date() != entry.day:
                hours = f"{weekday_text(start.weekday())} {hours}"
            names = listed([each.name for each in meetup.people if group.zone_of(each) == zone])
            text = tr("{time} in {zone}, for {names}")
            lines.append(text.format(time=hours, zone=zone_text(zone), names=names))
    if (relationship := group.relationship.get(entry.key)) and relationship.note:
        lines.append(relationship.note)
    return "\n".join(lines)


def entries_text(agenda: Agenda, entries: list[Entry]) -> list[str]:
    lines = [entry_text(agenda, entry) for entry in entries[:12]]
    return [*lines, tr("+{n} more").format(n=len(entries) - 12)] if len(entries) > 12 else lines


def day_text(agenda: Agenda, day: date, focus: Focus) -> str:
    lines = [long_date(day), *(note.text for note in day_notes(agenda, day, focus))]
    lines += entries_text(agenda, agenda.during(day, focus)) or [tr("No meetups")]
    return "\n".join(lines + [note.text for note in busy_notes(agenda, day, focus)])


def last_and_next(agenda: Agenda, reading: HeatReading, day: date, timed: bool = False) -> str:
    """With `timed`, a meetup within the week is given its time."""
    if reason := why_never(agenda.group, reading.key):
        return tr("Left out: {reason}").format(reason=reason)
    if pause := agenda.group.relationship[reading.key].pause_on(day):
        return tr("Paused through {date}").format(date=short_date(pause.last))
    for stay in agenda.continuing(day, reading.key):
        if stay.kind not in (Kind.MISSED, Kind.SKIPPED, Kind.LEFT_OUT, Kind.CONTRADICTED):
            until = until_text(*wall_span(stay.day, agenda.setting(stay)))
            return tr("Together {until}").format(until=until)
    last, upcoming = (
        each and relative_day(each, day, agenda.today) for each in (reading.last, reading.next)
    )
    # Seen from its own day or before, a meetup that has happened is the next. It may have no time.
    happened = reading.next and agenda.timeline.last_recorded(reading.key, reading.next + DAY)
    if reading.next and happened == reading.next:
        if reading.next == day:
            return tr("Met {when}").format(when=upcoming)
    elif timed and reading.next and (reading.next - day).days < 7:
        start = brief_time(agenda.group.setting(reading.key, reading.next).start)
        ahead = (reading.next - day).days
        if day == agenda.today and ahead <= 1:
            upcoming = tr("{day} at {time}").format(day=upcoming, time=start)
        elif ahead == 0:
            upcoming = tr("at {time}").format(time=start)
        else:
            upcoming = f"{weekday_text(reading.next.weekday())} {start}"
    if last and upcoming:
        return tr("Met {last} · again {next}").format(last=last, next=upcoming)
    if upcoming:
        return tr("First meetup {when}").format(when=upcoming)
    return tr("Met {when}").format(when=last) if last else ""


def reading_text(agenda: Agenda, reading: HeatReading, day: date) -> str:
    group = agenda.group
    lines = [relationship_text(group, reading.key)]
    if reading.heat is not None:
        text = tr("Heat {heat}, where 100% is due")
        is_late = is_overdue(agenda.timeline, reading.key, day)
        if whole_percent(reading.heat) > 100 and not is_late:
            text = tr("Heat {heat}, which for them is on time")
        lines.append(text.format(heat=percent(reading.heat)))
    lines.append(last_and_next(agenda, reading, day, timed=True))
    return "\n".join(lines)


def changes_summary(changes: list[Shift]) -> str:
    added = sum(change.old is None for change in changes)
    dropped = sum(change.new is None for change in changes)
    parts = (
        (len(changes) - added - dropped, tr("{n} moved")),
        (added, tr("{n} added")),
        (dropped, tr("{n} dropped")),
    )
    return ", ".join(text.format(n=number) for number, text in parts if number)
