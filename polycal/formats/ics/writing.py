"""Spells events as iCalendar text, in the forms that the common calendar programs all read.

Lines are put together here and folded by icalendar. Its Event objects take too long for a large
group on every save, and its escaping turns a backslash before an N into a line break.
"""

from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from hashlib import sha256

from icalendar import vDuration, vUTCOffset
from icalendar.parser import Contentline

from polycal.formats.ics.events import Details, Event
from polycal.formats.ics.ledger import Issued
from polycal.formats.ics.recurrence import Step, holes, is_weekly
from polycal.formats.ics.scope import Scope
from polycal.formats.ics.zones import ZoneRules

# Google Calendar imports no more.
MAX_FILE_BYTES = 1_000_000
_WEEKDAYS = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")
_ESCAPES = str.maketrans({"\\": r"\\", ";": r"\;", ",": r"\,", "\n": r"\n"})
_LINE_BYTES = 75
OPENING = ("BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//polycal//polycal//EN")
_END = b"END:VCALENDAR\r\n"


class CalendarWriter:
    def __init__(self, scope: Scope) -> None:
        self._scope, self._rules = scope, scope.zone_rules

    def whole(self, issued: list[Issued], name: str, mark: str, feed: bool = False) -> bytes:
        events = [self._event(each) for each in issued]
        return self._header(issued, name, mark, feed) + b"".join(events) + _END

    def parts(self, issued: list[Issued], name: str, mark: str) -> list[bytes]:
        """As many calendars as it takes to keep each small enough to import."""
        room = MAX_FILE_BYTES - len(self._header(issued, name, mark) + _END) - 1
        starts, texts, used = [0], [self._event(each) for each in issued], 0
        for index, text in enumerate(texts):
            used += len(text)
            if used > room:
                starts.append(index)
                used = len(text)
        return [
            self._header(issued[start:end], name, mark) + b"".join(texts[start:end]) + _END
            for start, end in zip(starts, [*starts[1:], len(texts)], strict=True)
        ]

    def _header(self, issued: list[Issued], name: str, mark: str, feed: bool = False) -> bytes:
        lines = [*OPENING, mark]
        # Outlook would open a lone event with a calendar name as a calendar of its own.
        if feed or len(issued) != 1:
            lines.append(f"X-WR-CALNAME:{_escaped(name)}")
        if feed:
            lines += ["REFRESH-INTERVAL;VALUE=DURATION:PT1H", "X-PUBLISHED-TTL:PT1H"]
        # A calendar must hold at least one component, so an empty one gets the time zone.
        if not issued or any(_uses_zone(each.event) for each in issued):
            lines += _timezone(self._rules)
        return folded(lines)

    def _event(self, issued: Issued) -> bytes:
        event, uid = issued.event, self._uid(issued)
        lines = self.event_lines(issued, uid)
        for each in event.overrides:
            which = f"RECURRENCE-ID{self._local(each.usual_day, event.details)}"
            times = [which, *self._span(each.day, each.details)]
            lines += self._component(issued, uid, times, each.details)
        return folded(lines)

    def event_lines(self, issued: Issued, uid: str) -> list[str]:
        return self._component(issued, uid, self._times(issued.event), issued.event.details)

    def _component(self, issued: Issued, uid: str, times: list[str], details: Details) -> list[str]:
        # The seconds put one day's versions in order.
        stamp = datetime.combine(issued.stamp, time()) + timedelta(seconds=issued.sequence)
        lines = [
            "BEGIN:VEVENT",
            f"UID:{uid}",
            f"DTSTAMP:{_basic(stamp)}Z",
            f"SEQUENCE:{issued.sequence}",
            *times,
            f"SUMMARY:{_escaped(details.title)}",
        ]
        if details.place:
            lines.append(f"LOCATION:{_escaped(details.place)}")
        if details.description:
            lines.append(f"DESCRIPTION:{_escaped(details.description)}")
        if details.start is None:
            lines.append("TRANSP:TRANSPARENT")
        lines.append("X-POLYCAL-MEETUP:1")
        if details.reminder_minutes is not None:
            trigger = vDuration(timedelta(minutes=-details.reminder_minutes)).to_ical().decode()
            lines += ["BEGIN:VALARM", "ACTION:DISPLAY", f"DESCRIPTION:{_escaped(details.title)}"]
            lines += [f"TRIGGER:{trigger}", "END:VALARM"]
        return [*lines, "END:VEVENT"]

    def _uid(self, issued: Issued) -> str:
        source = " ".join(issued.event.source)
        text = f"{self._scope.group.id} {source} {issued.id.origin} {issued.id.generation}"
        return f"{sha256(text.encode()).hexdigest()[:32]}@polycal"

    def _times(self, event: Event) -> list[str]:
        details, zone, step = event.details, self._rules.zone, event.step
        if step is None and details.start is not None:
            start, end = details.instants(event.days[0])
            return [f"DTSTART:{_basic(start)}Z", f"DTEND:{_basic(end)}Z"]
        usual = event.instances
        first, last = min(usual), max(usual)
        lines = self._span(first, details)
        if step is None:
            return lines
        until = _basic(last)
        if details.start is not None:
            until = _basic(datetime.combine(last, time(23, 59, 59), zone).astimezone(UTC)) + "Z"
        lines.append(f"RRULE:{_rule(step, usual)};UNTIL={until};WKST=MO")
        return lines + [f"EXDATE{self._local(day, details)}" for day in holes(step, usual)]

    def _span(self, day: date, details: Details) -> list[str]:
        length = timedelta(days=details.start is None, minutes=details.minutes)
        return [f"DTSTART{self._local(day, details)}", f"DTEND{self._local(day, details, length)}"]

    def _local(self, day: date, details: Details, later: timedelta = timedelta()) -> str:
        """A property's parameter and value, by the zone's clock."""
        if details.start is None:
            return f";VALUE=DATE:{_basic(day + later)}"
        moment = datetime.combine(day, details.start) + later
        return f";TZID={self._rules.zone.key}:{_basic(moment)}"


