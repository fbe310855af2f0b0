"""One event's text on the server: written afresh, read back, or changed where the plan did."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from hashlib import blake2s
from typing import NamedTuple
from zoneinfo import ZoneInfo

import icalendar

from polycal.errors import PolycalError
from polycal.formats.ics import form
from polycal.formats.ics.ledger import Issued
from polycal.formats.ics.writing import OPENING, CalendarWriter, folded
from polycal.group.model.group import Group
from polycal.group.values.dates import DAY, check_date
from polycal.language import tr
from polycal.sync.caldav.marks import UNKNOWN, Mark, Span, tag_of
from polycal.sync.caldav.naming import uid_of

_MARK = "X-POLYCAL-VERSION"
_TIMES = ("DTSTART", "DTEND", "DURATION", "TRANSP")
# Each is replaced only when polycal's own version of it changes. Marks depend on this order.
# Apple and Outlook keep their own copies of the place and the description.
_PLACE, _WORDS = ("LOCATION", "X-APPLE-STRUCTURED-LOCATION"), ("DESCRIPTION", "X-ALT-DESC")
_PARTS = (_TIMES, ("SUMMARY",), _PLACE, _WORDS, ("VALARM",))
_BOOKKEEPING = ("DTSTAMP", "SEQUENCE", "LAST-MODIFIED", _MARK, form.PROPERTY)

# A property's line or a whole component's lines, with its name.
_Item = tuple[str, list[str]]


class Found(NamedTuple):
    uid: str
    mark: Mark | None
    # None if its times cannot be read.
    span: Span | None
    is_cancelled: bool
    # Of the calendar's form, as text.
    statement: str
    # The rest is how it looks, for where it has no mark or no statement.
    apparent_mark: Mark | None
    is_discreet: bool
    # Its title and description, on one line.
    words: str
    # Before the event begins, by an alarm such as polycal writes.
    reminder_minutes: int | None
    stamp: date | None


class Version:
    """What polycal would write for one meetup under one name."""

    def __init__(self, writer: CalendarWriter, issued: Issued, name: str, statement: str) -> None:
        event, self._statement = issued.event, statement
        self._items = _items(writer.event_lines(issued, uid_of(name) or "")[1:-1])
        self.mark = Mark(
            tag_of(name, event.source),
            issued.id.origin,
            event.days[0],
            issued.sequence,
            event.details.digest,
            issued.shown.offsets,
            Span.of(event),
            ".".join(_digest(self._items, part) for part in _PARTS),
        )

    def leave_times(self, held: Mark) -> bool:
        """Change only the words of an event that someone has moved. False if those are right."""
        (times, *old), (_, *new) = held.parts.split("."), self.mark.parts.split(".")
        self.mark = replace(held, content=UNKNOWN, parts=".".join([times, *new]))
        return old != new

    def text(self) -> bytes:
        return folded([*OPENING, *self._event(self._items), "END:VCALENDAR"])

    def merged_into(self, text: str, held: Mark, restore: bool) -> bytes:
        """The server's event with the plan's changes, keeping what people added to it.

        With `restore`, a move or a cancellation of theirs is taken back too.
        """
        before, theirs, after = _split(text)
        digests = zip(_PARTS, self.mark.parts.split("."), held.parts.split("."), strict=False)
        names = {name for part, new, old in digests if new != old for name in part}
        names |= {*_BOOKKEEPING, *((*_TIMES, "STATUS") if restore else ())}
        given = _value(theirs, "SEQUENCE")
        sequence = max(
            self.mark.sequence, int(given) + 1 if re.fullmatch("[0-9]{1,9}", given) else 0
        )
        # Their program stamps its changes by the clock, and ours must not seem older.
        now = datetime.now(UTC).strftime("%Y%m%dT%H%M%SZ")
        stamp = max(now, _value(self._items, "DTSTAMP"), _value(theirs, "DTSTAMP"))
        items = [item for item in theirs if item[0] not in names]
        items += [item for item in self._items if item[0] in names - set(_BOOKKEEPING)]
        items += _items([f"SEQUENCE:{sequence}", f"DTSTAMP:{stamp}"])
        return folded([*before, *self._event(items), *after])

    def _event(self, items: list[_Item]) -> list[str]:
        marks = _items([f"{_MARK}:{self.mark}", f"{form.PROPERTY}:{self._statement}"])
        items = sorted([*items, *marks], key=lambda item: len(item[1]) > 1)
        return ["BEGIN:VEVENT", *(line for _, lines in items for line in lines), "END:VEVENT"]


def read(text: str, group: Group) -> Found:
    """Times without a zone are taken to be in the group's."""
    zone = ZoneInfo(group.options.timezone)
    before, items, after = _split(text)
    mark = span = stamp = apparent = None
    with suppress(ValueError):
        mark = Mark.parse(_value(items, _MARK))
    times = [line for name, lines in items if name in _TIMES for line in lines]
    with suppress(ValueError, LookupError, TypeError, OverflowError, PolycalError):
        span = _span([*before, "BEGIN:VEVENT", *times, "END:VEVENT", *after], zone)
    with suppress(ValueError):
        stamp = date.fromisoformat(_value(items, "DTSTAMP")[:8])
    own = [item for item in items if _may_be_own(item, items, group)]
    if span:
        day, parts = span.day(zone), ".".join(_digest(own, part) for part in _PARTS)
        apparent = Mark(UNKNOWN, day, day, 0, UNKNOWN, "", span, parts)
    written = mark or apparent
    return Found(
        _value(items, "UID"),
        mark,
        span,
        _value(items, "STATUS").upper() == "CANCELLED",
        _value(items, form.PROPERTY),
        apparent,
        written is not None and is_discreet(written),
        _plain(f"{_value(items, 'SUMMARY')} {_value(items, 'DESCRIPTION')}"),
        _reminder(own),
        stamp,
    )


