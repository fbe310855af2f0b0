"""Picks the lines that say when out of an iCalendar file. Titles and notes are never parsed.

A full parser needs minutes and gigabytes for a calendar that someone has kept for ten years.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from polycal.errors import PolycalError
from polycal.formats.busy.budget import ReadingBudget
from polycal.formats.text.content_lines import pieces, split_line
from polycal.language import tr

_MAX_DEPTH = 10
_MAX_LINES = 100_000
_MAX_LINE_BYTES = 2_000_000
_ZONE_EDGE = re.compile(rb"\n(BEGIN|END):VTIMEZONE", re.IGNORECASE)
_CALENDAR_START = re.compile(rb"\nBEGIN: ?VCALENDAR", re.IGNORECASE)
# By kind: the open components that its start ends, whose END line is missing or misspelt.
_TOP_LEVEL = (b"VEVENT", b"VTODO", b"VJOURNAL", b"VFREEBUSY", b"VTIMEZONE")
_SIBLINGS: dict[bytes, tuple[bytes, ...]] = {
    kind: kinds
    for kinds in (_TOP_LEVEL, (b"STANDARD", b"DAYLIGHT"), (b"VALARM",))
    for kind in kinds
}
_LINE = re.compile(
    rb"\n(BEGIN|END|DTSTART|DTEND|DURATION|UID|SEQUENCE|STATUS|TRANSP|R(?:RULE|DATE|ECURRENCE-ID)"
    rb"|EX(?:DATE|RULE)|FREEBUSY|TZ(?:ID|OFFSETFROM|OFFSETTO)"
    rb"|X-(?:POLYCAL-MEETUP|MICROSOFT-CDO-BUSYSTATUS)|ATTENDEE(?=[^\n]{0,300}DECLINED))"
    rb"([;:][^\n]*+)",
    re.IGNORECASE,
)


@dataclass(slots=True)
class Component:
    kind: bytes
    # By property name: what follows the name on each of its lines.
    lines: dict[bytes, list[bytes]]
    # A time zone's observances.
    parts: list["Component"]

    def value(self, name: bytes) -> bytes:
        lines = self.lines.get(name)
        return split_line(lines[0])[1].strip() if lines else b""

    def items(self, name: bytes) -> Iterator[tuple[dict[bytes, bytes], bytes]]:
        """Each of a property's comma-separated values, with its line's parameters."""
        for line in self.lines.get(name, ()):
            parameters, values = split_line(line)
            for value in values.split(b","):
                if value := value.strip():
                    yield parameters, value


def calendar_property(data: bytes, name: bytes) -> bytes:
    """One of the properties that come before the first component."""
    head = data[:20_000].split(b"\nBEGIN:", 2)[:2][-1]
    match = re.search(rb"\n" + name + rb"([;:].*)", head, re.IGNORECASE)
    return split_line(match[1])[1].strip() if match else b""


def _found(
    pattern: re.Pattern[bytes], data: bytes, budget: ReadingBudget
) -> Iterator[re.Match[bytes]]:
    start = 0
    for piece in pieces(data):
        budget.spend(piece.count(b"\n") // 6)
        yield from pattern.finditer(data, start, start + len(piece))
        start += len(piece)


def joined_calendars(data: bytes, budget: ReadingBudget) -> Iterator[bytes]:
    """One file may hold several calendars, each with a method and zones of its own."""
    start = 0
    for edge in _found(_CALENDAR_START, data, budget):
        budget.spend(50)
        if edge.start() > start:
            yield data[start : edge.start()]
        start = edge.start()
    yield data[start:]


def zone_definitions(data: bytes, budget: ReadingBudget) -> Iterator[Component]:
    """They may follow the events that use them, so they are found first."""
    start = None
    for edge in _found(_ZONE_EDGE, data, budget):
        budget.spend(25)
        if edge[1].upper() == b"BEGIN":
            start = edge.start()
        elif start is not None:
            ended = components(data[start : edge.end()], budget)
            yield from (each for each in ended if each.kind == b"VTIMEZONE")
            start = None


def components(data: bytes, budget: ReadingBudget) -> Iterator[Component]:
    """Each component as it ends. `data` is unfolded, and begins with a line end."""
    stack: list[Component] = []
    lines = 0
    for piece in pieces(data):
        budget.spend(piece.count(b"\n") // 6)
        for name, rest in _LINE.findall(piece):
            name = name.upper()
            lines += 1
            if lines > _MAX_LINES or len(stack) > _MAX_DEPTH or len(rest) > _MAX_LINE_BYTES:
                raise PolycalError(
                    tr("It is nested too deeply, or an event in it is far too long.")
                )
            if name != b"BEGIN" and name != b"END":
                if len(rest) > 1000:
                    budget.spend(len(rest) // 4)
                if stack:
                    stack[-1].lines.setdefault(name, []).append(rest)
                continue
            kind = rest[1:].strip().upper()
            ending = (kind,) if name == b"END" else _SIBLINGS.get(kind, ())
            for depth, each in enumerate(stack):
                if each.kind in ending:
                    yield from _closed(stack, depth)
                    if depth < 2:
                        budget.spend(lines * 2)
                        lines = 0
                    break
            if name == b"BEGIN":
                budget.count_component()
                stack.append(Component(kind, {}, []))
    yield from _closed(stack, 0)


def _closed(stack: list[Component], depth: int) -> list[Component]:
    """Ends all that is open from `depth` inwards. An observance goes into its zone."""
    ended: list[Component] = []
    while len(stack) > depth:
        last = stack.pop()
        (stack[-1].parts if stack and stack[-1].kind == b"VTIMEZONE" else ended).append(last)
    return ended
