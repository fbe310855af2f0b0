"""`--busy NAME=FILE` and `--busy NAME=LINK`. No message repeats a link."""

import re
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from polycal.commands.common import warn
from polycal.errors import PolycalError
from polycal.formats.busy import read_busy_times
from polycal.group.edits.membership import with_busy_times
from polycal.group.model.group import Group
from polycal.group.values.busy import BusyTimes
from polycal.group.values.people import Person
from polycal.sync.addresses import is_link


def with_calendars(group: Group, options: Namespace) -> Group:
    given: dict[str, list[str]] = {}
    for argument in options.busy:
        person, address = _split(group, argument)
        address = address if is_link(address) else str(Path(address).expanduser())
        given.setdefault(person.id, []).append(address)
    for person_id, addresses in given.items():
        read = _from_links if any(map(is_link, addresses)) else _from_files
        if busy := read(group, group.person[person_id], addresses, options):
            group = with_busy_times(group, person_id, busy)
    return group


def _split(group: Group, argument: str) -> tuple[Person, str]:
    # Either side may hold an equals sign of its own, but a name holds no link.
    link = re.search(r"\w+://", argument)
    head = argument[: link.start()] if link else argument
    splits = [(argument[:at], argument[at + 1 :]) for at, c in enumerate(head) if c == "="]
    if not splits:
        found = "a link alone" if link else repr(argument)
        raise PolycalError(f"--busy takes NAME=FILE.ics or NAME=LINK, not {found}.")
    name, address = next((each for each in splits if group.find_person(each[0])), splits[0])
    if link and not is_link(address):
        raise PolycalError("--busy takes links that begin with https: or webcal:.")
    return group.named(name), address


def _from_files(group: Group, person: Person, files: list[str], options: Namespace) -> BusyTimes:
    parts = [read_busy_times(Path(file), group.zone_of(person), options.today) for file in files]
    warn(warning for _, warnings in parts for warning in warnings)
    intervals = sorted(each for busy, _ in parts for each in busy.intervals)
    return replace(parts[-1][0], intervals=tuple(intervals))


def _from_links(
    group: Group, person: Person, addresses: list[str], options: Namespace
) -> BusyTimes | None:
    from polycal.sync import links

    try:
        reading = links.read(group, person.id, addresses, options.today)
    except PolycalError as error:
        raise PolycalError(f"{person.name}’s busy times: {error}") from None
    try:
        links.check_not_emptied(person, reading, options.today)
    except PolycalError as error:
        warn([f"{person.name}’s busy times stay as they were. {error}"])
        return None
    warn(reading.warnings)
    if options.save:
        links.keep(reading)
    return reading.busy
