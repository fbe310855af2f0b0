"""What shapes a day besides its meetups, in words of several lengths."""

from datetime import date
from typing import NamedTuple

from polycal.group.values.clock import time_of
from polycal.group.values.hours import Window
from polycal.group.values.people import Person
from polycal.language import listed, tr
from polycal.scheduling.problem import MINUTES_PER_DAY
from polycal.ui.look.text import brief_range, duration_text
from polycal.ui.state.agenda import Agenda, Focus, people_shown


class Note(NamedTuple):
    # The same thing, from the fullest wording to the briefest.
    forms: tuple[str, ...]
    is_holiday: bool = False

    @property
    def text(self) -> str:
        return self.forms[0]

    @classmethod
    def joined(cls, notes: list["Note"]) -> "Note":
        forms = (" · ".join(note.forms[at] for note in notes) for at in (0, -1))
        return notes[0] if len(notes) == 1 else cls(tuple(forms), notes[0].is_holiday)


def day_notes(agenda: Agenda, day: date, focus: Focus) -> list[Note]:
    group, shown, notes = agenda.group, people_shown(focus), []

    def about(people: list[Person], text: str) -> Note:
        full = listed([person.name for person in people], 8)
        first = group.short_name[people[0].id]
        short = listed([group.short_name[person.id] for person in people], 3)
        brief = f"{first} +{len(people) - 1}" if len(people) > 1 else first
        return Note(tuple(text.format(names=names) for names in (full, short, brief)))

    for name, keepers in agenda.notes.holidays(day, shown).items():
        whose = about(keepers, "{names}").forms if keepers else ()
        notes.append(Note((*(f"{name} ({names})" for names in whose), name), is_holiday=True))
    if group.is_day_off(day):
        notes.append(Note((tr("Day off"),)))
    if group.plan and day == group.plan.start > agenda.today:
        notes.append(Note((tr("The plan starts"), tr("Plan starts"))))
    if away := agenda.notes.away(day, shown):
        notes.append(about(away, tr("{names} away")))
    if on_duty := agenda.notes.on_duty(day, shown):
        notes.append(about(on_duty, tr("{names} on duty")))
    return notes


def busy_notes(agenda: Agenda, day: date, focus: Focus) -> list[Note]:
    """The imported busy times of each person shown, or of all at once if they are many."""
    busy, short = agenda.notes.busy(day, people_shown(focus)), agenda.group.short_name
    if len(busy) > 2:
        names = listed([person.name for person, _ in busy], 8)
        return [Note((tr("{names} busy").format(names=names), tr("{n} busy").format(n=len(busy))))]
    notes = []
    for person, times in busy:
        alone = isinstance(focus, str)
        text = tr("Busy {times}") if alone else tr("{name} busy {times}")
        forms = (*_busy_times(times), "")
        notes.append(
            Note(tuple(text.format(name=short[person.id], times=t).strip() for t in forms))
        )
    return notes


def _busy_times(times: list[Window]) -> tuple[str, ...]:
    minutes = sum(each.minutes for each in times)
    if minutes >= MINUTES_PER_DAY:
        return (tr("all day"),)
    return (
        ", ".join(brief_range(time_of(each.start), each.minutes) for each in times),
        duration_text(minutes),
    )
