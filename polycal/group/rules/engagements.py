"""The hours of a person's meetups that are not the plan's to move: one-offs, and the last held."""

from datetime import date

from polycal.group.rules.rule import Closed, Owner, Rule
from polycal.group.rules.stretch import Stretch
from polycal.group.values.clock import Clock, minute_of
from polycal.group.values.dates import DAY
from polycal.group.values.facts import Facts
from polycal.group.values.meetups import Engagement
from polycal.group.values.people import Person, Relationship
from polycal.language import tr


class EngagementRule(Rule[list[Engagement]]):
    attribute = "one_offs"

    def value_of(self, group: Facts, owner: Owner) -> list[Engagement] | None:
        if isinstance(owner, Relationship):
            return [each for thing in owner.things for each in group.engagements_of.get(thing, ())]
        return group.engagements_of.get(owner.id) if isinstance(owner, Person) else None

    def closes(self, value: list[Engagement], stretch: Stretch, clock: Clock) -> Closed:
        closed: Closed = {}
        for day, setting, title in value:
            span = stretch.clock.span(day, minute_of(setting.start), setting.minutes)
            if minutes := stretch.mask([span]):
                closed[title] = closed.get(title, 0) | minutes
        return closed

    def last_day(self, value: list[Engagement]) -> date:
        return max(each.day + DAY * each.setting.days_on for each in value)

    def sentences(self) -> list[str]:
        return [
            tr("{names} already has {name} at that time."),
            tr("{names} already have {name} at that time."),
        ]

    def shared_sentence(self) -> str:
        return tr("That time is taken by {name}, and “{thing}” means one meetup at a time.")

    def clauses(self, name: str) -> list[str]:
        return [tr("a one-off takes their time")]
