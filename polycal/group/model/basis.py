"""A digest of all that affects scheduling, so not of names, colours, titles or places.

Documents store it: changing this text would re-plan each of them on opening. So a rule adds a
line only to a group that uses it.
"""

from collections.abc import Iterator
from hashlib import sha256

from polycal.group.availability.circumstances import Circumstances
from polycal.group.values.dates import spans_text
from polycal.group.values.meetups import Status


def basis_of(group: Circumstances) -> str:
    lines = [*_days(group), *_calendar_rules(group), *(_hours(group) if group.uses_hours else ())]
    return sha256("\n".join(lines).encode()).hexdigest()[:24]


def _days(group: Circumstances) -> Iterator[str]:
    options = group.options
    yield f"{options.pace} {options.method} {spans_text(group.days_off)}"
    for person in group.related_people:
        busy = person.busy and person.busy.digest + options.timezone
        rules = f"{sorted(person.weekdays)} {person.weekly_cap} {spans_text(person.away)}"
        yield f"{person.id} {rules} {busy}"
    with_calendar = {person.id for person in group.people if person.busy}
    for each in group.relationships:
        yield each.basis
        if not with_calendar.isdisjoint(each.key):
            usual = group.usual_setting(each.key)
            yield f"{usual.start} {usual.minutes}"
    yield from (f"{m.key} {m.day} {m.status}" for m in group.history if m.status != Status.HELD)
    yield from (f"{pin.key} {pin.day} {pin.moved_from}" for pin in group.pins)
    yield from (f"{skip.key} {skip.clear}" for skip in group.skips)


def _calendar_rules(group: Circumstances) -> Iterator[str]:
    if group.starts_on or group.public_holidays:
        yield f"group {group.starts_on} {group.public_holidays}"
    for person in group.related_people:
        if person.if_need_be or person.rota or person.public_holidays:
            yield f"{person.id} {sorted(person.if_need_be)} {person.rota} {person.public_holidays}"
    yield from (f"within {m.key} {m.day}" for m in group.history if m.counts_within)
    if group.has_endless_rules:
        # A meetup that runs past midnight needs the next day to be clear of them too.
        yield from (str(group.usual_setting(key).is_overnight) for key in group.relationship)


def _hours(group: Circumstances) -> Iterator[str]:
    yield group.options.timezone
    for person in group.related_people:
        yield f"{group.zone_of(person)} {person.free_hours} {person.daily_cap}"
    for each in group.relationships:
        usual = group.usual_setting(each.key)
        yield f"{usual.start} {usual.minutes} {each.start is None} {each.between}"
    yield from sorted(
        f"{key} {day} {setting.start} {setting.minutes} {(key, day) in group.one_off_at}"
        for key, settings in group.own_settings.items()
        for day, setting in settings.items()
    )
