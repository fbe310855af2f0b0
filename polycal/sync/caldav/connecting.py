"""Makes a calendar of polycal's own in an account, and lets go of one."""

import secrets
import threading
from contextlib import suppress
from dataclasses import replace
from datetime import date
from hashlib import sha256
from typing import NamedTuple

from polycal.errors import PolycalError
from polycal.formats.ics.events import Scope
from polycal.formats.ics.exporting import calendar_name
from polycal.formats.ics.folder import with_reach
from polycal.group.model.group import Group
from polycal.group.values.export_log import ExportLog, ExportOptions
from polycal.language import tr
from polycal.sync import passwords, store
from polycal.sync.addresses import Credentials, last_segment
from polycal.sync.caldav.calendars import Calendar, Fate, SyncedEvent, calendars_of, opened
from polycal.sync.caldav.collection import CalendarGone, Collection, Overtaken
from polycal.sync.caldav.dav import CALDAV, DAV, make_calendar, propfind
from polycal.sync.caldav.discovery import find_home
from polycal.sync.caldav.survey import survey
from polycal.sync.caldav.syncing import Progress
from polycal.sync.client import Client, referred_to


class Connected(NamedTuple):
    calendar: Calendar
    # False if the account already had polycal's calendar for these meetups.
    is_new: bool
    keeps_password: bool


def connect(
    group: Group,
    today: date,
    address: str,
    credentials: Credentials,
    person_id: str | None,
    options: ExportOptions,
    *,
    dry_run: bool = False,
    stop: threading.Event | None = None,
) -> Connected:
    """Find the account, and in it this calendar or room for it. No event is written yet."""
    if not (address.strip() and credentials.user and credentials.password):
        raise PolycalError(tr("An address, a user name and a password are all needed."))
    title = calendar_name(Scope.checked(group, today, options), person_id)
    stem = "polycal-" + sha256(f"{group.id} {person_id!r}".encode()).hexdigest()[:16]
    with Client(credentials, stop) as client:
        home = propfind(client, find_home(client, address), 1, f"{DAV}resourcetype")
        found = sorted(
            referred_to(home.url, each.href).rstrip("/") + "/"
            for each in home.resources
            if last_segment(each.href).startswith(stem)
            and each.has(f"{DAV}resourcetype", f"{CALDAV}calendar")
        )
        # A deleted calendar may keep its name for a while, in the server's bin.
        url = found[0] if found else f"{home.url.rstrip('/')}/{stem}-{secrets.token_hex(3)}/"
        calendar = Calendar(
            group.id, url, (client.credentials or credentials).user, person_id, options
        )
        if dry_run:
            calendar.exists = bool(found)
            calendar.entries = _known_entries(calendar)
            return Connected(calendar, not found, False)
        if not found:
            make_calendar(client, url, " ".join(title.split()))
    return Connected(
        _stored(calendar), not found, passwords.remember(calendar.account, credentials.password)
    )


def _known_entries(calendar: Calendar) -> dict[str, SyncedEvent]:
    known = (each for each in calendars_of(calendar.group_id) if each.path == calendar.path)
    return next((each.entries for each in known), {})


def _stored(calendar: Calendar) -> Calendar:
    """It takes the place of the account's earlier calendar for the same meetups, which is gone."""
    home = calendar.url.rsplit("/", 2)[0]
    with store.locked(calendar.path):
        calendar.entries = _known_entries(calendar)
        calendar.save()
    for other in calendars_of(calendar.group_id):
        is_alike = other.url.rsplit("/", 2)[0] == home and other.person_id == calendar.person_id
        if is_alike and other.path != calendar.path:
            store.remove(other.path)
    return calendar


def set_options(calendar: Calendar, options: ExportOptions) -> None:
    with opened(calendar) as current:
        current.options = calendar.options = options


def log_with_reach(group: Group, today: date) -> ExportLog:
    """The group's export log, with how far this computer's calendars reach."""
    days = max((each.options.days for each in calendars_of(group.id)), default=None)
    return with_reach(group, today, days)


def disconnect(calendar: Calendar) -> None:
    """Forget the calendar, and leave it on the server as it is."""
    with store.locked(calendar.path):
        store.remove(calendar.path)
    if all(each.account != calendar.account for each in calendars_of(None)):
        passwords.forget(calendar.account)


def remove_events(
    calendar: Calendar,
    group: Group,
    password: str,
    progress: Progress = lambda done, total: None,
    stop: threading.Event | None = None,
) -> int:
    """Delete all that polycal wrote, and the calendar unless others' events remain: so many."""
    with opened(calendar) as current, Client(Credentials(current.user, password), stop) as client:
        collection, current.token = Collection(client, current.url), ""
        try:
            survey(current, collection, group)
        except CalendarGone:
            return 0
        held = {n: each for n, each in current.entries.items() if each.fate is not Fate.DELETED}
        current.token, current.entries = "", {n: replace(e, deleting=True) for n, e in held.items()}
        current.save()
        for number, (name, entry) in enumerate(held.items()):
            progress(number, len(held))
            with suppress(Overtaken):
                collection.delete(name, entry.etag)
                del current.entries[name]
        if current.entries:
            raise PolycalError(tr("Some events changed while they were being removed. Try again."))
        others = len(collection.etags())
        if not others:
            collection.remove()
        return others
