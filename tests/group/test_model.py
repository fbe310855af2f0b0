from dataclasses import replace
from datetime import UTC, date, datetime, time
from fractions import Fraction

import pytest

from polycal.errors import PolycalError
from polycal.group.edits import membership, regrouping
from polycal.group.model.group import Group
from polycal.group.planning.framing import check_reach
from polycal.group.values.busy import BusyTimes
from polycal.group.values.dates import DateRange, match_dates, merged
from polycal.group.values.options import Options
from polycal.group.values.people import Person, Relationship
from polycal.group.values.rhythm import Rhythm
from tests.groups import MONDAY, day, group_of, planned, weekdays, with_pair, with_person

WEEKLY = Rhythm.every(7)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda g: membership.add_people(g, [" ada "]), "already someone called"),
        (lambda g: membership.add_people(g, ["  "]), "needs a name"),
        (lambda g: membership.add_people(g, ["A\x1b[31m"]), "control character"),
        (lambda g: membership.add_people(g, ["x" * 201]), "longer than 200"),
        (lambda g: Relationship(("Ada", "Ada"), WEEKLY), "two different people"),
        (
            lambda g: membership.add_relationships(g, [Relationship(("Bo", "Ada"), WEEKLY)]),
            "already have",
        ),
        (lambda g: Rhythm(Fraction(0)), "more than zero"),
        (lambda g: Rhythm.every(-3), "more than zero"),
        (lambda g: with_pair(g, "Ada", "Bo", rhythm=Rhythm(Fraction(1, 9999))), "at most 5 years"),
        (lambda g: Options(timezone="../etc/passwd"), "not a time zone"),
        (lambda g: DateRange(day(3), day(2)), "end before they begin"),
        (
            lambda g: Group(people=tuple(Person(str(n)) for n in range(5001))),
            "at most 5,000 people",
        ),
        (lambda g: check_reach(with_pair(g, "Ada", "Bo", last_met=day(1)), MONDAY), "after today"),
        (
            lambda g: check_reach(
                membership.add_time_away(g, "Bo", DateRange(day(0), day(9000))), MONDAY
            ),
            "Bo: time away and pauses can reach at most 5 years",
        ),
    ],
)
def test_a_broken_rule_is_refused_with_its_cause(make, cause):
    with pytest.raises(PolycalError, match=cause):
        make(group_of("Ada Bo weekly"))


def test_only_what_affects_scheduling_outdates_the_plan():
    group = planned(group_of("Ada Bo weekly"))
    for harmless in (
        with_person(group, "Ada", name="Adeline", colour="#000000"),
        with_pair(group, "Ada", "Bo", place="Park"),
        membership.add_people(group, ["Cy"]),
        replace(group, name="Us"),
    ):
        assert harmless.plan_is_current
    for telling in (
        with_person(group, "Ada", weekdays=weekdays("Mon")),
        with_person(group, "Ada", weekly_cap=1),
        with_pair(group, "Ada", "Bo", rhythm=Rhythm.every(8)),
        with_pair(group, "Ada", "Bo", last_met=day(-3)),
        with_pair(group, "Ada", "Bo", start=time(8)),
        with_pair(group, "Ada", "Bo", minutes=30),
        membership.add_days_off(group, DateRange(day(1), day(1))),
    ):
        assert not telling.plan_is_current


def test_a_new_usual_time_matters_once_a_calendar_is_imported():
    evening = datetime(2027, 1, 5, 18, tzinfo=UTC), datetime(2027, 1, 5, 19, tzinfo=UTC)
    busy = BusyTimes("ada.ics", day(365), (evening,))
    group = planned(with_person(group_of("Ada Bo daily"), "Ada", busy=busy))
    assert not group.plan.meets(("Ada", "Bo"), day(1))
    earlier = with_pair(group, "Ada", "Bo", start=time(17))
    assert not earlier.plan_is_current
    assert planned(earlier).plan.meets(("Ada", "Bo"), day(1))


def test_a_meetup_that_runs_past_midnight_clashes_with_the_next_morning():
    night = datetime(2027, 1, 6, 0, 30, tzinfo=UTC), datetime(2027, 1, 6, 1, tzinfo=UTC)
    group = with_person(group_of("Ada Bo daily"), "Ada", busy=BusyTimes("", day(9), (night,)))
    group = with_pair(group, "Ada", "Bo", start=time(23, 45))
    assert group.availability.blocked_days(("Ada", "Bo"), day(0), day(9)) == {date(2027, 1, 5)}


def test_removing_a_person_leaves_no_trace_of_them():
    group = planned(planned(group_of("Ada Bo weekly", "Bo Cy weekly")), day(21))
    assert "Cy" not in repr(regrouping.remove_people(group, ["Cy"]))


def test_touching_ranges_merge():
    ranges = [DateRange(day(5), day(6)), DateRange(day(0), day(4)), DateRange(day(9), day(9))]
    assert merged(ranges) == (DateRange(day(0), day(6)), DateRange(day(9), day(9)))


def test_dates_match_themselves_first_then_the_nearest_in_reach():
    old, new = map(day, (0, 7, 14, 40)), map(day, (0, 8, 13, 60))
    assert match_dates(old, new, 7) == {day(0): day(0), day(7): day(8), day(14): day(13)}
