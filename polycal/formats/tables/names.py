"""Who a row names: from parts of names, among namesakes, and several in one cell."""

import html
import re
from collections import defaultdict
from collections.abc import Collection, Iterable

from polycal.formats.contacts import Contact
from polycal.formats.tables.cells.plain import BLANKS, is_undecided, says_nothing
from polycal.formats.tables.grid import Row
from polycal.formats.tables.reading import Meaning
from polycal.formats.tables.table import Table
from polycal.group.values.people import name_key
from polycal.language import listed, tr

_QUOTED = re.compile(r'\s*(?:"((?:[^"]|"")*)"\s*|([^&]*))(?:&|$)')
_AND = re.compile(r" ?[&+↔] ?|,? (?:and|und|et) ")
# These are also found within names, so they count only between two single words.
_SHORT_AND = re.compile(r"^(\w+) (?:y|e|en) (\w+)$")
# Not the slash of "N/A" or "(she/her)".
_LIST_MARK = re.compile(r" ?[;\n] ?| / |(?<=\w\w)/(?![^(]*\))")
_NOT_YET = re.compile(r"(?i).*\b(tb[dca]\b.*|yet|needed|wanted)|(needs?|awaiting|looking for) .*")
_BETWEEN_TWO = re.compile(r" ?[&+/↔;\n] ?|,? (?:and|und|et|[-–]|<-?>) ")
_SUFFIX = re.compile(r"(?i), (?=(?:jr|sr|ii|iii|phd|ph\.d|md)\b)")
_MOST_PARTS = 8


class NameColumns:
    """The columns that together name one person in each row."""

    def __init__(self, table: Table, positions: Iterable[int]) -> None:
        self._parts: dict[str, list[int]] = defaultdict(list)
        for position in positions:
            self._parts[table.reading.columns[position].part].append(position)
        self.position = min(
            at for part, each in self._parts.items() if part != "email" for at in each
        )
        self.unit = max(table.reading.columns[at].unit for at in self._parts[""] or [self.position])
        # Chinese, Japanese and Korean put the family name first.
        headings = (table.reading.headings[at] for at in self._parts["family"])
        self._is_family_first = any(heading[:1] in ("姓", "성") for heading in headings)

    def _part(self, row: Row, part: str) -> str:
        positions = self._parts.get(part)
        return " ".join(filter(None, map(row.__getitem__, positions))) if positions else ""

    def contact(self, row: Row) -> Contact:
        parts = ("", "given", "middle", "family", "nickname", "organisation")
        whole, given, middle, family, *others = (self._part(row, part) for part in parts)
        if self._is_family_first and not (given + family).isascii():
            given, family = family, given
        return Contact(row.number, whole, given, middle, family, *others)

    def name(self, row: Row) -> str:
        if (whole := self._parts[""]) and row[whole[0]]:
            return row[whole[0]]
        contact = self.contact(row)
        return contact.full_name or contact.nickname

    def address(self, row: Row) -> str:
        return self._part(row, "email").casefold()


def persons_of(table: Table) -> list[NameColumns]:
    reading, persons = table.reading, []
    for meaning in reading.persons:
        positions = reading.positions(meaning)
        wholes = [at for at in positions if not reading.columns[at].part]
        is_several = meaning == Meaning.PERSON_C and len(wholes) > 1
        persons += [
            NameColumns(table, each)
            for each in ([[at] for at in wholes] if is_several else [positions])
        ]
    return persons


def is_placeholder(text: str, is_literal: bool) -> bool:
    """Under polycal's own headings, Na and None are taken for names."""
    if is_undecided(text) or text.casefold() in BLANKS:
        return True
    if is_literal or (text.casefold() in ("na", "no", "nie", "mai", "") and text != "NA"):
        return False
    plain = text[:80].strip("()[]").casefold()
    return says_nothing(plain) or plain in ("open", "offen") or bool(_NOT_YET.fullmatch(plain))


def namesakes(table: Table, persons: list[NameColumns]) -> dict[tuple[str, str], str]:
    """New names, by name and address, for those of one name whom the user tells apart."""
    found: dict[str, dict[str, tuple[int, str]]] = defaultdict(dict)
    for row in table.rows:
        for person in persons:
            if "@" in (address := person.address(row)) and (name := person.name(row)):
                found[name_key(name)].setdefault(address, (row.number, name))
    shared = [each for each in found.values() if len(each) > 1]
    if not shared:
        return {}
    cases = [
        tr("{name} (rows {rows})").format(
            name=next(iter(each.values()))[1][:40],
            rows=listed([str(row) for row, _ in each.values()]),
        )
        for each in shared
    ]
    doubt = tr("One name has different addresses: {cases}. It is read as:")
    choices = [(tr("One person, with the rows merged"), False), (tr("Different people"), True)]
    fix = tr("If they are different people, give them different names.")
    if not table.doubts.assume(doubt.format(cases=listed(cases, 10)), choices, fix):
        return {}
    return {
        (name_key(name), address): f"{name} ({address})"
        for each in shared
        for address, (_, name) in each.items()
    }


def split_people(text: str, is_export: bool = False, at_commas: bool = True) -> list[str]:
    """The names in a cell that is meant to hold several: `Ada & Bo`, `"Mum & Dad" & Cy`."""
    if is_export or re.search(r'(^|& )"', text):
        found = [
            m[2].strip() if m[1] is None else m[1].replace('""', '"')
            for m in _QUOTED.finditer(text)
        ]
        return found[:-1]
    text = _SHORT_AND.sub(r"\1 & \2", _unescaped(text))
    parts = text.split(" & ") if " & " in text else _BETWEEN_TWO.split(text)
    return [name.strip() for name in (_split_commas(parts) if at_commas else parts)]


def split_several(text: str, commas_separate: bool) -> tuple[list[str], bool]:
    """The names in a cell meant for one, and whether only "and" joins them."""
    text = _SHORT_AND.sub(r"\1 & \2", _unescaped(text))
    parts = [name for part in _LIST_MARK.split(text) for name in _AND.split(part)]
    if commas_separate or len(parts) > 1:
        parts = _split_commas(parts)
    names = [name.strip() for name in parts if name.strip()]
    return names or [text], len(names) == len(_AND.split(text))


def rejoined(parts: list[str], text: str, known: Collection[str]) -> list[str]:
    """The `parts` of `text`, with those put together again that make a known name."""
    spans, position = [], 0
    for part in parts:
        if (start := text.find(part, position)) < 0 or not known:
            return parts
        spans.append((start, position := start + len(part)))
    names, first = [], 0
    while first < len(parts):
        start = spans[first][0]
        longer = range(min(first + _MOST_PARTS, len(parts)) - 1, first, -1)
        last = next((at for at in longer if name_key(text[start : spans[at][1]]) in known), first)
        names.append(text[start : spans[last][1]])
        first = last + 1
    return names


def _unescaped(text: str) -> str:
    """Text from a web page spells "&" as "&amp;", whose marks separate no names."""
    return re.sub(r"&#?\w{2,8};", lambda entity: html.unescape(entity[0]), text)


def _split_commas(parts: list[str]) -> list[str]:
    """Not in "Quill, Ada & Vane, Bo"."""
    if len(parts) > 1 and all(part.count(",") == 1 for part in parts):
        return parts
    return [
        name.replace("\0", ", ") for part in parts for name in _SUFFIX.sub("\0", part).split(",")
    ]
