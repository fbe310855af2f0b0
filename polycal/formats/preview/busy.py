"""Whose a calendar probably is, and what its busy times would do to them."""

import re
from pathlib import Path

from polycal.group.model.group import Group
from polycal.group.values.busy import BusyTimes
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
    days = {day for slot in slots for day in busy.clashing_days(options.timezone, *slot)}
    if days:
        effect = tr("{name} is busy at a usual meetup time on {days}. The plan avoids those.")
    else:
        effect = tr("None of this falls on a time at which {name} usually meets.")
    count = counted(len(days), tr("1 day"), tr("{n} days"))
    sentences = [effect.format(name=person.name, days=count)]
    if person.busy:
        sentences.append(tr("This replaces the busy times that were imported before."))
    return " ".join(sentences)
