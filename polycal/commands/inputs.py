"""Gathers the group to plan from the files and options on the command line."""

from argparse import Namespace
from dataclasses import replace

from polycal.commands.common import warn
from polycal.errors import PolycalError
from polycal.formats.importing import import_files
from polycal.formats.tables.options import parse_column
from polycal.formats.tables.reading import Choices
from polycal.group.model.group import Group
from polycal.group.parsing.intervals import parse_interval
from polycal.scheduling.problem import Method, Pace


def gathered(stored: Group, options: Namespace, from_document: bool) -> Group:
    chosen = {
        "method": options.method and Method(options.method),
        "timezone": options.timezone,
        "start": options.time,
        "steady": options.steady,
    }
    given = {name: value for name, value in chosen.items() if value is not None}
    group = replace(stored, options=replace(stored.options, **given))
    pairs, choices = options.pairs if from_document else options.file, table_choices(options)
    if pairs or options.people:
        imported = import_files(
            group, pairs, options.people, options.today, choices, replace_all=True
        )
        warn(imported.warnings)
        group = imported.group
    elif choices != Choices():
        raise PolycalError(f"{options.file} is a document, so there is no table to read that way.")
    if options.pace or (from_document and stored.relationships):
        pace = Pace(options.pace or stored.options.pace)
        if not options.pace and pace is not group.options.pace:
            warn([f"Kept the document's {pace} pace; --pace {group.options.pace} changes it."])
        group = replace(group, options=replace(group.options, pace=pace))
    if not options.busy:
        return group
    from polycal.commands.busy import with_calendars

    return with_calendars(group, options)


def table_choices(options: Namespace) -> Choices:
    """Only what the command line says: choices that the window remembers play no part."""
    columns = []
    for argument in options.column:
        heading, equals, meaning = argument.rpartition("=")
        if not equals:
            raise PolycalError(f'--column takes "HEADING=MEANING", not {argument!r}.')
        columns.append((heading.strip(), parse_column(meaning)))
    if options.every:
        parse_interval(options.every)
    return Choices(
        sheets=tuple(options.sheet),
        header_row=options.header_row,
        columns=tuple(columns),
        partner=options.partner.strip(),
        every=options.every,
        fill_down=options.fill_down,
    )
