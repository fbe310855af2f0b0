"""The command line. Only opening the window and the self-test load Qt."""

import argparse
import io
import os
import re
import sys
from collections.abc import Callable, Sequence
from datetime import date, time
from pathlib import Path
from typing import NoReturn

from polycal import __version__
from polycal.errors import PolycalError
from polycal.group.values.dates import check_date

COMMANDS = {
    "plan": "plan a table of relationships, or show a document's plan",
    "export": "write a document's plan as an iCalendar file",
    "sync": "keep calendars on a CalDAV server current, and read busy-time links again",
    "people": "list the people that an import would read",
    "self-test": "open the window offscreen, plan a sample, export it and read it back",
}
MAX_LISTED_DAYS = 100_000
_ON_OR_OFF = argparse.BooleanOptionalAction


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    _prepare_streams()
    if arguments and arguments[0] in COMMANDS:
        command, parser = arguments[0], _command_parser(arguments.pop(0))
    else:
        command, parser = "window", _window_parser()
    try:
        options = parser.parse_args(arguments)
        return _runner(command)(options)
    except PolycalError as error:
        from polycal.commands.common import warn

        warn([str(error)])
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has gone, as after `| head`; Python would complain again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _prepare_streams() -> None:
    """A Windows program without a console has none, and `print` would then mix the two up."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def _runner(command: str) -> Callable[[argparse.Namespace], int]:
    """Each command loads only what it needs."""
    match command:
        case "plan":
            from polycal.commands.plan import run
        case "export":
            from polycal.commands.export import run
        case "sync":
            from polycal.commands.sync import run
        case "people":
            from polycal.commands.people import run
        case "self-test":
            from polycal.commands.self_test import run
        case _:
            from polycal.commands.window import run
    return run


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise PolycalError(f"{message} (see `{self.prog} --help`)")


def _window_parser() -> argparse.ArgumentParser:
    commands = "\n".join(f"  polycal {name:<10} {summary}" for name, summary in COMMANDS.items())
    parser = _Parser(
        prog="polycal",
        description="Plan meetups that repeat. Without a command, opens the window.",
        epilog=f"commands:\n{commands}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument(
        "file", metavar="FILE", nargs="?", type=Path, help="a document, or a table to import"
    )
    parser.add_argument("--version", action="version", version=f"polycal {__version__}")
    return parser


def _command_parser(command: str) -> argparse.ArgumentParser:
    # Abbreviated flags would break when a later release adds one that begins alike.
    parser = _Parser(prog=f"polycal {command}", description=COMMANDS[command], allow_abbrev=False)
    add = parser.add_argument
    if command != "self-test":
        add("file", metavar="FILE", type=Path)
        add("--today", type=_date, metavar="DATE", help="default: the date in the group's zone")
    if command in ("plan", "people"):
        add("--json", action="store_true", help="print JSON")
        _add_table_options(parser, plans=command == "plan")
    if command == "plan":
        _add_plan_options(parser)
    if command in ("export", "sync"):
        add("--person", metavar="NAME", help="only this person's meetups")
        add("--days", type=_days, metavar="N", help="days to send from today")
        add("--all-day", action=_ON_OR_OFF, help="all-day events instead of timed ones")
        add("--reminder", type=_minutes, metavar="MINUTES", help="remind so long before")
        add("--no-reminder", action="store_true", help="no longer remind")
        add("--discreet", action=_ON_OR_OFF, help="titles without names")
        add("--notes", action=_ON_OR_OFF, help="include relationships' private notes")
        (_add_export_options if command == "export" else _add_sync_options)(parser)
    return parser


def _add_export_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", "--output", required=True, type=Path, metavar="OUT.ics")
    add("--series", action=_ON_OR_OFF, help="repeating series instead of single events")
    add("--fresh-uids", action="store_true", help="new events, for a calendar that was cleared")
    add("--only-new", action="store_true", help="only the events that the calendar lacks")
    add("--tick-off", action="store_true", help="print the checklist for the last time")
    add("--changes", action="store_true", help="print each person's changes, to send them")


def _add_sync_options(parser: argparse.ArgumentParser) -> None:
    add, either = parser.add_argument, parser.add_mutually_exclusive_group().add_argument
    add("--caldav", metavar="URL", help="the first time: the server, or an email address")
    add("--user", metavar="NAME", help="with --caldav: the account's user name")
    add("--calendar", metavar="NAME", help="with --caldav: use this calendar, and make none")
    add("--dry-run", action="store_true", help="say what would change, and change nothing")
    either("--take-changes", action="store_true", help="take in moves and deletions made there")
    either("--put-back", action="store_true", help="overrule moves and deletions made there")
    either("--disconnect", action="store_true", help="stop keeping the calendars current")
    add("--remove-events", action="store_true", help="with --disconnect: delete polycal's events")


def _add_table_options(parser: argparse.ArgumentParser, plans: bool) -> None:
    add = parser.add_argument_group("reading a table").add_argument
    add("--sheet", action="append", default=[], metavar="NAME", help="of a workbook")
    add(
        "--column",
        action="append",
        default=[],
        metavar="HEADING=MEANING",
        help="how to read a column, such as person_a, every:weeks or ignore",
    )
    add("--header-row", type=_row, metavar="N", help="the row of the headings, or 0 for none")
    add("--fill-down", action="store_true", help="an empty name stands for the one above")
    parser.set_defaults(partner="", every="")
    if plans:
        add("--with", dest="partner", metavar="NAME", help="whom everyone in a list meets")
        add("--every", metavar="INTERVAL", help="for relationships that state none")


def _add_plan_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--people", type=Path, metavar="FILE", help="a table of people, or contacts")
    add("--pairs", type=Path, metavar="FILE", help="with a document: take these relationships")
    add("--busy", action="append", default=[], metavar="NAME=FILE", help="a calendar, or its link")
    add(
        "--days", type=_days, metavar="N", help="days to list from the plan's start, not from today"
    )
    add("--pace", choices=("wished", "fastest"), help="default: by the table's column")
    add(
        "--steady",
        action=argparse.BooleanOptionalAction,
        help="keep a usual day and time for each relationship, rather than the shortest waits",
    )
    add("--method", choices=("best", "deadline"), help="default: best")
    add("--effort", choices=("quick", "thorough"), default="quick", help="default: quick")
    add("--timezone", metavar="ZONE", help="IANA name (default: the system's)")
    add("--time", type=_time, metavar="HH:MM", help="usual start of a meetup (default: 19:00)")
    add("--from-scratch", action="store_true", help="with a document: ignore its plan")
    add("--advise", action="store_true", help="also try small changes that would help")
    add("--save", type=Path, metavar="OUT.polycal", help="save the group and its plan")
    add("--replace-original", action="store_true", help="calendars follow the saved copy instead")
    add("--rewind", action="store_true", help="put back meetups that a wrong date made past")


def _date(text: str) -> date:
    try:
        return check_date(date.fromisoformat(text))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date such as 2027-01-04") from None


def _time(text: str) -> time:
    if not (match := re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)", text)):
        raise argparse.ArgumentTypeError(f"{text!r} is not a time such as 19:00")
    return time(int(match[1]), int(match[2]))


def _whole_number(text: str, least: int, most: int) -> int:
    if not (re.fullmatch(r"[0-9]{1,9}", text) and least <= int(text) <= most):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from {least} to {most}")
    return int(text)


def _days(text: str) -> int:
    return _whole_number(text, 1, MAX_LISTED_DAYS)


def _row(text: str) -> int:
    return _whole_number(text, 0, 2**20)


def _minutes(text: str) -> int:
    return _whole_number(text, 0, 4 * 7 * 24 * 60)
