"""Finds or makes the calendar for some meetups in an account, and lets go of one."""

import threading
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from polycal.errors import PolycalError
from polycal.formats.ics.exporting import calendar_name
from polycal.formats.ics.folder import with_reach
from polycal.formats.ics.scope import Scope
from polycal.group.model.group import Group
from polycal.group.values.clock import today_in
from polycal.group.values.export_log import Choices, ExportLog, ExportOptions
from polycal.language import tr
from polycal.sync import passwords, store
from polycal.sync.addresses import Credentials
from polycal.sync.caldav import event_text
from polycal.sync.caldav.calendars import (
    UNSEEN,
    Calendar,
    Fate,
    calendars_of,
    entered_site,
    opened,
)
from polycal.sync.caldav.collection import CalendarGone, Collection, Overtaken, Refused
from polycal.sync.caldav.discovery import find_home
from polycal.sync.caldav.home import CalendarHome, ChoiceNeeded, Listed
from polycal.sync.caldav.naming import Owner, uid_of
from polycal.sync.caldav.survey import survey
from polycal.sync.caldav.syncing import Progress
from polycal.sync.caldav.troubles import Troubles
from polycal.sync.client import Client

# Of other documents' events in a chosen calendar, so many are read to see if it is discreet.
_SAMPLE = 50


class Connected(NamedTuple):
    calendar: Calendar
    # False if the account already had the calendar.
    is_new: bool
    # What became of the password. None in a dry run.
    keeping: passwords.Keeping | None


def connect(
    group: Group,
    today: date,
    address: str,
    credentials: Credentials,
    person_id: str | None,
    choices: Choices,
    *,
    existing: str | None = None,
    dry_run: bool = False,
    stop: threading.Event | None = None,
) -> Connected:
    """Find the account, and in it this calendar or room for it. No event is written yet.

    The calendar keeps its form but for the `choices`. `existing` names one of the user's own.
    """
    _check_given(address, credentials)
    scope = Scope.checked(group, today, ExportOptions().with_choices(choices))
    with Client(credentials, stop) as client:
        home = CalendarHome(client, find_home(client, address))
        user = (client.credentials or credentials).user
        blank = Calendar(group.id, home.url, user, person_id, ExportOptions())
        search = _Search(client, home, scope, blank, today)
        listed = search.earlier_calendar() if existing is None else home.named(existing)
        calendar = search.taken_up(listed) if listed else search.made(choices, dry_run)
    calendar.is_chosen |= existing is not None
    calendar.entered = entered_site(address)
    calendar.ask(choices)
    if dry_run:
        return Connected(calendar, listed is None, None)
    with store.locked(calendar.path):
        calendar.save()
    for other in search.gone:
        if other.path != calendar.path:
            store.remove(other.path)
    keeping = passwords.remember(calendar.account, credentials.password)
    return Connected(calendar, listed is None, keeping)


