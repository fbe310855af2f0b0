"""What shapes a day besides its meetups: holidays, days off, time away, rotas and busy times."""

from bisect import bisect_right
from datetime import date
from functools import cached_property
from operator import itemgetter

from polycal.group.model.group import Group
from polycal.group.values.clock import minute_of
from polycal.group.values.dates import DAY
from polycal.group.values.hours import Window
from polycal.group.values.people import Person
from polycal.scheduling.problem import MINUTES_PER_DAY


class DayNotes:
    """`shown` is the ids of the people whom a view shows, or empty for everyone."""

    def __init__(self, group: Group) -> None:
        self._group = group
        self._holidays: dict[date, dict[str, tuple[str, ...]]] = {}

    @cached_property
    def _ever_away(self) -> list[Person]:
        return [person for person in self._group.people if person.away]

    @cached_property
    def _keeps_holidays(self) -> bool:
        return bool(self._group.public_holidays) or any(
            person.public_holidays for person in self._group.people
        )

    def away(self, day: date, shown: tuple[str, ...]) -> list[Person]:
        return [p for p in self._ever_away if p.is_away(day) and (not shown or p.id in shown)]

    def holidays(self, day: date, shown: tuple[str, ...]) -> dict[str, list[Person]]:
        """Each name with those who keep it, who are not listed if that is everyone shown."""
        if not self._keeps_holidays:
            return {}
        if day not in self._holidays:
            self._holidays[day] = self._group.holidays_on(day)
        person, found = self._group.person, dict[str, list[Person]]()
        for name, ids in self._holidays[day].items():
            keepers = [person[each] for each in ids if not shown or each in shown]
            if not ids or len(keepers) == len(shown or person):
                found[name] = []
            elif keepers:
                found[name] = keepers
        return found

    def on_duty(self, day: date, shown: tuple[str, ...]) -> list[Person]:
        """Those whose rota has them busy. For everyone that would mark most days, so is nobody."""
        people = (self._group.person[each] for each in shown)
        return [person for person in people if person.rota and person.rota.is_busy(day)]

    def busy(self, day: date, shown: tuple[str, ...]) -> list[tuple[Person, list[Window]]]:
        """Imported busy times on the group's clock, cut at midnight. Only for chosen people."""
        people = (self._group.person[each] for each in shown)
        return [(person, times) for person in people if (times := self._busy_times(person, day))]

    def _busy_times(self, person: Person, day: date) -> list[Window]:
        if person.busy is None:
            return []
        clock, instants = self._group.availability.clock, person.busy.instants
        midnight, next_midnight = clock.midnight(day), clock.midnight(day + DAY)
        first = bisect_right(instants, midnight, key=itemgetter(1))
        end = bisect_right(instants, next_midnight - 1, key=itemgetter(0))
        found = []
        for since, until in instants[first:end]:
            start = minute_of(clock.moment(max(since, midnight)).time())
            stop = minute_of(clock.moment(until).time())
            # In the hour that a clock repeats, an end can read as earlier than its start.
            stop = MINUTES_PER_DAY if until >= next_midnight else max(stop, start + 1)
            found.append(Window(start, stop))
        return found
