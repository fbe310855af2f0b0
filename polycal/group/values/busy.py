"""When a person's own calendar has them busy. No titles are kept."""

from bisect import bisect_right
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from hashlib import sha256
from math import ceil, floor
from operator import itemgetter

LINK_SOURCE = "link:"


@dataclass(frozen=True)
class BusyTimes:
    # The file to read again on a refresh. A link is secret, so it is "link:" and a random id.
    source: str
    # The last day that the import looked at.
    until: date
    # Start and end in UTC, in order.
    intervals: tuple[tuple[datetime, datetime], ...]

    @property
    def link_id(self) -> str | None:
        return (
            self.source.removeprefix(LINK_SOURCE) if self.source.startswith(LINK_SOURCE) else None
        )

    @cached_property
    def digest(self) -> str:
        seconds = [(int(start.timestamp()), int(end.timestamp())) for start, end in self.intervals]
        return sha256(repr(seconds).encode()).hexdigest()

    @cached_property
    def instants(self) -> list[tuple[int, int]]:
        """The intervals rounded outwards to whole minutes since 1970, in order and apart."""
        found: list[tuple[int, int]] = []
        for since, until in sorted(self.intervals):
            start, end = floor(since.timestamp() / 60), ceil(until.timestamp() / 60)
            if found and start <= found[-1][1]:
                found[-1] = (found[-1][0], max(end, found[-1][1]))
            else:
                found.append((start, end))
        return found

    def overlaps(self, start: int, end: int) -> bool:
        index = bisect_right(self.instants, start, key=itemgetter(1))
        return index < len(self.instants) and self.instants[index][0] < end
