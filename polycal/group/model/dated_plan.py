"""A group's plan on real dates. Everything that is shown or exported reads the plan through this.

Rotas, holidays and clock changes never end and do not repeat with the cycle. The planner knows
them up to `Plan.dated_until`, and each later week is fitted to them here when it is first needed.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import cached_property
from itertools import groupby, takewhile

from polycal.group.availability.circumstances import Circumstances
from polycal.group.model.commitments import Commitments, commitments
from polycal.group.values.clock import minute_of, time_of
from polycal.group.values.dates import DAY, day_number, day_of, monday_of
from polycal.group.values.limits import MAX_DAYS_AHEAD
from polycal.group.values.meetups import Meetup, Setting, Status
from polycal.group.values.people import RelationshipKey
from polycal.group.values.plan import Plan
from polycal.scheduling.slots import Slot

# A relationship whose meetups are all left out for so long is taken to have no more.
_PATIENCE = DAY * 2 * MAX_DAYS_AHEAD


def planned_start(group: Circumstances, plan: Plan, key: RelationshipKey, day: date) -> int:
    """In minutes: as chosen by hand, or else by the planner where it chooses, or else as usual."""
    own = group.own_setting(key, day)
    minute = plan.time_on(key, day) if group.has_planned_time(key) and not own else None
    return minute_of((own or group.usual_setting(key)).start) if minute is None else minute


class DatedPlan:
    """Use `Group.dated_plan`, or `Timeline` to take in the history and one-offs too."""

    def __init__(self, group: Circumstances) -> None:
        self._group, self._plan, self._availability = group, group.plan, group.availability
        self._fitted_from = date.max
        if group.plan and group.plan.dated_until and group.has_endless_rules:
            self._fitted_from = max(group.plan.start, group.plan.dated_until)
        self._weeks: dict[date, dict[date, dict[RelationshipKey, int]]] = {}

    @cached_property
    def commitments(self) -> Commitments:
        assert self._plan
        return commitments(self._group, self._plan.start)

    def keys_on(self, day: date) -> list[RelationshipKey]:
        return list(self._starts_on(day)) if day >= self._fitted_from else self._booked(day)

    def start_on(self, key: RelationshipKey, day: date) -> int | None:
        """In minutes, where the plan chooses their time that day."""
        if self._plan is None or day < self._plan.start or not self._group.has_planned_time(key):
            return None
        if day >= self._fitted_from:
            return self._starts_on(day).get(key)
        return self._plan.time_on(key, day)

    def setting(self, key: RelationshipKey, day: date) -> Setting:
        group = self._group
        recorded = group.recorded(key, day)
        if setting := (recorded and recorded.setting) or group.own_setting(key, day):
            return setting
        usual, minute = group.usual_setting(key), self.start_on(key, day)
        return usual if minute is None else replace(usual, start=time_of(minute))

    def dates_from(
        self, key: RelationshipKey, first: date, last: date = date.max
    ) -> Iterator[date]:
        if self._plan is None:
            return
        end = min(last, self._fitted_from - DAY)
        yield from takewhile(end.__ge__, self._plan.dates_from(key, first))
        if end == last:
            return
        first = latest = max(first, self._fitted_from)
        for monday, _ in groupby(self._wanted_from(key, monday_of(first)), monday_of):
            if monday > last or monday - latest > _PATIENCE:
                return
            for day, starts in self._week(monday).items():
                if key in starts and first <= day <= last:
                    latest = day
                    yield day

    def dates(self, key: RelationshipKey, first: date, last: date) -> list[date]:
        return list(self.dates_from(key, first, last))

    def meets(self, key: RelationshipKey, day: date) -> bool:
        return bool(self.dates(key, day, day))

    def around(self, key: RelationshipKey, day: date) -> tuple[date | None, date | None]:
        """Their last planned day before `day`, and their first from `day` on."""
        if self._plan is None:
            return None, None
        if self._fitted_from == date.max:
            return self._plan.around(key, day)
        # A meetup stays in its week, so only weeks that have one need looking at.
        monday, last = monday_of(day), day - DAY
        while not (found := self.dates(key, monday, last)):
            before, _ = self._plan.around(key, monday)
            if key in self._monthly:
                before = before and monday - DAY
            if before is None or day - before > _PATIENCE:
                break
            monday = monday_of(before)
            last = monday + DAY * 6
        return found[-1] if found else None, next(self.dates_from(key, day), None)

    def written_out(self, until: date) -> Plan:
        """The plan with the same meetups as here, and each week begun before `until` dated.

        Do this before changing a plan or cutting off its first days, which would upset the fit.
        """
        assert self._plan is not None
        end = monday_of(until + DAY * 6)
        if end <= self._fitted_from:
            return self._plan
        plan, ideal = self._plan.reframed(self._plan.start, end), self._availability.ideal
        fitted = range((self._fitted_from - plan.start).days, (end - plan.start).days)
        starts = {
            key: {n: at for n, at in planned.starts(ideal(key)).items() if n not in fitted}
            for key, planned in plan.relationships.items()
        }
        for number in fitted:
            for key, minute in self._starts_on(plan.start + DAY * number).items():
                starts[key][number] = minute if self._group.has_planned_time(key) else ideal(key)
        relationships = {
            key: planned.with_starts(starts[key], ideal(key))
            for key, planned in plan.relationships.items()
        }
        return replace(plan, relationships=relationships, dated_until=end)

    def _starts_on(self, day: date) -> dict[RelationshipKey, int]:
        return self._week(monday_of(day))[day]

    def _week(self, monday: date) -> dict[date, dict[RelationshipKey, int]]:
        if monday not in self._weeks:
            # Only groups with endless rules come here, and the scheduler is slow to import.
            from polycal.group.model.far_weeks import fitted_week

            group, first = self._group, max(monday, self._fitted_from)
            week = {day: self._as_planned(day) for day in (monday + DAY * n for n in range(7))}
            fixed = self._beside(monday)
            wanted: dict[RelationshipKey, dict[date, int]] = defaultdict(dict)
            for day, starts in week.items():
                fixed += [m for m in group.history_on.get(day, ()) if m.status is not Status.MISSED]
                for key in [key for key in starts if (key, day) not in group.one_off_at]:
                    if day < first:
                        fixed.append(self._meetup(key, day, starts[key]))
                    else:
                        wanted[key][day] = starts.pop(key)
            fitted = fitted_week(group, first, wanted, fixed, self.commitments.cleared)
            for key, days in fitted.items():
                for day, start in days.items():
                    week[day][key] = start
            self._weeks[monday] = week
        return self._weeks[monday]

    def _beside(self, monday: date) -> list[Meetup]:
        """The week's one-offs, and meetups on either side whose night reaches into it."""
        group, plan, following = self._group, self._plan, monday + DAY * 7
        reach = group.longest_meetup_days
        before = [monday - DAY * apart for apart in range(1, reach + 1)]
        found = [
            Meetup(each.key, each.day, setting=each.setting)
            for each in group.one_offs
            if before[-1] <= each.day <= following
        ]
        if plan is None or not group.needs_times:
            return found
        nights = {(following, *at) for at in self._as_planned(following).items()}
        for day in before:
            # With the cycle's part, the result is the same once that day has been dated.
            in_cycle = plan.cycle_start + DAY * ((day - plan.cycle_start).days % plan.cycle)
            usual = self._as_planned(in_cycle).items()
            nights.update((day, *at) for at in usual if at[0] not in self._monthly)
            nights.update((day, *at) for at in self._as_planned(day).items())
            nights.update((day, *at) for at in self._monthly_on(day).items())
        for day, key, start in sorted(nights):
            meetup = self._meetup(key, day, start)
            assert meetup.setting
            runs_on = day < monday <= day + DAY * meetup.setting.days_on
            is_next = day in (before[0], following)
            if runs_on or (is_next and any(each.stays_up for each in group.people_in(key))):
                found.append(meetup)
        return found

    @cached_property
    def _monthly(self) -> dict[RelationshipKey, Slot]:
        """Their place in the cycle only stands in for their real days."""
        slots = {key: self._plan.slots_of(key) for key in self._group.relationship if self._plan}
        return {key: own[0] for key, own in slots.items() if own and own[0].offsets}

    def _monthly_on(self, day: date) -> dict[RelationshipKey, int]:
        number = day_number(day)
        return {
            k: slot.start for k, slot in self._monthly.items() if slot.turns(number, number + 1)
        }

    def _wanted_from(self, key: RelationshipKey, first: date) -> Iterator[date]:
        assert self._plan
        if slot := self._monthly.get(key):
            return map(day_of, slot.turns(day_number(first), day_number(date.max)))
        return self._plan.dates_from(key, first)

    def _meetup(self, key: RelationshipKey, day: date, start: int) -> Meetup:
        setting = Setting(time_of(start), self._availability.length(key, day))
        return Meetup(key, day, setting=setting)

    def _as_planned(self, day: date) -> dict[RelationshipKey, int]:
        """The planner's meetups of that day, with their starts."""
        assert self._plan
        found = {key: planned_start(self._group, self._plan, key, day) for key in self._booked(day)}
        if self._monthly and day >= self._fitted_from:
            others = {key: start for key, start in found.items() if key not in self._monthly}
            return self._monthly_on(day) | others
        return found

    def _booked(self, day: date) -> list[RelationshipKey]:
        plan = self._plan
        if plan is None or day < plan.start:
            return []
        return self._keys_by_position.get(plan.position((day - plan.start).days), [])

    @cached_property
    def _keys_by_position(self) -> dict[int, list[RelationshipKey]]:
        found = defaultdict(list)
        if plan := self._plan:
            for key in self._group.relationship:
                for day in plan.days_of(key):
                    found[day].append(key)
        return dict(found)
