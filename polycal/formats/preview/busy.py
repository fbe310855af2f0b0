"""Whose a calendar probably is, and what its busy times would do to them."""

import re
from pathlib import Path

from polycal.group.model.group import Group
from polycal.group.values.busy import BusyTimes
from polycal.group.values.clock import minute_of
from polycal.group.values.dates import DAY, DateRange
from polycal.language import counted, tr


def likely_owner(group: Group, path: Path) -> str | None:
    """Whoever had this file before, or else the one person whose first name is in its name."""
    words = re.findall(r"[^\W_]+", path.stem.casefold())
    had_it = [each for each in group.people if each.busy and each.busy.source == str(path)]
    owners = had_it or [each for each in group.people if each.name_key.split()[0] in words]
    return owners[0].id if len(owners) == 1 else None


def effect_on(group: Group, person_id: str, busy: BusyTimes) -> str:
    person, options = group.person[person_id], group.options
    settings = [group.usual_setting(each.key) for each in group.relationships_of[person_id]]
    slots = {(each.start, each.minutes) for each in settings} or {(options.start, options.minutes)}
    clock = group.availability.clock
    days = {
        day
        for since, until in busy.intervals
        for day in DateRange(since.date() - DAY * 2, until.date() + DAY)
        for start, minutes in slots
        if busy.overlaps(at := clock.instant(day, minute_of(start)), at + minutes)
    }
    if days:
        effect = tr("{name} is busy at a usual meetup time on {days}. The plan avoids those.")
    else:
        effect = tr("None of this falls on a time at which {name} usually meets.")
    count = counted(len(days), tr("1 day"), tr("{n} days"))
    sentences = [effect.format(name=person.name, days=count)]
    if person.busy:
        sentences.append(tr("This replaces the busy times that were imported before."))
    return " ".join(sentences)
