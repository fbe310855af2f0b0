"""Events that a server would not hand over, take or delete, to be named once the rest is done."""

from datetime import date

from polycal.errors import PolycalError
from polycal.formats.ics.checklist import PLAIN
from polycal.formats.ics.ledger import Issued
from polycal.group.model.group import Group
from polycal.group.values.people import joined_names
from polycal.language import counted, tr
from polycal.sync.caldav.calendars import Calendar

_MOST_NAMED = 5


class Troubles:
    def __init__(self, calendar: Calendar, group: Group) -> None:
        self._calendar, self._group = calendar, group
        self._found: dict[object, tuple[date, str, str]] = {}

    def has(self, event: str | Issued) -> bool:
        return _key(event) in self._found

    def add(self, event: str | Issued, cause: PolycalError) -> None:
        """`event` is its name on the server, or the meetup if it has none yet."""
        if not isinstance(event, str):
            day, text = self._meetup(event.event.days[0], event.shown.people)
        elif entry := self._calendar.entries.get(event):
            day, text = self._meetup(entry.mark.day, entry.people)
        else:
            day, text = date.max, event
        self._found[_key(event)] = day, text, str(cause)

    def check(self) -> None:
        if not (found := sorted(self._found.values())):
            return
        events = "; ".join(text for _, text, _ in found[:_MOST_NAMED])
        if len(found) > _MOST_NAMED:
            events += "; …"
        failed = counted(len(found), tr("1 event failed"), tr("{n} events failed"))
        causes = " ".join(dict.fromkeys(cause for *_, cause in found))
        raise PolycalError(f"{failed} ({events}). {causes}")

    def _meetup(self, day: date, people: tuple[str, ...]) -> tuple[date, str]:
        names = [self._group.person[each].name for each in people if each in self._group.person]
        title = joined_names(names) if names else tr("Meetup")
        return day, tr("{day}: {title}").format(day=PLAIN.day(day), title=title)


def _key(event: str | Issued) -> object:
    return event if isinstance(event, str) else (event.event.source, event.event.days)
