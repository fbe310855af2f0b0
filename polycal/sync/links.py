"""Busy times from a link. The link is a secret, so a document holds only a random id for it."""

import re
import threading
import time
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, date, datetime
from pathlib import Path
from typing import NamedTuple

from polycal import __version__
from polycal.errors import PolycalError
from polycal.formats.busy import (
    HORIZON_DAYS,
    MAX_CALENDAR_MEGABYTES,
    parse_busy_times,
    read_busy_times,
)
from polycal.group.edits.membership import put_people
from polycal.group.model.group import Group
from polycal.group.values.busy import LINK_SOURCE, BusyTimes
from polycal.group.values.clock import clock_in, minute_of
from polycal.group.values.dates import DAY
from polycal.group.values.people import Person, RelationshipKey, new_id
from polycal.language import tr
from polycal.sync import link_store
from polycal.sync.addresses import is_link, site_of, split_link
from polycal.sync.client import Client, Misdirected, refusal
from polycal.sync.link_store import Link
from polycal.sync.transport import Response, Stopped

# Unchanged busy times are not worth an edit of the document until they reach this much further.
_WORTH_EXTENDING = 56 * DAY
_AS_A_BROWSER = (
    "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) "
    f"Chrome/140.0.0.0 Safari/537.36 polycal/{__version__}"
)


class Reading(NamedTuple):
    group_id: str
    person_id: str
    addresses: tuple[str, ...]
    busy: BusyTimes
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        return f"Reading({self.person_id!r})"


def read(
    group: Group,
    person_id: str,
    addresses: Sequence[str],
    today: date,
    stop: threading.Event | None = None,
) -> Reading:
    """Fetch a person's calendars. Nothing is stored until `keep`."""
    zone, stopping = group.zone_of(group.person[person_id]), stop or threading.Event()
    addresses = tuple(a.strip() if is_link(a) else str(Path(a).absolute()) for a in addresses)
    parts = [_read_one(address, zone, today, stopping) for address in addresses]
    intervals = tuple(sorted(each for busy, _ in parts for each in busy.intervals))
    busy = BusyTimes(LINK_SOURCE + _id_for(addresses), parts[0][0].until, intervals)
    warnings = tuple(each for _, own in parts for each in own)
    return Reading(group.id, person_id, addresses, busy, warnings)


def refresh(
    group: Group, person_id: str, today: date, stop: threading.Event | None = None
) -> Reading:
    """Read their link again. A failure, or an answer that looks empty, raises."""
    person = group.person[person_id]
    link = link_of(person)
    if link is None:
        raise PolycalError(tr("This computer does not have the link. Add it here too."))
    reading = read(group, person_id, link.addresses, today, stop)
    check_not_emptied(person, reading, today)
    if person.busy and _is_still_right(person.busy, reading.busy, today, group.zone_of(person)):
        reading = reading._replace(busy=person.busy)
    return reading


def check_not_emptied(person: Person, reading: Reading, today: date) -> None:
    """Services answer with an empty calendar when a link is withdrawn, or while they are down."""
    known = person.busy.intervals if person.busy else ()
    if not reading.busy.intervals and any(end.date() > today for _, end in known):
        raise PolycalError(tr("The link now shows no busy times at all, which looks like a fault."))


def keep(reading: Reading) -> None:
    """Remember the link, and that it was read just now."""
    link_id = reading.busy.link_id or ""
    earlier = dict(link_store.known()).get(link_id)
    groups = frozenset({reading.group_id, *(earlier.groups if earlier else ())})
    link_store.write(link_id, Link(reading.addresses, time.time(), reading.busy.digest, groups))


def with_readings(group: Group, readings: Sequence[Reading]) -> Group:
    people = [
        replace(group.person[each.person_id], busy=each.busy)
        for each in readings
        if each.person_id in group.person and group.person[each.person_id].busy != each.busy
    ]
    return put_people(group, people) if people else group


def link_of(person: Person) -> Link | None:
    """None if their busy times come from no link that this computer knows."""
    link_id = person.busy and person.busy.link_id
    return link_store.load(link_id) if link_id else None


def host_of(person: Person) -> str:
    with suppress(PolycalError):
        if link := link_of(person):
            return site_of(split_link(next(filter(is_link, link.addresses)))[0]).host
    return ""


def last_read(person: Person) -> float:
    """When their link last agreed with the busy times that they have, in seconds since 1970."""
    assert person.busy
    with suppress(PolycalError):
        if (link := link_of(person)) and person.busy.digest == link.digest:
            return link.read_at
    day = person.busy.until - DAY * HORIZON_DAYS
    return datetime(day.year, day.month, day.day, tzinfo=UTC).timestamp()


def new_clashes(before: Group, after: Group, today: date) -> dict[str, int]:
    """How many planned meetups each person's new busy times overlap, each counted once."""
    clashes: dict[tuple[RelationshipKey, date], str] = {}
    for person in after.people:
        if (busy := person.busy) and busy != before.person[person.id].busy:
            for key in (each.key for each in before.relationships_of[person.id]):
                for day in before.dated_plan.dates(key, today, busy.until):
                    setting = before.setting(key, day)
                    start = before.availability.clock.instant(day, minute_of(setting.start))
                    span, known = (start, start + setting.minutes), before.person[person.id].busy
                    if busy.overlaps(*span) and not (known and known.overlaps(*span)):
                        clashes.setdefault((key, day), person.id)
    return Counter(clashes.values())


def forget(person: Person) -> None:
    if person.busy and person.busy.link_id:
        link_store.remove(person.busy.link_id)


def _read_one(
    address: str, zone: str, today: date, stop: threading.Event
) -> tuple[BusyTimes, tuple[str, ...]]:
    def checkpoint() -> None:
        if stop.is_set():
            raise Stopped

    if not is_link(address):
        return read_busy_times(Path(address), zone, today, checkpoint)
    url, credentials = split_link(address)
    host = site_of(url).host
    with Client(credentials, stop, MAX_CALENDAR_MEGABYTES) as client:
        response = _fetched(client, url)
    if response.status in (401, 403, 404, 410):
        text = tr("{host} does not accept that link ({status}). It may have been reset.")
        raise PolycalError(text.format(host=host, status=response.status))
    if response.status != 200:
        raise refusal(response)
    if re.match(rb"\W*<(!doctype|html)", response.body[:200], re.IGNORECASE):
        text = tr("{host} sent a web page. Use the calendar’s iCal or ICS link.")
        raise PolycalError(text.format(host=host))
    return parse_busy_times(response.body, host, zone, today, checkpoint)


def _fetched(client: Client, url: str) -> Response:
    """Outlook answers a program that it does not know with a 500, or with endless redirects."""
    headers = {"Accept": "text/calendar, */*;q=0.5"}
    with suppress(Misdirected):
        if (response := client.request("GET", url, headers=headers)).status != 500:
            return response
    return client.request("GET", url, headers=headers | {"User-Agent": _AS_A_BROWSER})


def _is_still_right(known: BusyTimes, fresh: BusyTimes, today: date, zone: str) -> bool:
    first, end = clock_in(zone).midnight(today), clock_in(zone).midnight(known.until)

    def in_common_days(busy: BusyTimes) -> list[tuple[int, int]]:
        return [(max(a, first), min(b, end)) for a, b in busy.instants if b > first and a < end]

    reaches = fresh.until < known.until + _WORTH_EXTENDING
    return (
        reaches and known.source == fresh.source and in_common_days(known) == in_common_days(fresh)
    )


def _id_for(addresses: tuple[str, ...]) -> str:
    return next((key for key, link in link_store.known() if link.addresses == addresses), new_id())