class _Search:
    """`blank` is the calendar that is sought, without an address or a form."""

    def __init__(
        self, client: Client, home: CalendarHome, scope: Scope, blank: Calendar, today: date
    ) -> None:
        self._client, self._home, self._scope, self._today = client, home, scope, today
        self._blank, self._owner, self._group = blank, blank.owner, scope.group
        known = calendars_of(blank.group_id)
        self._known = [e for e in known if (e.owner, e.user) == (blank.owner, blank.user)]
        urls = {each.url for each in home.calendars}
        # This computer's records of calendars that the account has lost.
        self.gone = [e for e in self._known if e.url.startswith(home.url) and e.url not in urls]

    def earlier_calendar(self) -> Listed | None:
        calendars, owner = self._home.calendars, self._owner
        forms = (ExportOptions(), ExportOptions(discreet=True))
        names = {self._name(each) for each in forms}

        def holds_its_events(listed: Listed) -> bool:
            is_likely = (
                listed.name in names or self._at(listed.url).key in self._group.exports.forms
            )
            events = Collection(self._client, listed.url).etags() if is_likely else {}
            return any(owner.has_named(name, listed.url) for name in events)

        found = (
            [each for each in calendars if self._record_of(each)]
            or [each for each in calendars if each.was_made_for(owner)]
            or [each for each in calendars if holds_its_events(each)]
        )
        return found[0] if found else None

    def taken_up(self, listed: Listed) -> Calendar:
        collection = Collection(self._client, listed.url)
        if record := self._record_of(listed):
            calendar = replace(record, url=listed.url, token="", problem="", hold_until=0)
        else:
            calendar = self._at(listed.url)
            calendar.revision, calendar.is_chosen = UNSEEN, not listed.was_made_for(self._owner)
        survey(calendar, collection, self._group, self._today)
        if calendar.revision == UNSEEN:
            calendar.revision, calendar.options = 0, self._first_form(calendar, listed, collection)
        return calendar

    def made(self, choices: Choices, dry_run: bool) -> Calendar:
        form = self._usual_form().with_choices(choices)
        if dry_run:
            url = self._home.new_address(self._owner)
        else:
            url = self._home.make(self._owner, self._name(form))
        return replace(self._at(url), options=form, exists=not dry_run)

    def _at(self, url: str) -> Calendar:
        return replace(self._blank, url=url, entries={})

    def _record_of(self, listed: Listed) -> Calendar | None:
        return next((e for e in self._known if e.path == self._at(listed.url).path), None)

    def _name(self, form: ExportOptions) -> str:
        name = calendar_name(replace(self._scope, options=form), self._owner.person_id)
        return " ".join(name.split())

    def _usual_form(self) -> ExportOptions:
        """That of the calendar which it replaces. Private notes go to no other unless asked for."""
        for each in self.gone:
            return each.wanted
        earlier = sorted(self._known, key=lambda each: not each.wanted.discreet)
        return replace(earlier[0].wanted, notes=False) if earlier else ExportOptions()

    def _first_form(
        self, calendar: Calendar, listed: Listed, collection: Collection
    ) -> ExportOptions:
        """For a calendar that holds none of these meetups, and perhaps those of others."""
        others = [name for name in collection.etags() if uid_of(name)]
        self._check_not_anothers(listed, others)
        texts = collection.fetch(others[:_SAMPLE])[0].values()
        is_discreet = any(event_text.read(each.text, self._group).is_discreet for each in texts)
        if not (form := self._group.exports.forms.get(calendar.key)):
            form = replace(self._usual_form(), notes=False)
            is_discreet |= not calendar.is_chosen and listed.name == tr("Meetups")
        return form.but(discreet=is_discreet or None)

    def _check_not_anothers(self, listed: Listed, events: list[str]) -> None:
        """Whoever can read one person's calendar must not come to see the others' meetups."""
        group = self._group
        for person_id in {None, *group.person} - {self._owner.person_id}:
            for group_id in (group.id, *(each.id for each in group.originals)):
                owner = Owner(group_id, person_id)
                if listed.was_made_for(owner) or any(owner.has_named(n, "") for n in events):
                    text = tr("“{calendar}” is the whole group’s calendar.")
                    if person_id:
                        text = tr("“{calendar}” is for {name}’s meetups alone.")
                    name = person_id and group.person[person_id].name
                    rest = [other for other in self._home.calendars if other != listed]
                    raise ChoiceNeeded(text.format(calendar=listed.name, name=name), rest)


def calendars_in(
    address: str, credentials: Credentials, stop: threading.Event | None = None
) -> list[Listed]:
    """For a user who wants to pick one."""
    _check_given(address, credentials)
    with Client(credentials, stop) as client:
        return CalendarHome(client, find_home(client, address)).calendars


def _check_given(address: str, credentials: Credentials) -> None:
    if not (address.strip() and credentials.user and credentials.password):
        raise PolycalError(tr("An address, a user name and a password are all needed."))


def choose_form(calendar: Calendar, choices: Choices) -> None:
    """The next sync carries them out, on whatever form the calendar has by then."""
    with opened(calendar) as current:
        current.ask(choices)
    calendar.ask(choices)


def log_with_reach(group: Group, today: date) -> ExportLog:
    """The group's export log, with this computer's calendars' forms and how far they reach."""
    forms = {each.key: each.wanted for each in calendars_of(group.id)}
    log = with_reach(group, today, max((each.days for each in forms.values()), default=None))
    forms = {**log.forms, **forms}
    return log if forms == log.forms else replace(log, forms=forms)


def disconnect(calendar: Calendar) -> str | None:
    """Forget the calendar, and leave it on the server as it is. Returns a warning, if any."""
    with store.locked(calendar.path):
        store.remove(calendar.path)
    is_shared = any(each.account == calendar.account for each in calendars_of(None))
    return None if is_shared else passwords.forget(calendar.account)


def remove_events(
    calendar: Calendar,
    group: Group,
    password: str,
    progress: Progress = lambda done, total: None,
    stop: threading.Event | None = None,
) -> bool:
    """Delete all that polycal wrote. True if the calendar stays: it is chosen, or holds more."""
    with opened(calendar) as current, Client(Credentials(current.user, password), stop) as client:
        collection, current.token = Collection(client, current.url), ""
        try:
            unread = survey(current, collection, group, today_in(group.options.timezone))
        except CalendarGone:
            return False
        held = {n: each for n, each in current.entries.items() if each.fate is not Fate.DELETED}
        current.token, current.entries = "", {n: replace(e, deleting=True) for n, e in held.items()}
        current.save()
        etags = {name: each.etag for name, each in held.items()} | unread.etags
        troubles = Troubles(current, group)
        for number, (name, etag) in enumerate(etags.items()):
            progress(number, len(etags))
            try:
                collection.delete(name, etag)
                current.entries.pop(name, None)
            except (Overtaken, Refused) as error:
                if name in held or name in unread.causes:
                    troubles.add(name, error)
        troubles.check()
        if current.is_chosen or collection.etags().keys() - etags.keys():
            return True
        with suppress(Refused):
            collection.remove()
            return False
        return True
