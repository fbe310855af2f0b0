"""A group's facts with the times that their rules leave open. Only `Group` is ever made."""

from functools import cached_property

from polycal.group.availability.starts import Availability
from polycal.group.values.clock import minute_of, seasons
from polycal.group.values.facts import Facts
from polycal.scheduling.problem import MINUTES_PER_DAY


class Circumstances(Facts):
    @cached_property
    def availability(self) -> Availability:
        return Availability(self)

    @cached_property
    def needs_times(self) -> bool:
        """Whether the scheduler must know of times of day. It is far quicker if not.

        With one meetup a day each, all at fixed times, only a night can make two overlap.
        """
        is_fixed = all(map(self.availability.ordinary_week.goes_by_weekday, self.relationship))
        if (
            not is_fixed
            or self.thing_names
            or any(person.daily_cap > 1 for person in self.related_people)
        ):
            return True
        settings = {*map(self.usual_setting, self.relationship), *self.settings.values()}
        starts = [minute_of(each.start) for each in settings]
        ends = [minute_of(each.start) + each.minutes for each in settings]
        # A clock change can add an hour to a meetup's end.
        return bool(settings) and max(ends) + 60 - MINUTES_PER_DAY > min(starts)

    @cached_property
    def has_endless_rules(self) -> bool:
        """Whether some rule goes on for ever and yet does not repeat with a cycle."""
        zones = {self.options.timezone, *map(self.zone_of, self.related_people)}
        clocks_change = len(zones) > 1 or len(seasons(tuple(zones))) > 1
        drifts = self.quorums or any(each.rhythm.monthly for each in self.relationships)
        return (
            bool(drifts)
            or self.availability.rules.has_endless_rule
            or (self.needs_times and clocks_change)
        )
