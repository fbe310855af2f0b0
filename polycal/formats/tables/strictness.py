"""Which columns refuse a table, or in the window a row, for a cell that cannot be read.

Elsewhere such a cell costs a warning. A table that a script could plan must still be planned when
polycal has learnt one more of its headings.
"""

import re

from polycal.formats.tables.reading import Column, Meaning, Wanted
from polycal.formats.tables.table import Table
from polycal.group.parsing.words import bare_letters

# Scripts rely on a refusal under these headings and under no others, so the list never changes.
_STRICT_HEADINGS: dict[str, str] = {
    Meaning.LAST_MET: """lastmet lastmeeting lastmeetup lastseen lastdate lastmeton lastmetdate
        lastmeetingdate datelastmet lastsaw lastvisit zuletzt""",
    Meaning.TIME: "time start starttime starts usualtime uhrzeit heure hora",
    Meaning.MINUTES: "length duration minutes mins hours usuallength dauer duree duracion",
    "place": "place location where venue usualplace ort lieu lugar",
    Meaning.PAUSED: "paused pause pauses",
    Meaning.DAYS: """days day weekdays freedays freeweekdays availabledays available availability
        free daysfree daysavailable daysofweek daysoftheweek ownweekdays tage wochentage jours
        dias""",
    Meaning.MAX_PER_WEEK: """maxperweek maxweek weeklycap cap max weeklymax weeklylimit limit
        perweek maxaweek maximumperweek maxmeetupsperweek maxmeetingsperweek meetupsperweek
        maxweekly meetingsperweek maximum capacity maxprowoche""",
    Meaning.AWAY: """away timeaway awaydates datesaway holiday holidays vacation vacations
        unavailable timeoff absent absence absences leave outofoffice urlaub abwesend""",
    Meaning.AWAY_FROM: "awayfrom awaystart",
    Meaning.AWAY_UNTIL: "awayuntil awayto awayend",
}
ESSENTIAL = tuple(_STRICT_HEADINGS)
# Everyday words, which head all sorts of columns.
_NEVER_STRICT = (Meaning.COLOUR, Meaning.END, "note", Meaning.TITLE, Meaning.SHARES)
# Fields whose keys are everyday words too. A cell is meant for polycal if it has this in it.
_OWN_SPELLINGS = {
    "timezone": r"[a-z]/[A-Za-z]",
    "rota": r"\d.*\b(busy|free|from)\b",
    "between": r"\d:\d\d",
    Meaning.AT_LEAST: r"\d",
}


def is_strict(table: Table, position: int, text: str = "") -> bool:
    """For that `text` in the column, or without one for the column as a whole."""
    reading, choices = table.reading, table.choices
    column = reading.columns[position]
    if column.meaning in _NEVER_STRICT:
        return False
    if choices.wanted is Wanted.NAMES:
        return column.meaning in ESSENTIAL and reading.is_exact(position)
    if column.meaning == Meaning.NEEDS:
        quorums = reading.positions(Meaning.AT_LEAST)
        return reading.is_literal(position) and any(map(reading.is_literal, quorums))
    if column.meaning not in ESSENTIAL:
        is_meant = re.search(_OWN_SPELLINGS.get(column.meaning, ""), text[:200])
        return reading.is_literal(position) and bool(is_meant)
    if position in choices.picks or any(column == each for _, each in choices.columns):
        return True
    return is_strict_heading(reading.headings[position], column)


def is_strict_heading(heading: str, column: Column) -> bool:
    plain = bare_letters(re.sub(r"[(\[].*", "", heading))
    return plain in _STRICT_HEADINGS.get(column.meaning, "").split()
