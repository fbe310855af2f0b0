"""One event's text on the server: written afresh, read back, or changed where the plan did."""

import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from hashlib import blake2s
from typing import NamedTuple
from zoneinfo import ZoneInfo

import icalendar

from polycal.errors import PolycalError
from polycal.formats.ics.ledger import Issued
from polycal.formats.ics.writing import OPENING, CalendarWriter, folded
from polycal.group.values.dates import check_date
from polycal.sync.caldav.marks import Mark, Span, tag_of, uid_of

_MARK = "X-POLYCAL-VERSION"
_TIMES = ("DTSTART", "DTEND", "DURATION", "TRANSP")
# Each is replaced only when polycal's own version of it changes. Marks depend on this order.
_PARTS = (_TIMES, ("SUMMARY",), ("LOCATION",), ("DESCRIPTION",), ("VALARM",))
_BOOKKEEPING = ("DTSTAMP", "SEQUENCE", "LAST-MODIFIED", _MARK)

# A property's line or a whole component's lines, with its name.
_Item = tuple[str, list[str]]


class Found(NamedTuple):
    uid: str
    mark: Mark | None
    # None if its times cannot be read.
    span: Span | None
    is_cancelled: bool


class Version:
    """What polycal would write for one meetup under one name."""

    def __init__(self, writer: CalendarWriter, issued: Issued, name: str) -> None:
        event = issued.event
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
        items = sorted([*items, *_items([f"{_MARK}:{self.mark}"])], key=lambda i: len(i[1]) > 1)
        return ["BEGIN:VEVENT", *(line for _, lines in items for line in lines), "END:VEVENT"]


def read(text: str, zone: ZoneInfo) -> Found:
    """Times without a zone are taken to be in `zone`."""
    before, items, after = _split(text)
    mark = span = None
    with suppress(ValueError):
        mark = Mark.parse(_value(items, _MARK))
    times = [line for name, lines in items if name in _TIMES for line in lines]
    with suppress(ValueError, LookupError, TypeError, OverflowError, PolycalError):
        span = _span([*before, "BEGIN:VEVENT", *times, "END:VEVENT", *after], zone)
    return Found(_value(items, "UID"), mark, span, _value(items, "STATUS").upper() == "CANCELLED")


def _span(lines: list[str], zone: ZoneInfo) -> Span:
    events = icalendar.Calendar.from_ical("\r\n".join(lines)).events
    event = next((each for each in events if "RECURRENCE-ID" not in each), events[0])
    start, end = event.start, event.end
    if not (isinstance(start, datetime) and isinstance(end, datetime)):
        return Span(check_date(start.date() if isinstance(start, datetime) else start))
    start, end = (m.replace(tzinfo=m.tzinfo or zone).astimezone(UTC) for m in (start, end))
    check_date(start.date())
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
