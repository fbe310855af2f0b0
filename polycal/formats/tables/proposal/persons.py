"""Works out which columns name whom."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from polycal.formats.tables.grid import Row
from polycal.formats.tables.proposal.evidence import is_value
from polycal.formats.tables.proposal.headings import Sense, Someone
from polycal.formats.tables.reading import PERSONS, Column, Meaning
from polycal.group.values.people import name_key

_SELF = ("", "person", "friend")
_PARTS_OF_A_NAME = ("given", "middle", "family")
# The roles that go together, the likeliest first.
_COUPLES = (
    (("mentor",), ("mentee",)),
    (("manager",), ("report",)),
    (_SELF, ("partner",)),
    (("mentor",), (*_SELF, "partner")),
    (_SELF, ("mentee", "report")),
    (("manager",), (*_SELF, "partner", "mentee")),
    (_SELF, _SELF),
)


@dataclass
class Party:
    """The columns about one person: "Mentor", "Mentor's surname", "Mentor email"."""

    role: str
    mark: str
    parts: dict[int, str] = field(default_factory=dict)

    @property
    def position(self) -> int:
        return min(self.parts)

    @property
    def is_subject(self) -> bool:
        """Headed as the person whom a row is about, and not by a role."""
        return self.role in _SELF and not self.mark

    def columns(self, meaning: str, unit: str = "") -> dict[int, Column]:
        """Of several whole names, "Display name" is better than "Name", and that than "Contact"."""
        wholes = [at for at, part in self.parts.items() if part in ("whole", "name", "")]
        wholes.sort(key=lambda at: ("whole", "name", "").index(self.parts[at]))
        found = {at: Column(meaning, part) for at, part in self.parts.items() if at not in wholes}
        missing = {"given", "family"} - {*self.parts.values()}
        for at in wholes[1:2] if len(missing) == 1 else ():
            if (self.parts[wholes[0]], self.parts[at]) == ("whole", "name"):
                found[at] = Column(meaning, missing.pop())
        return found | {at: Column(meaning, unit) for at in wholes[:1]}


def find_parties(
    headings: Sequence[str], senses: Mapping[int, Sense], cells: Sequence[Sequence[str]]
) -> list[Party]:
    named = {at: sense.someone for at, sense in senses.items() if sense.someone}
    if last := [at for at, sense in senses.items() if sense.ideas == {"last"}]:
        first = [at for at, sense in senses.items() if sense.ideas == {"1"}]
        named |= {at: Someone("", "", "given", False) for at in first[:1]}
        named |= {at: Someone("", "", "family", False) for at in last[: len(first[:1])]}
    parties: list[Party] = []
    addresses: dict[int, Someone] = {}
    for at, someone in sorted(named.items()):
        is_filled_elsewhere = not cells[at] and any(cells[o] for o in named if named[o] == someone)
        # Beside a name, "Contact" may be how to reach them.
        is_contact = (
            (someone.role, someone.mark, someone.part) == ("person", "", "")
            and any(each.part in ("name", "given") for each in named.values())
            and any(is_value(text) and len(text) > 5 for text in cells[at])
        )
        if someone.part == "email":
            addresses[at] = someone
        elif not is_contact and not is_filled_elsewhere:
            _party_for(at, someone, parties, headings).parts[at] = someone.part
    parties = [
        each
        for each in parties
        if {"whole", "name", "", "given", "family"} & {*each.parts.values()}
    ]
    for at, someone in addresses.items():
        own = [each for each in parties if (each.role, each.mark) == (someone.role, someone.mark)]
        before = [
            each for each in parties if each.position < at and not someone.role + someone.mark
        ]
        free = [each for each in [*own, *reversed(before)] if "email" not in each.parts.values()]
        if free:
            free[0].parts[at] = "email"
    return parties


def _party_for(at: int, someone: Someone, parties: list[Party], headings: Sequence[str]) -> Party:
    """A heading that comes again, as in "Name, Name", begins another person."""
    for party in reversed(parties):
        is_same = (party.role, party.mark) == (someone.role, someone.mark)
        # "First name, Last name" may spell out the "Employee" beside them.
        is_spelt_out = {party.role, someone.role} == {"", "person"} and party.mark == someone.mark
        is_spelt_out &= someone.part in _PARTS_OF_A_NAME and "name" not in party.parts.values()
        if (is_same or is_spelt_out) and headings[at] not in (
            headings[each] for each in party.parts
        ):
            return party
    parties.append(Party(someone.role, someone.mark))
    return parties[-1]


def as_relationship(parties: list[Party], is_sure: bool) -> dict[int, Column]:
    """Empty if they are not two or more people. Unless `is_sure`, two plain names are not."""
    marked = sorted((each for each in parties if each.mark), key=lambda each: each.mark)
    plain = [each for each in parties if not each.mark]
    twins = [each for each in plain if each.is_subject and each.role == plain[0].role]
    unit = ""
    if marked and plain and all(each.role in ("mentee", "report", "friend") for each in marked):
        chosen, unit = [plain[0], *marked], "each"  # "Mentor, Mentee 1, Mentee 2"
    elif {"1", "2"} <= {each.mark for each in marked}:
        chosen = [next(each for each in marked if each.mark == mark) for mark in "12"]
        chosen += [each for each in marked if each.mark == "3" and each.role == chosen[0].role]
    elif is_sure and len(twins) > 1:
        chosen = [*twins[:2], *(each for each in marked if each.mark == "3")]  # "Person, Person"
    elif marked and plain and is_sure and not _couple(plain, is_sure=False):
        chosen = [marked[0], plain[0]] if marked[0].mark == "1" else [plain[0], marked[0]]
    else:
        chosen = _couple(plain, is_sure)
    meanings = [Meaning.PERSON_A, Meaning.PERSON_B, *[Meaning.PERSON_C] * len(chosen)]
    columns: dict[int, Column] = {}
    for party, meaning in zip(chosen, meanings, strict=False):
        columns |= party.columns(meaning, unit if meaning != Meaning.PERSON_A else "")
    return columns


def _couple(parties: list[Party], is_sure: bool) -> list[Party]:
    for first, second in _COUPLES if is_sure else _COUPLES[:-1]:
        for one in parties:
            for other in parties:
                if one is not other and one.role in first and other.role in second:
                    in_order = sorted((one, other), key=lambda each: each.position)
                    return in_order if other.role in _SELF else [one, other]
    return parties[:2] if is_sure and len(parties) > 1 else []


def as_person(parties: list[Party]) -> dict[int, Column]:
    """The columns of whoever the rows are about."""
    roles = ("", "person", "friend", "mentee", "report", "partner", "mentor", "manager")
    named = [each for each in parties if each.role or any(each.parts.values())]
    if not named:
        return {}
    return min(named, key=lambda each: (each.mark, roles.index(each.role))).columns(Meaning.NAME)


def settle_name_parts(columns: list[Column], senses: Sequence[Sense], rows: Sequence[Row]) -> None:
    """ "Name" is the family name beside "Vorname" alone, and the given name beside "Surname"."""
    for meaning in PERSONS:
        parts = {each.part: at for at, each in enumerate(columns) if each.meaning == meaning}
        missing = {"given", "family"} - parts.keys()
        if "" not in parts or len(missing) != 1:
            continue
        whole, (part,) = parts[""], {"given", "family"} - missing
        both = [(name_key(row[whole]), name_key(row[parts[part]])) for row in rows]
        both = [(name, piece) for name, piece in both if name and piece]
        contain = sum(
            f" {piece} " in f" {name.replace(',', ' ')} " and (name != piece or part == "given")
            for name, piece in both
        )
        if 2 * contain <= len(both) and "whole" not in senses[whole].ideas and both:
            columns[whole] = Column(meaning, missing.pop())
