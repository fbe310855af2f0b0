"""Settles whether the cells of a column of names hold several, and what they then stand for."""

import re
from collections.abc import Collection, Sequence

from polycal.formats.tables.names import NameColumns, rejoined, split_several
from polycal.formats.tables.proposal.headings import understand
from polycal.formats.tables.reading import SEVERAL
from polycal.formats.tables.table import MAX_CELL_LENGTH, Table
from polycal.group.parsing.words import spellings, unaccented
from polycal.group.values.people import name_key
from polycal.language import listed, tr

# "Quill, Ada", or a name broken over two lines.
_HALVES = re.compile(r"[^\s,]+[,\n] ?[^,\n&;]+|[^,\n&;]+[,\n] ?[^\s,]+")
# "Mum & Dad", "Mr and Mrs Lee" and "Pat + kids" are met as one.
_HOUSEHOLD = spellings("""mum mom mummy mommy mam mother dad daddy father mama papa maman mutti vati
    grandma grandpa granny grandad granddad gran nan nana oma opa aunt auntie uncle tante onkel
    mr mrs herr frau family kids""")


class Several:
    """`own` are the column's names, and `everyone` those of the whole table.

    Names in `whole`, by `name_key`, are never split.
    """

    def __init__(
        self,
        table: Table,
        column: NameColumns,
        own: Sequence[str],
        everyone: Sequence[str],
        whole: Collection[str],
    ) -> None:
        self._table, self._position = table, column.position
        self._whole, self._is_chosen = whole, column.unit in SEVERAL
        self._alone = {*map(name_key, everyone), *whole}
        someone = understand(table.reading.headings[column.position]).someone
        is_plural = column.unit in SEVERAL or bool(someone and someone.is_plural)
        self._commas_separate = is_plural or not any(map(_is_family_first, (everyone, own)))
        # "Person 2", "Person, Person" and "person_b" hold one person each. "Mentee" may not.
        is_numbered = bool(someone and someone.mark and not is_plural)
        is_twin = table.reading.headings.count(table.reading.headings[column.position]) > 1
        self._holds_one = (
            is_numbered or (is_twin and not is_plural) or table.reading.is_literal(column.position)
        )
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
        if text.isalpha() or name_key(text) in self._whole or self._stays_whole(text):
            return [text], True
        parts, only_and = split_several(text[:MAX_CELL_LENGTH], self._commas_separate)
        return rejoined(parts, text, self._whole), only_and

    def _stays_whole(self, text: str) -> bool:
        parts, only_and = split_several(text[:300], False)
        is_household = (
            len(parts) == 2
            and only_and
            and not self._is_chosen
            and unaccented(parts[1]).split(" ")[0].strip(".") in _HOUSEHOLD
            and self._alone.isdisjoint(map(name_key, parts))
        )
        return is_household or self._is_halved(text)

    def _is_halved(self, text: str) -> bool:
        return self._has_full_names and bool(_HALVES.fullmatch(text[:300]))

    def _settle(self, texts: dict[str, None], everyone: Sequence[str]) -> str:
        reading = self._table.reading
        unknown = (
            text for text in texts if not text.isalpha() and name_key(text) not in self._whole
        )
        kept = [text for text in unknown if self._stays_whole(text)]
        if halved := [text for text in kept if self._commas_separate or not self._is_halved(text)]:
            note = tr("A name may stand for several people, but is read as one: {names}.")
            self._table.doubts.note(note.format(names=_quoted(halved)))
        several = {text: split for text in texts if len((split := self._split(text))[0]) > 1}
        if not several:
            return "whole"
        likeliest = "together" if all(only_and for _, only_and in several.values()) else "each"
        parts = {name_key(name) for names, _ in several.values() for name in names}
        if self._holds_one and parts.isdisjoint(map(name_key, everyone)):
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
