"""A whole sync for scripts: read links again, re-plan, save, and write to each calendar."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

from polycal.errors import PolycalError
from polycal.group.model.group import Group
from polycal.group.planning.changes import plan_changes
from polycal.group.planning.steps import ready_to_send
from polycal.group.values.export_log import ExportOptions
from polycal.language import counted
from polycal.sync import links, passwords
from polycal.sync.addresses import Credentials
from polycal.sync.caldav import connecting
from polycal.sync.caldav.calendars import Calendar, calendars_of
from polycal.sync.caldav.remote_changes import take_all
from polycal.sync.caldav.syncing import EVERY_EVENT, Report, sync

_Chooser = Callable[[ExportOptions], ExportOptions]


class Policy(StrEnum):
    """What to do with meetups that were moved or deleted in a calendar."""

    LEAVE = "leave"
    TAKE = "take"
    PUT_BACK = "put back"


@dataclass
class Routine:
    group: Group
    today: date
    # Only this person's calendars, or with None all.
    person_id: str | None
    # Writes the document, and returns the group as it was written.
    save: Callable[[Group], Group]
    # Given an account's name in the keyring if it has one, and its name for people.
    password_for: Callable[[str | None, str], str]
    say: Callable[[str], None]
    warn: Callable[[str], None]
    dry_run: bool = False

    def __post_init__(self) -> None:
        self._passwords: dict[str, str] = {}
        known = calendars_of(self.group.id)
        self._calendars = [each for each in known if self.person_id in (None, each.person_id)]

    def connect(self, address: str, user: str, options_for: _Chooser) -> None:
        """From here on the routine is about this calendar alone."""
        self._replan(self.group)
        known = (each for each in calendars_of(None) if each.user == user and each.is_at(address))
        password = self.password_for(next((each.account for each in known), None), user)
        # Connecting again, as for a new password, must not make a discreet calendar tell names.
        same = (each for each in self._calendars if each.person_id == self.person_id)
        earlier = (
            # Private notes go to another server only when asked for again.
            replace(each.options, notes=each.options.notes and each.is_at(address))
            for each in same
            if each.user in (user, user.rpartition("@")[0])
        )
        calendar, is_new, keeps_password = connecting.connect(
            self.group,
            self.today,
            address,
            Credentials(user, password),
            self.person_id,
            options_for(next(earlier, ExportOptions())),
            dry_run=self.dry_run,
        )
        self._calendars, self._passwords[calendar.account] = [calendar], password
        made = "Would make" if self.dry_run else "Made"
        self.say(f"{made if is_new else 'Found'} polycal’s calendar at {calendar.url}")
        if keeps_password:
            self.say("The password is now in the system’s keyring.")
        elif not self.dry_run:
            self.say(f"There is no keyring, so each sync needs the password: {passwords.VARIABLE}.")

    def run(self, options_for: _Chooser, policy: Policy) -> list[tuple[Calendar, Report]]:
        """`options_for` turns each calendar's options into those that it has from now on."""
        if not any(each.busy and each.busy.link_id for each in self.group.people):
            self._require_calendars()
        self._replan(self._with_links_read())
        for calendar in self._calendars:
            chosen = options_for(calendar.options)
            if chosen != calendar.options and not self.dry_run:
                connecting.set_options(calendar, chosen)
            calendar.options = chosen
            if policy is Policy.TAKE:
                self._take_changes(calendar)
        if not self.dry_run:
            self._save()
        return [(each, self._sync(each, self.dry_run, policy)) for each in self._calendars]

    def disconnect(self, remove_events: bool) -> None:
        self._require_calendars()
        for calendar in self._calendars:
            left = "Its events are still there."
            if remove_events:
                others = connecting.remove_events(calendar, self.group, self._password(calendar))
                kept = counted(others, "1 other event", "{n} other events")
                left = f"It stays, with {kept}." if others else "It has been removed."
            connecting.disconnect(calendar)
            self.say(f"{calendar.describe(self.group)} is disconnected. {left}")
        self._replan(self.group)
        self._save()

    def _require_calendars(self) -> None:
        if not self._calendars:
            raise PolycalError(
                "No calendar is connected on this computer. "
                "The first time, give the server’s address and a user name."
            )

    def _with_links_read(self) -> Group:
        readings = []
        for person in self.group.people:
            try:
                if person.busy and person.busy.link_id:
                    readings.append(links.refresh(self.group, person.id, self.today))
            except PolycalError as error:
                self.warn(f"{person.name}’s busy times stay as they were. {error}")
        if not self.dry_run:
            for reading in readings:
                links.keep(reading)
        return links.with_readings(self.group, readings)

    def _replan(self, edited: Group) -> None:
        self.group = group = ready_to_send(edited, self.today)
        if edited.plan and group.plan and not edited.plan_is_current:
            for key, old, new, times in plan_changes(edited, group):
                what = f"added on {new}" if new else f"dropped on {old}"
                was, now = (f" {each:%H:%M}" for each in times) if times else ("", "")
                what = f"moved from {old}{was} to {new}{now}" if old and new else what
                self.say(f"Re-planned: {group.title_of(key)} {what}.")

    def _password(self, calendar: Calendar) -> str:
        if calendar.account not in self._passwords:
            self._passwords[calendar.account] = self.password_for(
                calendar.account, calendar.account
            )
        return self._passwords[calendar.account]

    def _sync(self, calendar: Calendar, dry_run: bool, policy: Policy = Policy.LEAVE) -> Report:
        try:
            password = self._password(calendar)
        except PolycalError as error:
            return Report(failure=error)
        put_back = EVERY_EVENT if policy is Policy.PUT_BACK else ()
        return sync(calendar, self.group, self.today, password, dry_run=dry_run, put_back=put_back)

    def _take_changes(self, calendar: Calendar) -> None:
        changes = self._sync(calendar, dry_run=True).remote_changes
        group, refused = take_all(self.group, changes, self.today)
        for change in changes:
            if change in refused:
                self.warn(f"Not taken into the plan: {change} {refused[change]}")
            else:
                self.say(f"Taken into the plan: {change}")
        self._replan(group)

    def _save(self) -> None:
        """Before any event is written, so that no calendar shows a plan that the document lacks."""
        group = self.group
        if self._calendars:
            group = replace(group, exports=connecting.log_with_reach(group, self.today))
        self.group = self.save(group)
        if self.group.id != group.id:
            raise PolycalError("Another file has become this group’s document, so this is a copy.")
