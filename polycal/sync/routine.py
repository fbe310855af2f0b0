"""A whole sync for scripts: read links again, re-plan, save, and write to each calendar."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

from polycal.errors import PolycalError
from polycal.formats.ics.form import describe_form
from polycal.group.model.group import Group
from polycal.group.planning.changes import plan_changes
from polycal.group.planning.steps import ready_to_send
from polycal.group.values.export_log import Choices
from polycal.sync import links, passwords
from polycal.sync.addresses import Credentials
from polycal.sync.caldav import connecting
from polycal.sync.caldav.calendars import Calendar, calendars_of
from polycal.sync.caldav.home import ChoiceNeeded
from polycal.sync.caldav.remote_changes import take_all
from polycal.sync.caldav.syncing import EVERY_EVENT, Report, sync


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

    def connect(self, address: str, user: str, existing: str | None, choices: Choices) -> None:
        """From here on the routine is about this calendar alone."""
        self._replan(self.group)
        users = (user, user.rpartition("@")[0])
        known = (each for each in calendars_of(None) if each.user in users and each.is_at(address))
        password = self.password_for(next((each.account for each in known), None), user)
        try:
            calendar, is_new, keeping = connecting.connect(
                self.group,
                self.today,
                address,
                Credentials(user, password),
                self.person_id,
                choices,
                existing=existing,
                dry_run=self.dry_run,
            )
        except ChoiceNeeded as error:
            names = ", ".join(f"“{each}”" for each in error.labels())
            advice = f"Choose one of these with --calendar: {names}."
            if not names:
                advice = "Make a calendar in the service itself, and name it with --calendar."
            raise PolycalError(f"{error} {advice}") from None
        self._calendars, self._passwords[calendar.account] = [calendar], password
        made = "Would make" if self.dry_run else "Made"
        whose = "your" if calendar.is_chosen else "polycal’s"
        self.say(f"{made if is_new else 'Found'} {whose} calendar at {calendar.url}")
        self.say(f"Its events show {describe_form(calendar.wanted)}.")
        needs = f"so each sync needs the password: {passwords.VARIABLE}."
        if keeping is passwords.Keeping.KEPT:
            self.say("The password is now in the system’s keyring.")
        elif keeping is passwords.Keeping.LOCKED:
            self.warn(f"The system’s keyring is locked, {needs} Unlock it, and connect again.")
        elif keeping:
            self.say(f"There is no keyring, {needs}")

    def run(self, choices: Choices, policy: Policy) -> list[tuple[Calendar, Report]]:
        """The `choices` change each calendar's form from now on."""
        if not any(each.busy and each.busy.link_id for each in self.group.people):
            self._require_calendars()
        self._replan(self._with_links_read())
        for calendar in self._calendars:
            if self.dry_run:
                calendar.ask(choices)
            elif choices:
                connecting.choose_form(calendar, choices)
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
                stays = connecting.remove_events(calendar, self.group, self._password(calendar))
                left = "It stays, without polycal’s events." if stays else "It has been removed."
            if warning := connecting.disconnect(calendar):
                self.warn(warning)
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
