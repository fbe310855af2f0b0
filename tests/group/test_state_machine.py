"""Any run of edits, re-plans, undo, redo, save and load keeps every invariant."""

import tempfile
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, time, timedelta
from pathlib import Path

from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from polycal.errors import PolycalError
from polycal.formats.document import decode, encode, load_document, save_document
from polycal.group.edits import history, meetup_edits, membership, one_offs, regrouping
from polycal.group.edits.slot_edits import move_for_good
from polycal.group.model.commitments import contradicted_pins
from polycal.group.model.timeline import Timeline
from polycal.group.parsing.intervals import parse_interval
from polycal.group.parsing.rotas import parse_rota
from polycal.group.parsing.times import parse_free_hours, parse_window
from polycal.group.planning.explanation import explain
from polycal.group.planning.framing import check_plan
from polycal.group.planning.steps import (
    Request,
    adopt,
    plan_steps,
    usual_approach,
    with_current_plan,
)
from polycal.group.planning.verdict.account import Account
from polycal.group.values.busy import BusyTimes
from polycal.group.values.dates import DateRange
from polycal.group.values.meetups import OneOff, Setting, Status
from polycal.group.values.people import Relationship
from polycal.ui.state.undo import UndoHistory
from tests.groups import (
    MONDAY,
    assert_keeps_the_rules,
    group_of,
    planned,
    with_person,
)

START = planned(group_of("Ada Bo weekly", "Bo Cy 4", "Cy Di 2 weeks", steady=True))
positions = st.integers(0, 20)
soon = st.integers(0, 20).map(timedelta)
some_weekdays = st.frozensets(st.integers(0, 6), min_size=1)
wishes = ["twice a week", "2", "7", "10", "14", "30", "fourth Thursday", "last Friday"]
rhythms = st.sampled_from(wishes).map(parse_interval)
several = st.lists(positions, min_size=2, max_size=4)
times = st.sampled_from([time(0, 30), time(10), time(18, 10), time(19), time(23)])
lengths = st.sampled_from([30, 120, 300, 1020, 2760, 7200])
personal_rules = st.sampled_from(
    [
        *(
            {"free_hours": parse_free_hours(text)}
            for text in ("9-22", "Mon-Fri 17-23", "18:00-03:00")
        ),
        {"free_hours": None},
        {"timezone": "America/New_York"},
        {"timezone": "Pacific/Auckland"},
        {"daily_cap": 3},
        {"if_need_be": frozenset({0, 6})},
        {"rota": parse_rota("4 busy 4 free from 2027-01-04")},
        {"public_holidays": "DE-BY"},
    ]
)


def pick(items, position):
    if not items:
        raise PolycalError("Nothing to choose from.")
    return list(items)[position % len(items)]


