"""What an imported file turned out to hold."""

from dataclasses import dataclass
from enum import Enum, auto

from polycal.group.edits.merging import Statement
from polycal.scheduling.problem import Pace


class Subject(Enum):
    PAIRS = auto()
    PEOPLE = auto()
    # An address book, of which only a few are likely to be wanted.
    CONTACTS = auto()


@dataclass(frozen=True)
class Contents:
    kind: Subject
    entries: list[Statement]
    pace: Pace = Pace.WISHED