def _rule(step: Step, days: Iterable[date]) -> str:
    if not isinstance(step, int):
        return f"FREQ=MONTHLY;INTERVAL={step.months};BYDAY={step.nth}{_WEEKDAYS[step.weekday]}"
    if not is_weekly(step):
        return f"FREQ=DAILY;INTERVAL={step}"
    weekdays = ",".join(_WEEKDAYS[n] for n in sorted({day.weekday() for day in days}))
    return f"FREQ=WEEKLY;INTERVAL={step // 7};BYDAY={weekdays}"


def _uses_zone(event: Event) -> bool:
    return event.step is not None and event.details.start is not None


def _timezone(rules: ZoneRules) -> list[str]:
    lines = ["BEGIN:VTIMEZONE", f"TZID:{rules.zone.key}"]
    for change in rules.changes:
        kind = "DAYLIGHT" if change.after > change.before else "STANDARD"
        day = f"{change.week}{_WEEKDAYS[change.weekday]}"
        rule = f"RRULE:FREQ=YEARLY;BYMONTH={change.month};BYDAY={day}"
        lines += _observance(kind, change.moment(1970), change.before, change.after, rule)
    if not rules.changes:
        lines += _observance("STANDARD", datetime(1970, 1, 1), rules.offset, rules.offset)
    return [*lines, "END:VTIMEZONE"]


def _observance(
    kind: str, start: datetime, before: timedelta, after: timedelta, *rule: str
) -> list[str]:
    return [
        f"BEGIN:{kind}",
        f"DTSTART:{_basic(start)}",
        f"TZOFFSETFROM:{vUTCOffset(before).to_ical()}",
        f"TZOFFSETTO:{vUTCOffset(after).to_ical()}",
        *rule,
        f"END:{kind}",
    ]


def _basic(moment: date) -> str:
    """As in 20270104 and 20270104T190000."""
    return moment.isoformat()[:19].replace("-", "").replace(":", "")


def _escaped(text: str) -> str:
    # Some readers take Unicode's other line breaks for the end of a property.
    return "\n".join(text.splitlines()).translate(_ESCAPES)


def folded(lines: Iterable[str]) -> bytes:
    encoded = (line.encode() for line in lines)
    return b"".join([(e if len(e) < _LINE_BYTES else _long_line(e)) + b"\r\n" for e in encoded])


@lru_cache(maxsize=4096)
def _long_line(line: bytes) -> bytes:
    return bytes(Contentline(line.decode()).to_ical())
