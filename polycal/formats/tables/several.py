"""Settles whether the cells of a column of names hold several, and what they then stand for."""

import re
from collections.abc import Sequence

from polycal.formats.tables.names import NameColumns, split_several
from polycal.formats.tables.proposal.headings import understand
from polycal.formats.tables.reading import SEVERAL
from polycal.formats.tables.table import MAX_CELL_LENGTH, Table
from polycal.group.values.people import name_key
from polycal.language import listed, tr

# "Quill, Ada", or a name broken over two lines.
_HALVES = re.compile(r"[^\s,]+[,\n] ?[^,\n&;]+|[^,\n&;]+[,\n] ?[^\s,]+")


class Several:
    """`own` are the column's names, and `everyone` those of the whole table."""

    def __init__(
        self, table: Table, column: NameColumns, own: Sequence[str], everyone: Sequence[str]
    ) -> None:
        self._table, self._position = table, column.position
        someone = understand(table.reading.headings[column.position]).someone
        is_plural = column.unit in SEVERAL or bool(someone and someone.is_plural)
        self._commas_separate = is_plural or not any(map(_is_family_first, (everyone, own)))
        # Among full names, "Quill, Ada" is hardly two people.
        self._has_full_names = not is_plural and 2 * sum(" " in each for each in everyone) > len(
            everyone
        )
        self._has_full_names &= any(
            " " in each and not _HALVES.fullmatch(each) for each in everyone[:200]
        )
        # "each", "together" or "whole".
        self.unit = column.unit if column.unit in SEVERAL else "whole"
        if column.unit not in SEVERAL and not table.reading.is_export:
            self.unit = self._settle(dict.fromkeys(own), everyone)

    def names_in(self, text: str) -> list[str]:
        return [text] if self.unit == "whole" else self._split(text)[0]

    def _split(self, text: str) -> tuple[list[str], bool]:
        if text.isalpha() or self._is_halved(text):
            return [text], True
        return split_several(text[:MAX_CELL_LENGTH], self._commas_separate)

    def _is_halved(self, text: str) -> bool:
        return self._has_full_names and bool(_HALVES.fullmatch(text[:300]))

    def _settle(self, texts: dict[str, None], everyone: Sequence[str]) -> str:
        reading = self._table.reading
        if self._commas_separate and (halved := list(filter(self._is_halved, texts))):
            note = tr("A name may stand for several people, but is read as one: {names}.")
            self._table.doubts.note(note.format(names=_quoted(halved)))
        several = {text: split for text in texts if len((split := self._split(text))[0]) > 1}
        if not several:
            return "whole"
        likeliest = "together" if all(only_and for _, only_and in several.values()) else "each"
        # A script that writes person_b means one person, unless the parts are people too.
        parts = {name_key(name) for names, _ in several.values() for name in names}
        if reading.is_literal(self._position) and parts.isdisjoint(map(name_key, everyone)):
            likeliest = "whole"
        choices = {
            "each": tr("A relationship with each"),
            "together": tr("One relationship of them all"),
            "whole": tr("One person’s name"),
        }
        doubt = tr("{texts} under “{heading}” may be several people. That is read as:")
        doubt = doubt.format(texts=_quoted(list(several)), heading=reading.label(self._position))
        ordered = [(choices[unit], unit) for unit in dict.fromkeys([likeliest, *choices])]
        return self._table.assume_unit(self._position, doubt, ordered)


def _is_family_first(names: Sequence[str]) -> bool:
    commas = [name.count(",") for name in names]
    return len(names) > 1 and max(commas) == 1 and 4 * sum(commas) >= 3 * len(names)


def _quoted(texts: list[str]) -> str:
    return listed([f"“{' '.join(text[:40].split())}”" for text in texts], 3)
