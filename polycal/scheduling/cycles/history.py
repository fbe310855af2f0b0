"""The part of a problem that has dates: history, pauses, blocked days, one-offs and pins."""

from functools import cache

from polycal.scheduling.masks import mask_of
from polycal.scheduling.problem import Problem


class History:
    """Days count from the Monday on or before day 0, which is `today`. Sets of days are masks."""

    def __init__(self, problem: Problem) -> None:
        self.today = today = problem.first_weekday
        relationships = problem.relationships

        @cache
        def as_mask(days: frozenset[int]) -> int:
            return mask_of(today + day for day in days if day >= 0)

        self.resumes = [today + each.resumes_on for each in relationships]
        # A pause holds heat still, so it counts as a later last meetup.
        self.last_met = [today + each.resumes_on - each.waited for each in relationships]
        self.has_met = [each.has_met for each in relationships]
        self.pins = [as_mask(each.pinned_days) for each in relationships]
        self.blocked = [as_mask(each.blocked_days) for each in relationships]
        # A meetup outside the plan takes room until the end of its week.
        outside = [
            today + day
            for each in problem.resources
            for day in each.used_days
            if day >= 0 or each.weekly_cap is not None
        ]
        # From this day on, nothing dated applies.
        ends = [mask.bit_length() for mask in (*self.pins, *self.blocked)]
        ends += (day - day % 7 + 7 for day in outside)
        self.ordinary_from = max([today, *self.resumes, *ends])
