"""A group as JSON that a person can read: names for people, and a line for each record."""

import json
from datetime import date
from fractions import Fraction
from typing import Any

from polycal.formats.document.export_log import export_log_record
from polycal.group.fields import GROUP, OPTIONS, PERSON, RELATIONSHIP
from polycal.group.fields.field import FieldTable, stated
from polycal.group.fields.forms import TIME
from polycal.group.model.group import Group
from polycal.group.values.busy import BusyTimes
from polycal.group.values.clock import time_of
from polycal.group.values.dates import day_of
from polycal.group.values.keys import number_of
from polycal.group.values.meetups import Setting
from polycal.group.values.people import Relationship, RelationshipKey
from polycal.group.values.plan import LowerBound, Plan
from polycal.scheduling.slots import Slot

Record = dict[str, Any]
_one_line = json.JSONEncoder(ensure_ascii=False).encode


def readable_json(value: Any, indent: str = "") -> str:
    inner = indent + "  "
    if isinstance(value, dict) and value:
        lines = [f"{inner}{_one_line(k)}: {readable_json(v, inner)}" for k, v in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + _one_line(item) for item in value) + f"\n{indent}]"
    return _one_line(value)


def group_record(group: Group) -> Record:
    return _record(
        id=group.id,
        **_stored(GROUP, group),
        me=group.me and group.person[group.me].name,
        options=_stored(OPTIONS, group.options),
        people=[
            _record(**_stored(PERSON, each), id=each.id, busy=each.busy and _busy(each.busy))
            for each in group.people
        ],
        relationships=[_relationship(group, each) for each in group.relationships],
        one_offs=[
            _record(
                id=one_off.id,
                people=[group.person[person].name for person in one_off.people],
                number=_further(one_off.key),
                date=str(one_off.day),
                **_setting(one_off.setting),
                title=one_off.title or None,
            )
            for one_off in group.one_offs
        ],
        pins=[
            _record(
                **_whose(group, pin.key),
                date=str(pin.day),
                moved_from=_date(pin.moved_from),
            )
            for pin in group.pins
        ],
        skips=[
            _record(**_whose(group, skip.key), date=str(skip.day), clear=str(skip.clear))
            for skip in group.skips
        ],
        meetup_settings=[
            _record(**_whose(group, key), date=str(day), **_setting(setting))
            for (key, day), setting in group.settings.items()
        ],
        history=_history(group),
        review_from=_date(group.review_from),
        plan=group.plan and _plan(group, group.plan),
        exports=export_log_record(group.exports, group.person),
        copy_of=[
            _record(
                id=each.id, path=each.path, exports=export_log_record(each.exports, group.person)
            )
            for each in group.originals
        ],
    )


def _record(**fields: Any) -> Record:
    return {key: value for key, value in fields.items() if value is not None and value != []}


def _stored(table: FieldTable, owner: object) -> Record:
    return {
        field.key: (field.form.store or field.form.write)(value)
        for field, value in stated(table, owner)
    }


def _names(group: Group, key: RelationshipKey) -> list[str]:
    return [person.name for person in group.people_in(key)]


def _whose(group: Group, key: RelationshipKey) -> Record:
    return _record(people=_names(group, key), number=_further(key))


def _further(key: RelationshipKey) -> int | None:
    return number_of(key) if number_of(key) > 1 else None


def _date(day: date | None) -> str | None:
    return str(day) if day else None


def _setting(setting: Setting | None) -> Record:
    if setting is None:
        return {}
    return _record(
        time=TIME.write(setting.start), minutes=setting.minutes, place=setting.place or None
    )


def _number(number: Fraction) -> int | str:
    return number.numerator if number.denominator == 1 else str(number)


def _busy(busy: BusyTimes) -> Record:
    intervals = [f"{start.isoformat()}/{end.isoformat()}" for start, end in busy.intervals]
    return _record(
        source=busy.source,
        until=str(busy.until),
        intervals=[interval.replace("+00:00", "Z") for interval in intervals],
    )


def _relationship(group: Group, relationship: Relationship) -> Record:
    rhythm = relationship.rhythm
    if rhythm.per_week:
        wish: Record = {"times_a_week": rhythm.per_week}
    elif rhythm.monthly:
        wish = {"day_of_month": str(rhythm.monthly)}
    elif rhythm.rate.numerator == 1:
        wish = {"every": rhythm.rate.denominator}
    else:
        wish = {"growth_rate": _number(rhythm.rate)}
    return _record(
        **_whose(group, relationship.key),
        **wish,
        **_stored(RELATIONSHIP, relationship),
        needs=[group.person[person].name for person in relationship.needs],
        source=list(relationship.source),
    )


def _history(group: Group) -> list[Record]:
    """A record for the meetups that differ only in date and status."""
    records: dict[object, Record] = {}
    for meetup in group.history:
        alike = (
            meetup.key,
            meetup.setting,
            meetup.title,
            meetup.counts_within,
            meetup.one_off_id,
            meetup.absent,
        )
        if alike not in records:
            records[alike] = _record(
                **_whose(group, meetup.key),
                **_setting(meetup.setting),
                title=meetup.title or None,
                counts_within=meetup.counts_within or None,
                one_off=meetup.one_off_id or None,
                absent=[group.person[person].name for person in meetup.absent],
            )
        records[alike].setdefault(meetup.status, []).append(str(meetup.day))
    return list(records.values())


def _plan(group: Group, plan: Plan) -> Record:
    ahead = plan.ahead_bound
    return _record(
        start=str(plan.start),
        lead_in_days=plan.lead_in,
        cycle_days=plan.cycle,
        dated_until=_date(plan.dated_until),
        refined_until=_date(plan.refined_until),
        basis=plan.basis,
        inherited=plan.is_inherited or None,
        lower_bound=_bound(group, plan.bound),
        ahead_bound=ahead and {"from": str(ahead[0]), **_bound(group, ahead[1])},
        meetups=[
            _record(
                **_whose(group, key),
                growth_rate=_number(planned.rate),
                counted_from=str(planned.counted_from),
                days=list(planned.days),
                times=[TIME.write(time_of(minute)) for minute in planned.times],
                slots=list(map(_slot, planned.slots)),
            )
            for key, planned in plan.relationships.items()
        ],
    )


def _slot(slot: Slot) -> Record:
    usual = _record(
        every=slot.every,
        time=TIME.write(time_of(slot.start)),
        asked=None if slot.asked == slot.start else TIME.write(time_of(slot.asked)),
        chosen=slot.is_chosen or None,
        begins=str(day_of(slot.begins)) if slot.offsets else None,
    )
    return {"from": str(day_of(slot.first)), **usual}


def _bound(group: Group, bound: LowerBound) -> Record:
    return _record(
        heat=_number(bound.heat),
        cause=bound.cause,
        people=[group.person[person].name for person in bound.people],
        relationships=[
            [*_names(group, key), *filter(None, [_further(key)])] for key in bound.relationships
        ],
    )
