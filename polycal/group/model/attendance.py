"""Who is missing from each planned meetup of a gathering that has a least number."""

from datetime import date

from polycal.group.availability.circumstances import Circumstances
from polycal.group.availability.diary import Diary
from polycal.group.model.dated_plan import DatedPlan
from polycal.group.values.dates import DAY, monday_of
from polycal.group.values.meetups import Status
from polycal.group.values.people import RelationshipKey

_Absences = dict[tuple[RelationshipKey, date], tuple[str, ...]]


class Attendance:
    """Use `Group.absent`."""

    def __init__(self, group: Circumstances, plan: DatedPlan) -> None:
        self._group, self._plan = group, plan
        self._weeks: dict[date, _Absences] = {}

    def absent(self, key: RelationshipKey, day: date) -> tuple[str, ...]:
        if (monday := monday_of(day)) not in self._weeks:
            self._weeks[monday] = self._week(monday)
        return self._weeks[monday].get((key, day), ())

    def _week(self, monday: date) -> _Absences:
        """Those whom the planner excused come too, if that leaves their other meetups alone."""
        group, plan, diary = self._group, self._plan, Diary(self._group)
        reach, gatherings = group.longest_meetup_days, []
        for day in (monday + DAY * n for n in range(-reach, 7 + reach)):
            held = [m.key for m in group.history_on.get(day, ()) if m.status is not Status.MISSED]
            one_offs = [each.key for each in group.one_offs if each.day == day]
            for key in dict.fromkeys([*held, *one_offs, *plan.keys_on(day)]):
                diary.add(key, day, plan.setting(key, day))
                if monday_of(day) == monday and group.availability.may_lack_someone(key, day):
                    gatherings.append((key, day))
        found = {}
        for key, day in gatherings:
            setting = plan.setting(key, day)
            free = group.availability.free_people(key, day, setting)
            booked = {each.id for each in group.availability.cast(key, day)}
            absent = []
            for person in group.people_in(key):
                is_guest = person.id in free and person.id not in booked
                if is_guest and not diary.why_not((person.id,), day, setting):
                    diary.add((person.id,), day, setting)
                elif is_guest or person.id not in free:
                    absent.append(person.id)
            found[key, day] = tuple(absent)
        return found