class Life(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.versions, self.today = UndoHistory(START), MONDAY
        self.checked = None

    def teardown(self):
        self.folder.cleanup()
        self.explain()
        assert decode(encode(self.group), "copy").group == self.group

    @property
    def group(self):
        return self.versions.current.group

    def past(self):
        return set(
            Timeline(history.advance(self.group, self.today)).between(
                MONDAY, self.today - timedelta(1)
            )
        )

    def edit(self, change):
        with suppress(PolycalError):
            self.versions.push(change(history.advance(self.group, self.today)), "Edit")
        if not self.group.plan_is_current:
            past, pins = self.past(), self.group.pins
            request = Request(self.group, self.today, usual_approach(self.group, self.today))
            self.versions.current.group = adopt(self.group, next(plan_steps(request)).plan)
            assert (self.past(), self.group.pins) == (past, pins)

    def people(self, positions):
        return tuple(dict.fromkeys(pick(self.group.person, each) for each in positions))

    def upcoming(self, position):
        meetups = Timeline(self.group).between(self.today, self.today + timedelta(20))
        meetup = pick([each for each in meetups if each.status is Status.PLANNED], position)
        return meetup.key, meetup.day

    @rule(name=st.text(min_size=1, max_size=6))
    def add_person(self, name):
        self.edit(
            lambda g: membership.put_people(
                g, [replace(membership.new_people(g, [name])[0], id=name)]
            )
        )

    @rule(who=positions)
    def remove_person(self, who):
        self.edit(lambda g: regrouping.remove_people(g, [pick(g.person, who)]))

    @rule(who=positions, days=some_weekdays, cap=st.none() | st.integers(0, 4))
    def limit_person(self, who, days, cap):
        self.edit(lambda g: with_person(g, pick(g.person, who), weekdays=days, weekly_cap=cap))

    @rule(one=positions, other=positions, rhythm=rhythms)
    def relate(self, one, other, rhythm):
        def change(g):
            new = Relationship((pick(g.person, one), pick(g.person, other)), rhythm)
            return membership.put_relationships(g, [new])

        self.edit(change)

    @rule(which=positions, rhythm=rhythms, title=st.sampled_from(["Dinner", "Weekend"]))
    def add_rhythm(self, which, rhythm, title):
        def change(g):
            new = Relationship(pick(g.relationships, which).people, rhythm, title=title)
            return membership.add_relationships(g, [new])

        self.edit(change)

    @rule(who=positions, rules=personal_rules)
    def give_person_a_rule(self, who, rules):
        self.edit(lambda g: with_person(g, pick(g.person, who), **rules))

    @rule(who=positions, at=times, every=st.integers(1, 3))
    def import_calendar(self, who, at, every):
        starts = (datetime.combine(self.today + timedelta(n), at, UTC) for n in range(0, 30, every))
        busy = BusyTimes(
            "", self.today + timedelta(30), tuple((s, s + timedelta(hours=1)) for s in starts)
        )
        self.edit(lambda g: with_person(g, pick(g.person, who), busy=busy))

    @rule(
        which=positions,
        window=st.sampled_from([None, "17-23", "21:00-03:00"]),
        start=st.none() | times,
        minutes=lengths,
    )
    def set_hours(self, which, window, start, minutes):
        details = {"between": window and parse_window(window), "start": start, "minutes": minutes}
        self.edit(
            lambda g: membership.put_relationships(
                g, [replace(pick(g.relationships, which), **details)]
            )
        )

    @rule(who=several, rhythm=rhythms)
    def gather(self, who, rhythm):
        self.edit(lambda g: membership.connect(g, [self.people(who)], rhythm))

    @rule(which=several, thing=st.sampled_from(["the flat", "The Flat", "Baby"]))
    def share(self, which, thing):
        def change(g):
            sharing = {pick(g.relationships, each) for each in which}
            return membership.put_relationships(g, [replace(r, shares=(thing,)) for r in sharing])

        self.edit(change)

    @rule(
        who=st.lists(positions, min_size=3),
        rhythm=rhythms,
        spare=st.integers(1, 2),
        host=st.booleans(),
    )
    def gather_enough(self, who, rhythm, spare, host):
        def change(g):
            people = self.people(who)
            new = Relationship(people, rhythm, at_least=len(people) - spare, needs=people[:host])
            return membership.put_relationships(g, [new])

        self.edit(change)

    @rule(which=positions, who=several)
    def change_members(self, which, who):
        self.edit(
            lambda g: regrouping.change_members(g, pick(g.relationship, which), self.people(who))
        )

    @rule(who=several, after=soon, start=times, minutes=lengths, name=st.uuids().map(str))
    def add_one_off(self, who, after, start, minutes, name):
        def change(g):
            new = OneOff(
                self.people(who), self.today + after, Setting(start, minutes), "Party", name
            )
            return one_offs.put_one_off(g, new, self.today)

        self.edit(change)

    @rule(which=positions)
    def remove_one_off(self, which):
        self.edit(lambda g: one_offs.remove_one_off(g, pick(g.one_off, which), self.today))

    @rule(which=positions)
    def unrelate(self, which):
        self.edit(lambda g: membership.remove_relationships(g, [pick(g.relationship, which)]))

    @rule(who=positions, after=soon, length=soon)
    def go_away(self, who, after, length):
        days = DateRange(self.today + after, self.today + after + length)
        self.edit(lambda g: membership.add_time_away(g, pick(g.person, who), days))

    @rule(which=positions, length=soon)
    def pause(self, which, length):
        until = self.today + length if length else None
        self.edit(
            lambda g: membership.put_relationships(
                g, [membership.paused(pick(g.relationships, which), self.today, until)]
            )
        )

    @rule(which=positions, to=soon, start=st.none() | times)
    def move(self, which, to, start):
        def change(g):
            (key, day), target = self.upcoming(which), self.today + to
            moved = meetup_edits.move_meetup(g, key, day, target, self.today, start)
            assert start in (None, moved.setting(key, target).start)
            return moved

        self.edit(change)

    @rule(which=st.none() | positions, steady=st.booleans())
    def choose_steady(self, which, steady):
        def change(g):
            if which is None:
                return replace(g, options=replace(g.options, steady=steady))
            relationship = replace(pick(g.relationships, which), steady=steady)
            return membership.put_relationships(g, [relationship])

        self.edit(change)

    @rule(which=positions, to=soon, start=st.none() | times)
    def move_for_good(self, which, to, start):
        self.edit(
            lambda g: move_for_good(g, *self.upcoming(which), self.today + to, self.today, start)
        )

    @rule(which=positions)
    def skip(self, which):
        self.edit(lambda g: meetup_edits.skip_meetup(g, *self.upcoming(which), self.today))

    @rule(which=positions)
    def restore(self, which):
        self.edit(
            lambda g: meetup_edits.restore_meetup(
                g, (s := pick(g.skips, which)).key, s.day, self.today
            )
        )

    @rule(which=positions)
    def unpin(self, which):
        self.edit(lambda g: meetup_edits.unpin_meetup(g, *pick(g.pin, which)))

    @rule(which=positions, start=st.none() | times, place=st.text(max_size=5))
    def relocate(self, which, start, place):
        def change(g):
            at = self.upcoming(which)
            setting = Setting(start, 5, place) if start else replace(g.setting(*at), place=place)
            return meetup_edits.change_setting(g, *at, setting, self.today)

        self.edit(change)

    @rule(which=positions)
    def miss(self, which):
        self.edit(
            lambda g: history.mark_missed(
                g, (m := pick(g.history, which)).key, m.day, True, self.today
            )
        )

    @rule(who=several, ago=st.integers(0, 3).map(timedelta), within=st.booleans())
    def log(self, who, ago, within):
        self.edit(
            lambda g: history.log_meetup(
                g, self.people(who), self.today - ago, self.today, counts_within=within
            )
        )

    @rule(days=st.integers(1, 9).map(timedelta))
    def time_passes(self, days):
        self.versions.pass_days(self.today, self.today + days)
        self.today += days

    @precondition(lambda self: self.versions.undo_label)
    @rule(redo=st.booleans())
    def undo(self, redo):
        before = self.group
        self.versions.step(-1)
        if redo:
            self.versions.step(1)
            assert self.group == before
        self.versions.current.group = with_current_plan(self.group, self.today)

    @rule()
    def explain(self):
        assert explain(Account(self.group, self.group.plan.start)).endswith(".")

    @rule()
    def save_and_load(self):
        path = Path(self.folder.name) / "life.polycal"
        save_document(self.group, path)
        loaded = load_document(path)
        assert (loaded.group, loaded.notices) == (self.group, ())
        self.versions = UndoHistory(loaded.group)

    @precondition(lambda self: self.group is not self.checked)
    @invariant()
    def the_plan_is_sound(self):
        self.checked = group = self.group
        plan = check_plan(group)
        assert_keeps_the_rules(group, 100)
        flagged = contradicted_pins(group, plan.start)
        assert all(
            p in flagged or plan.meets(p.key, p.day) for p in group.pins if p.day >= plan.start
        )
        assert not plan.relationships or plan.bound.heat <= max(1, plan.peak_heat)


TestLife = Life.TestCase
# Shrinking would run the planner thousands of times.
TestLife.settings = settings(max_examples=16, stateful_step_count=25, phases=[Phase.generate])


def test_one_offs_may_take_a_person_over_their_cap():
    group = START
    for people, hour in ((("Ada", "Bo"), 10), (("Bo", "Cy"), 15)):
        one_off = OneOff(people, MONDAY + timedelta(3), Setting(time(hour), 60))
        group = one_offs.put_one_off(group, one_off, MONDAY)
    group = with_current_plan(group, MONDAY)
    keys = Timeline(group).planned_keys(MONDAY + timedelta(3))
    assert sorted(keys) == [("Ada", "Bo"), ("Bo", "Cy")]
    assert_keeps_the_rules(group)