def has_title(mark: Mark, title: str) -> bool:
    line = f"SUMMARY:{icalendar.vText(' '.join(title.split())).to_ical().decode()}"
    return mark.parts.split(".")[1:2] == [_digest(_items([line]), ("SUMMARY",))]


def is_discreet(mark: Mark) -> bool:
    """A meetup that is merely called so has its people in its description."""
    return has_title(mark, tr("Meetup")) and description_of(mark) == _digest([], _WORDS)


def description_of(mark: Mark) -> str:
    """As a digest."""
    return "".join(mark.parts.split(".")[3:4])


def _may_be_own(item: _Item, items: list[_Item], group: Group) -> bool:
    """An alarm that does not repeat the title is someone's own, as are words that name nobody."""
    name, lines = item
    if name == "VALARM":
        return _value(_items(lines[1:-1]), "DESCRIPTION") == _value(items, "SUMMARY")
    if name in _WORDS:
        text = _plain(lines[0])
        notes = (each.note for each in group.relationships if each.note.strip())
        secrets = (*(person.name for person in group.people), *notes)
        is_telling = any(" ".join(each.split()) in text for each in secrets)
        # In doubt, it is a discreet event to which someone has added a note.
        return is_telling and _value(items, "SUMMARY") != tr("Meetup")
    return True


def _reminder(items: list[_Item]) -> int | None:
    for name, lines in items:
        if name == "VALARM":
            with suppress(ValueError, OverflowError):
                trigger = icalendar.vDuration.from_ical(_value(_items(lines[1:-1]), "TRIGGER"))
                return int(-trigger // timedelta(minutes=1))
    return None


def _plain(text: str) -> str:
    """Unescaped, and on one line."""
    return " ".join(re.sub(r"\\(.)", lambda m: " " if m[1] in "nN" else m[1], text).split())


def _span(lines: list[str], zone: ZoneInfo) -> Span:
    events = icalendar.Calendar.from_ical("\r\n".join(lines)).events
    event = next((each for each in events if "RECURRENCE-ID" not in each), events[0])
    start, end = event.start, event.end
    if not (isinstance(start, datetime) and isinstance(end, datetime)):
        first, after = (
            each.date() if isinstance(each, datetime) else each for each in (start, end)
        )
        return Span.between(check_date(first), max(first, after - DAY))
    start, end = (m.replace(tzinfo=m.tzinfo or zone).astimezone(UTC) for m in (start, end))
    check_date(start.date())
    check_date(end.date())
    return Span(start.replace(second=0), (end - start) // timedelta(minutes=1))


def _split(text: str) -> tuple[list[str], list[_Item], list[str]]:
    """The main event's items, and the lines on either side of it."""
    lines = [line for line in re.split(r"\r?\n", re.sub(r"\r?\n[ \t]", "", text)) if line]
    starts = [at for at, line in enumerate(lines) if line.upper() == "BEGIN:VEVENT"]
    ends = [at for at, line in enumerate(lines) if line.upper() == "END:VEVENT"]
    for start, end in zip(starts, ends, strict=False):
        items = _items(lines[start + 1 : end])
        if not _value(items, "RECURRENCE-ID"):
            return lines[:start], items, lines[end + 1 :]
    return lines, [], []


def _items(lines: list[str]) -> list[_Item]:
    items: list[_Item] = []
    depth = 0
    for line in lines:
        name = re.split("[:;]", line, maxsplit=1)[0].upper()
        if depth:
            items[-1][1].append(line)
        else:
            items.append((line[6:].upper() if name == "BEGIN" else name, [line]))
        depth = max(0, depth + (name == "BEGIN") - (name == "END"))
    return items


def _value(items: list[_Item], wanted: str) -> str:
    return next((lines[0].partition(":")[2].strip() for name, lines in items if name == wanted), "")


def _digest(items: list[_Item], part: tuple[str, ...]) -> str:
    lines = [line for name, lines in items if name in part for line in lines]
    return blake2s("\n".join(lines).encode(), digest_size=4).hexdigest()
