"""Where a day's meetups go in its column: side by side where they overlap."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from polycal.group.values.clock import Clock, minute_of
from polycal.group.values.dates import DAY
from polycal.group.values.meetups import Setting
from polycal.scheduling.problem import MINUTES_PER_DAY
from polycal.ui.state.agenda import Agenda, Entry, Focus

# A shorter meetup is drawn this long, so that it can be read and clicked.
SHORTEST = 20


class Piece(NamedTuple):
    """The part of a meetup that lies on one day, in minutes on the wall clock."""

    entry: Entry
    start: int
    end: int
    # Whether the meetup itself begins and ends here, rather than running over midnight.
    begins: bool = True
    ends: bool = True

    @property
    def drawn_end(self) -> int:
        return max(self.end, self.start + SHORTEST)


class Block(NamedTuple):
    piece: Piece
    lane: int
    # It spreads over the lanes to its right for as long as they are free.
    width: int
    lanes: int
    # Whether its lanes leave a margin for counting meetups that found none.
    crowded: bool


class Overflow(NamedTuple):
    """Meetups that found no lane."""

    start: int
    end: int
    pieces: list[Piece]


def wall_hours(clock: Clock, day: date, setting: Setting) -> tuple[int, int]:
    """Start and end after that day's midnight, as the wall clock reads them if it changes."""
    start = minute_of(setting.start)
    is_shifted = clock.changes_on(day) or (setting.is_overnight and clock.changes_on(day + DAY))
    if setting.is_stay or not is_shifted:
        return start, start + setting.minutes
    end = clock.moment(clock.instant(day, start) + setting.minutes)
    return start, max(start + 1, (end.date() - day).days * MINUTES_PER_DAY + minute_of(end.time()))


def piece_of(entry: Entry, start: int, end: int, days_later: int) -> Piece | None:
    start, end = (minute - MINUTES_PER_DAY * days_later for minute in (start, end))
    if end <= 0 or start >= MINUTES_PER_DAY:
        return None
    return Piece(
        entry, max(start, 0), min(end, MINUTES_PER_DAY), start >= 0, end <= MINUTES_PER_DAY
    )


def pieces_on(agenda: Agenda, day: date, focus: Focus) -> list[Piece]:
    """That day's meetups, and those that run on from the night or the days before."""
    clock = agenda.group.availability.clock
    # A clock change can carry a meetup over midnight too.
    eve = agenda.entries(day - DAY, focus)
    if not clock.changes_on(day - DAY):
        eve = [entry for entry in eve if agenda.setting(entry).is_overnight]
    pieces = (
        piece_of(
            entry, *wall_hours(clock, entry.day, agenda.setting(entry)), (day - entry.day).days
        )
        for entry in (
            *(each for each in eve if not agenda.setting(each).is_stay),
            *agenda.during(day, focus),
        )
    )
    return sorted(filter(None, pieces), key=lambda piece: (piece.start, -piece.end))


def arrange(
    pieces: list[Piece], most_lanes: int, crowded_lanes: int
) -> tuple[list[Block], list[Overflow]]:
    """`pieces` are in order of their starts.

    Where `most_lanes` would still leave some out, `crowded_lanes` keep the rest easier to read.
    """
    blocks: list[Block] = []
    overflows: list[Overflow] = []
    for cluster in _clusters(pieces):
        lanes, left_out = _lanes(cluster, most_lanes)
        if left_out:
            lanes, left_out = _lanes(cluster, crowded_lanes)
        for number, lane in enumerate(lanes):
            blocks += (
                Block(piece, number, _width(piece, lanes[number + 1 :]), len(lanes), bool(left_out))
                for piece in lane
            )
        overflows += (
            Overflow(each[0].start, max(piece.drawn_end for piece in each), each)
            for each in _clusters(left_out)
        )
    return blocks, overflows


def _lanes(cluster: list[Piece], most: int) -> tuple[list[list[Piece]], list[Piece]]:
    """Each piece takes the first lane that is free, or is left out."""
    lanes: list[list[Piece]] = []
    left_out = []
    for piece in cluster:
        if lane := next((each for each in lanes if each[-1].drawn_end <= piece.start), None):
            lane.append(piece)
        elif len(lanes) < most:
            lanes.append([piece])
        else:
            left_out.append(piece)
    return lanes, left_out


def _clusters(pieces: list[Piece]) -> Iterator[list[Piece]]:
    """The runs of pieces that are linked by overlaps."""
    cluster: list[Piece] = []
    end = 0
    for piece in pieces:
        if cluster and piece.start >= end:
            yield cluster
            cluster = []
        cluster.append(piece)
        end = max(end, piece.drawn_end)
    if cluster:
        yield cluster


def _width(piece: Piece, lanes_beside: list[list[Piece]]) -> int:
    for free, lane in enumerate(lanes_beside):
        if any(other.start < piece.drawn_end and piece.start < other.drawn_end for other in lane):
            return 1 + free
    return 1 + len(lanes_beside)
