"""Which hours the week shows before anyone scrolls."""

from collections import Counter

from polycal.group.model.group import Group
from polycal.group.values.clock import minute_of
from polycal.scheduling.problem import MINUTES_PER_DAY
from polycal.ui.state.agenda import Focus, people_shown
from polycal.ui.views.week.blocks import Piece

# The start and the end, in minutes after midnight.
Hours = tuple[int, int]


def hours_to_show(group: Group, focus: Focus, pieces: list[Piece], room: int) -> Hours:
    """The most meetups that fit in so many minutes, and people's free hours if those fit too."""
    meetups = Counter((piece.start, piece.end) for piece in pieces if piece.begins)
    free = _free_hours(group, focus)
    usual = minute_of(group.options.start)
    wanted = meetups or free or Counter([(usual, usual + group.options.minutes)])
    first, last = _fullest(wanted, room)
    if free:
        opens, closes = _fullest(free, room)
        if max(last, closes) - min(first, opens) <= room:
            return min(first, opens), max(last, closes)
    return first, last


def _free_hours(group: Group, focus: Focus) -> Counter[Hours]:
    """Of those shown who live by the group's clock."""
    people = (group.person[each] for each in people_shown(focus) or group.person)
    return Counter(
        (window.start, min(window.end, MINUTES_PER_DAY))
        for person in people
        if person.free_hours and group.zone_of(person) == group.options.timezone
        for windows in person.free_hours.days
        for window in windows
    )


def _fullest(hours: Counter[Hours], room: int) -> Hours:
    def seen_from(first: int) -> list[Hours]:
        """Those whose first hour is in sight."""
        return [
            (s, e) for s, e in hours if s == first or first < s < min(e, s + 60) <= first + room
        ]

    starts = sorted({start for start, _ in hours})
    first = max(starts, key=lambda start: sum(hours[each] for each in seen_from(start)))
    return first, min(max(end for _, end in seen_from(first)), first + room)
