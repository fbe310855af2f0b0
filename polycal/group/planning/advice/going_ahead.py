"""Letting a gathering go ahead with one fewer, and who would then miss how much of it."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple, Self

from polycal.group.model.group import Group
from polycal.group.planning.advice.remedies import Remedy, go_ahead_with
from polycal.group.planning.verdict.account import YEAR_DAYS, Account
from polycal.group.values.dates import DAY
from polycal.group.values.people import RelationshipKey
from polycal.language import listed, tr

_MOST_NAMED = 3


def smaller_turnouts(group: Group, late: list[RelationshipKey]) -> Iterator[Remedy]:
    for gathering in map(group.relationship.__getitem__, late):
        if gathering.least > max(2, len(gathering.needs)):
            yield go_ahead_with(gathering, gathering.least - 1)


class Misses(NamedTuple):
    """Of one gathering, over the coming year."""

    meetups: int
    by_person: Counter[str]

    @classmethod
    def of(cls, account: Account, key: RelationshipKey) -> Self:
        first = account.first
        days = account.timeline.meeting_dates(key, first, first + DAY * (YEAR_DAYS - 1))
        return cls(len(days), Counter(p for day in days for p in account.group.absent(key, day)))

    def drops_someone_from(self, before: "Misses") -> bool:
        """Whether someone would come under half as often or, if never yet, to under a quarter."""
        for person, missed in self.by_person.items():
            so_far = before.meetups - before.by_person[person] or self.meetups / 2
            if self.meetups - missed < so_far / 2:
                return True
        return False

    def describe(self, group: Group) -> str:
        if not self.by_person:
            return tr("nobody misses any in a year")
        (first, most), *others = self.by_person.most_common()
        parts = [tr("{name} misses {n}").format(name=group.person[first].name, n=most)]
        parts += [f"{group.person[person].name} {missed}" for person, missed in others]
        if len(parts) > _MOST_NAMED:
            rest = tr("{n} others up to {most}")
            _, missed = others[_MOST_NAMED - 2]
            parts[_MOST_NAMED - 1 :] = [rest.format(n=len(parts) - _MOST_NAMED + 1, most=missed)]
        return tr("{misses} of {n} in a year").format(misses=listed(parts), n=self.meetups)
