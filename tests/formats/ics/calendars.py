"""Groups with hand-made plans, and a reader that shares no code with polycal or icalendar."""

from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta
from io import StringIO
from zoneinfo import ZoneInfo

import vobject
from dateutil import rrule, tz

from polycal.formats.document import decode, encode
from polycal.formats.ics import Changes, export_calendar
from polycal.group.model.group import Group
from polycal.group.model.timeline import Timeline
from polycal.group.values.dates import DAY
from polycal.group.values.export_log import Audience, ExportOptions
from polycal.group.values.options import Options
from polycal.group.values.people import Person, Relationship, relationship_key
from polycal.group.values.plan import LowerBound, Plan, RelationshipPlan
from polycal.group.values.rhythm import Rhythm

MONDAY = date(2027, 1, 4)
ADA_BO, BO_CY, CY_DEE = (
    relationship_key("a", "b"),
    relationship_key("b", "c"),
    relationship_key("c", "d"),
)
NAMES = ("Ada", "Bo", "Cy", "Dee")


def day(number):
    return MONDAY + DAY * number


def household(names=NAMES, **options):
    """Ada & Bo meet on Mondays, Bo & Cy every other Wednesday, Cy & Dee every fourth Friday."""
    group = Group(
        name="Home",
        people=tuple(Person(name, id=key) for name, key in zip(names, "abcd", strict=True)),
        relationships=(
            Relationship(ADA_BO, Rhythm.every(7), place="The park"),
            Relationship(BO_CY, Rhythm.every(14), place="Secret garden"),
            Relationship(CY_DEE, Rhythm.every(28)),
        ),
        options=Options(**{"timezone": "Europe/Berlin", **options}),
        id="home",
    )
    return with_days(group, {ADA_BO: (0, 7, 14, 21), BO_CY: (2, 16), CY_DEE: (4,)})


def with_days(group, days=(), cycle=28):
    """The group with a current plan, in which pairs that `days` leaves out keep their days."""
    days = dict(days)
    pairs = {
        key: RelationshipPlan(
            each.rhythm.rate, days.get(key) or group.plan.relationships[key].days, day(-1)
        )
        for key, each in group.relationship.items()
    }
    return replace(group, plan=Plan(MONDAY, 0, cycle, pairs, LowerBound(1), group.basis))


def stored(group, exported):
    """The group after an export, as it comes back from its document."""
    reopened = decode(encode(replace(group, exports=exported.log)), "test").group
    assert reopened.exports == exported.log
    return reopened


def deletions(exported):
    return tuple(each.event_text() for each in exported.checklist if each.is_deletion)


def export(group, path, today=MONDAY, person_id=None, only_new=False, **options):
    """The stored group, the file's events, and the lines to delete by hand."""
    exported = export_calendar(group, path, today, ExportOptions(**options), person_id, only_new)
    return stored(group, exported), read_events(path), deletions(exported)


def changes_of(group, today=MONDAY, person_id=None):
    return Changes(group, today, group.exports.last.options, Audience(person_id))


def ticked_off(group, today=MONDAY, person_id=None):
    changes = changes_of(group, today, person_id)
    return replace(group, exports=changes.ticked_off(changes.checklist))


@dataclass(frozen=True)
class ReadEvent:
    uid: str
    sequence: int
    title: str
    place: str
    # Instants, or dates for an all-day event.
    spans: tuple

    @property
    def day(self):
        return self.days[0]

    @property
    def days(self):
        return [s.date() if isinstance(s, datetime) else s for s, _ in self.spans]


def read_events(path):
    text = path.read_bytes().decode()
    zones = None
    if "BEGIN:VTIMEZONE" in text:
        zones = tz.tzical(
            StringIO(text[text.index("BEGIN:VTIMEZONE") : text.index("END:VTIMEZONE") + 13])
        )
    events = vobject.readOne(text, transform=False).contents.get("vevent", [])
    return [_read_event(event, zones) for event in events]


def _read_event(event, zones):
    def moment(line):
        value = datetime.fromisoformat(line.value)
        if "TZID" in line.params:
            return value.replace(tzinfo=zones.get(line.params["TZID"][0]))
        return value

    first, end = moment(event.dtstart), moment(event.dtend)
    starts = [first]
    if "rrule" in event.contents:
        left_out = [moment(line) for line in event.contents.get("exdate", [])]
        starts = [s for s in rrule.rrulestr(event.rrule.value, dtstart=first) if s not in left_out]
    if first.tzinfo:
        length = end.astimezone(UTC) - first.astimezone(UTC)
        spans = [(start.astimezone(UTC), start.astimezone(UTC) + length) for start in starts]
    else:
        spans = [(start.date(), (start + (end - first)).date()) for start in starts]
    place = event.location.value if "location" in event.contents else ""
    sequence = int(event.sequence.value)
    return ReadEvent(event.uid.value, sequence, event.summary.value, place, tuple(spans))


def meetups_in(events):
    return sorted((*span, event.title, event.place) for event in events for span in event.spans)


def planned_meetups(group, first, days, person_id=None, all_day=False):
    found = []
    for meetup in Timeline(group).between(first, first + DAY * (days - 1)):
        if person_id in (None, *meetup.key):
            setting = group.setting(meetup.key, meetup.day)
            local = datetime.combine(meetup.day, setting.start, ZoneInfo(group.options.timezone))
            start = local.astimezone(UTC)
            span = (start, start + timedelta(minutes=setting.minutes))
            if all_day:
                span = (meetup.day, meetup.day + DAY)
            title = Timeline(group).title(meetup.key, meetup.day) or group.names_of(meetup.key)
            found.append((*span, title, setting.place))
    return sorted(found)
