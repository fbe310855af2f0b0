"""`polycal sync`: read people's links again, save, and bring the connected calendars up to date."""

import sys
from argparse import Namespace
from getpass import getpass

from polycal.commands import saving
from polycal.commands.calendar_options import choices_of
from polycal.commands.common import open_document, show, today_for, warn
from polycal.errors import PolycalError
from polycal.formats.ics.form import describe_form
from polycal.group.model.group import Group
from polycal.sync import passwords
from polycal.sync.caldav.syncing import Report
from polycal.sync.routine import Policy, Routine


def run(options: Namespace) -> int:
    _check_flags(options)
    document = open_document(options.file)
    stored, today = document.group, today_for(document.group, options.today)

    def save(group: Group) -> Group:
        if group == stored and not group.exports.folder:
            return group
        return saving.save(group, options.file, today, document.digest)

    person_id = None if options.person is None else stored.named(options.person).id
    routine = Routine(
        stored, today, person_id, save, _password, show, lambda text: warn([text]), options.dry_run
    )
    if options.disconnect:
        routine.disconnect(options.remove_events)
        return 0
    if options.caldav:
        routine.connect(options.caldav, options.user, options.calendar, choices_of(options))
    policy = Policy.PUT_BACK if options.put_back else Policy.LEAVE
    reports = routine.run(choices_of(options), Policy.TAKE if options.take_changes else policy)
    for calendar, report in reports:
        name = calendar.describe(routine.group)
        _tell(name, report, options.dry_run)
        if report.form and (shown := describe_form(report.form)) != describe_form(calendar.options):
            show(f"{name} {'would show' if options.dry_run else 'shows'} {shown} from now on.")
    return 2 if any(report.failure for _, report in reports) else 0


def _check_flags(options: Namespace) -> None:
    if bool(options.caldav) != bool(options.user):
        raise PolycalError("--caldav and --user go together.")
    if options.calendar is not None and not options.caldav:
        raise PolycalError("--calendar goes with --caldav.")
    if options.remove_events and not options.disconnect:
        raise PolycalError("--remove-events goes with --disconnect.")
    if options.disconnect and (options.caldav or options.dry_run):
        raise PolycalError("--disconnect goes with neither --caldav nor --dry-run.")


def _password(account: str | None, whose: str) -> str:
    advice = f"Set {passwords.VARIABLE}."
    try:
        if password := passwords.find(account):
            return password
    except passwords.Locked as error:
        advice = f"{error} Unlock it, or set {passwords.VARIABLE}."
    if not (sys.stdin and sys.stdin.isatty()):
        raise PolycalError(f"The password of {whose} is needed. {advice}")
    try:
        return getpass(f"App password of {whose}: ")
    except EOFError:
        raise PolycalError("No password was given.") from None


def _tell(name: str, report: Report, dry_run: bool) -> None:
    if report.writes:
        show(f"{name}: {report.summary()}{' in a dry run' if dry_run else ''}.")
    elif not report.failure:
        show(f"{name}: nothing to write.")
    if report.remote_changes:
        warn(f"Left as it is: {change}" for change in report.remote_changes)
        warn(["--take-changes takes these into the plan, and --put-back overrules them."])
    if report.failure:
        warn([f"{name} is not up to date. {report.failure}"])
