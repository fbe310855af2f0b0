"""A digest of all that affects scheduling, so not of names, colours, titles or places.

Documents store it: changing this text would re-plan each of them on opening. A field at its
default adds nothing, so a new one leaves stored digests alone.
"""

from collections.abc import Iterator
from dataclasses import replace
from hashlib import sha256

from polycal.group.fields import GROUP, OPTIONS, PERSON, RELATIONSHIP
from polycal.group.fields.field import FieldTable
from polycal.group.values.facts import Facts
from polycal.group.values.meetups import Status


def basis_of(group: Facts) -> str:
    lines = [*_rules(group), *_meetups(group)]
    return sha256("\n".join(lines).encode()).hexdigest()[:24]


def _rules(group: Facts) -> Iterator[str]:
    yield _settings(GROUP, group)
    yield _settings(OPTIONS, group.options)
    for person in group.related_people:
        if person.timezone == group.options.timezone:
            person = replace(person, timezone="")
        yield f"{person.id} {person.busy and person.busy.digest} {_settings(PERSON, person)}"
    for each in group.relationships:
        rhythm = each.rhythm
        yield f"{each.key} {rhythm.rate} {rhythm.per_week} {_settings(RELATIONSHIP, each)}"
        if rhythm.monthly or each.needs:
            yield f"{rhythm.monthly} {sorted(each.needs)}"


def _settings(table: FieldTable, owner: object) -> str:
    return " ".join(
        f"{key}={field.form.write(value)}"
        for key, field in table.items()
        if field.affects_plan and (value := getattr(owner, field.attribute)) != field.default
    )


def _meetups(group: Facts) -> Iterator[str]:
    # One that was held as planned changes nothing, so the days can go by.
    for meetup in group.history:
        if meetup.status is not Status.HELD or meetup.counts_within:
            yield f"{meetup.key} {meetup.day} {meetup.status} {meetup.counts_within}"
    yield from (f"pin {pin.key} {pin.day} {pin.moved_from}" for pin in group.pins)
    yield from (f"skip {skip.key} {skip.clear}" for skip in group.skips)
    yield from sorted(
        f"{key} {day} {setting.start} {setting.minutes} {(key, day) in group.one_off_at}"
        for key, settings in group.own_settings.items()
        for day, setting in settings.items()
    )
