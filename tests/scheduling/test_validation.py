import subprocess
import sys
from dataclasses import replace

import pytest

from polycal.scheduling.outcome import InvalidSchedule
from polycal.scheduling.schedule import Schedule
from polycal.scheduling.validation import check_schedule
from tests.scheduling.groups import MON, SAT, TUE, Person, every, free_on, group

# From day 3 on, the first relationship meets on days 7, 14, 21… and the second on days 9, 16, 23…
SCHEDULE = Schedule(3, 7, ((0, 7), (2, 9)))


def chain(middle=None, first_weekday=MON, **first_relationship):
    relationships = every(0, 1, 7, **first_relationship), every(1, 2, 7)
    return group(*relationships, people={1: middle or Person()}, first_weekday=first_weekday)


def fault_in(problem, schedule=SCHEDULE):
    with pytest.raises(InvalidSchedule) as caught:
        check_schedule(problem, schedule)
    return caught.value


def test_accepts_a_schedule_that_just_keeps_every_rule():
    middle = free_on(0, 2, weekly_cap=2, blocked_days=frozenset({1, 8, 701}))
    problem = chain(middle, pinned_days=frozenset({0, 700}), blocked_days=frozenset({2, 702}))
    assert check_schedule(problem, SCHEDULE) is None


@pytest.mark.parametrize(
    ("problem", "rule", "relationship", "day"),
    [
        (chain(free_on(MON, TUE)), "weekday", 1, 2),
        (chain(weekdays=frozenset({MON}), first_weekday=TUE), "weekday", 0, 0),
        (chain(Person(weekly_cap=1)), "cap", 1, 2),
        (chain(Person(weekly_cap=2, used_days=(-1,)), TUE), "cap", 1, 2),
        (chain(Person(blocked_days=frozenset({2}))), "blocked", 1, 2),
        (chain(Person(blocked_days=frozenset({702}))), "blocked", 1, 702),
        (chain(blocked_days=frozenset({70})), "blocked", 0, 70),
        (chain(resumes_on=1), "paused", 0, 0),
        (chain(pinned_days=frozenset({1})), "pinned", 0, 1),
        (chain(pinned_days=frozenset({71})), "pinned", 0, 71),
    ],
)
def test_names_the_broken_rule_and_where(problem, rule, relationship, day):
    fault = fault_in(problem)
    assert rule in fault.rule
    assert (fault.relationship, fault.day) == (relationship, day)


def test_rejects_two_meetups_on_one_day():
    fault = fault_in(chain(), Schedule(0, 7, ((3,), (3,))))
    assert (fault.rule, fault.day) == ("someone has too many meetups on one day", 3)


def test_rejects_a_relationship_that_meets_only_in_the_lead_in():
    assert "never meets" in fault_in(chain(), Schedule(3, 7, ((0,), (4,)))).rule


def test_counts_the_week_across_the_seam():
    # Day 13 is a Friday, and day 14, which repeats day 0, is the Saturday of the same week.
    problem = chain(Person(weekly_cap=1), SAT)
    assert fault_in(problem, Schedule(0, 14, ((0,), (13,)))).day == 14


def test_needs_whole_weeks_only_under_a_weekly_rule():
    schedule = Schedule(0, 10, ((0,), (1,)))
    check_schedule(chain(), schedule)
    assert "whole number of weeks" in fault_in(chain(Person(weekly_cap=3)), schedule).rule


@pytest.mark.parametrize(
    "garbage",
    [
        *({"cycle": cycle} for cycle in (0, -7, 7.0, "7", None, True, 10**30)),
        *({"lead_in": lead_in} for lead_in in (-1, 3.0, None)),
        *({"days": days} for days in (None, (), "ab", ((7,),), ((7,), (8,), (9,)))),
        *(
            {"days": (days, (9,))}
            for days in (None, 7, (), (7.0,), ("7",), ([7],), (7, 7), (7, 0), (-1, 7), (10,))
        ),
    ],
)
def test_rejects_garbage(garbage):
    assert fault_in(chain(), replace(SCHEDULE, **garbage)).rule


def test_neither_validating_nor_a_first_plan_waits_for_the_solver_libraries():
    script = (
        "import sys, polycal.scheduling.validation, polycal.scheduling.planner;"
        "sys.exit('networkx' in sys.modules or 'highspy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
