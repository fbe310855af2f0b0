"""Every claim about a plan, worked out again day by day from the meetups that are listed."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import combinations, pairwise
from random import Random

import pytest

from polycal.group.edits import membership
from polycal.group.model.on_time import is_overdue
from polycal.group.model.steadiness import turns
from polycal.group.model.timeline import Timeline
from polycal.group.parsing.rotas import parse_rota
from polycal.group.parsing.times import parse_free_hours
from polycal.group.planning.explanation import Explanation, explain, summary
from polycal.group.planning.verdict.account import Account, Tone
from polycal.group.values.dates import DateRange
from polycal.scheduling.problem import Method
from tests.group.planning.cases import busy, roughly_planned
from tests.groups import MONDAY, day, group_of, with_gathering, with_person

NAMES = ["Ada", "Bo", "Cy", "Di"]
WISHES = ["twice a week", "3 times a week", "weekly", "weekly", "10", "2 weeks", "monthly"]


def random_group(rng):
    group = group_of()
    people = membership.new_people(group, NAMES)
    group = membership.put_people(group, [replace(each, id=each.name) for each in people])
    for name in NAMES:
        first, length = rng.randrange(60), rng.choice([30, 100, 366])
        rules = {
            "weekdays": frozenset(rng.sample(range(7), rng.randint(2, 6))),
            "weekly_cap": rng.randint(1, 4),
            "away": (DateRange(day(first), day(first + rng.randrange(20))),),
            "busy": busy(rng.sample(range(length), length // 2)),
            "free_hours": parse_free_hours(rng.choice(["17:00-23:00", "09:00-20:00"])),
            "daily_cap": 2,
            "rota": parse_rota(f"{rng.randint(2, 8)} busy 5 free from 2027-01-01"),
            "public_holidays": "FR",
        }
        chance = dict.fromkeys(rules, 0.2) | {"rota": 0.06, "public_holidays": 0.04}
        chosen = {rule: value for rule, value in rules.items() if rng.random() < chance[rule]}
        group = with_person(group, name, **chosen)
    for people in rng.sample([*combinations(NAMES, 2), *combinations(NAMES, 3)], rng.randint(1, 4)):
        last_met = day(-rng.randint(1, 9)) if rng.random() < 0.5 else None
        pauses = (DateRange(day(0), day(rng.randrange(20))),) * (rng.random() < 0.1)
        every = rng.choice(WISHES)
        group = with_gathering(group, *people, every=every, last_met=last_met, pauses=pauses)
    return group


def number(date):
    return (date - MONDAY).days


class Recount:
    """Days count from MONDAY. It reads nothing but the wishes and the list of meetups."""

    def __init__(self, group, today, end):
        met = defaultdict(set)
        for date, each in Timeline(group).appointments(MONDAY, day(end)):
            met[tuple(sorted(person.id for person in each.people))].add(number(date))
        self.peak, self.days_over_100, self.overdue_days, self.met = 0, 0, 0, met
        self.waits, self.short_weeks, self.late_days = {}, {}, defaultdict(set)
        for wish in group.relationships:
            self._follow(wish, self._on_time(group, wish), met[wish.key], today, end)

    @staticmethod
    def _on_time(group, wish):
        if not (times := wish.rhythm.per_week):
            return wish.rhythm.interval
        shared = set.intersection(*(set(group.person[each].weekdays) for each in wish.people))
        weeks = combinations(sorted(shared or range(7)), min(times, len(shared) or 7))
        return min(max(b - a for a, b in pairwise([*week, week[0] + 7])) for week in weeks)

    def _follow(self, wish, on_time, met, today, end):
        key, paused = wish.key, {number(date) for pause in wish.pauses for date in pause}
        since, waited = number(wish.last_met) if wish.last_met else -1, 0
        for now in range(since + 1, end + 1):
            waited += now - 1 not in paused
            if today <= now < today + 84:
                self.peak = max(self.peak, waited * wish.rhythm.rate)
                self.days_over_100 += waited > wish.rhythm.interval
                self.overdue_days += waited > on_time
            if now >= today and waited > on_time:
                self.late_days[key].add(now)
                if now in met:
                    self.waits[key, since, now] = waited
            if now in met:
                since, waited = now, 0
            week = set(range(now - 6, now + 1))
            is_whole_week = now % 7 == 6 and now - 6 >= today and not week & paused
            if is_whole_week and len(week & met) < (wish.rhythm.per_week or 0):
                self.short_weeks[key, now - 6] = len(week & met)
                self.late_days[key] |= week


# The later seeds reach sentences that the first ten do not.
@pytest.mark.parametrize("seed", [*range(10), 11, 16, 25, 29])
def test_every_claim_follows_from_the_listed_meetups(seed):
    rng = Random(seed)
    group, today = roughly_planned(random_group(rng)), rng.choice([0, 0, 3, 45])
    account, plan = Account(group, day(today)), group.plan
    read = number(account.last_read)
    truth = Recount(group, today, max(read + 120, today + 364 + 2 * plan.cycle))
    absent = {key for key in group.relationship if key not in plan.relationships}
    assert not any(truth.met[key] for key in absent)
    late = {key for key, days in truth.late_days.items() if days} - absent
    if group.has_endless_rules:
        late = {key for key in late if min(truth.late_days[key]) <= read} | late & account.delayed

    assert account.ahead.peak_heat == truth.peak
    assert account.ahead.overdue_days == truth.days_over_100
    assert account.overdue_days == truth.overdue_days
    assert account.delayed == late
    assert account.all_met == (not late and not absent)
    check_delays(account, truth, absent, read)
    check_tone(account, truth, today, late, absent)
    check_words(account, truth, late, absent)
    if not today:
        rival = replace(group, plan=None, options=replace(group.options, method=Method.DEADLINE))
        assert account.ahead.lower_bound <= max(1, Recount(roughly_planned(rival), 0, 84).peak)
    assert account.ahead.optimal == (account.ahead.peak_heat == account.ahead.lower_bound)


@pytest.mark.parametrize("seed", [1, 2, 8, 12, 35])
def test_a_steady_group_s_skips_are_all_listed_and_its_gauges_agree(seed):
    group = random_group(Random(seed))
    group = roughly_planned(replace(group, options=replace(group.options, steady=True)))
    account, keys = Account(group, MONDAY), list(group.relationship)
    coming = (turn for key in keys for turn in turns(group, key, MONDAY, account.last_read))
    skipped = {turn for turn in coming if not turn.day}
    assert {turn for wait in account.waits for turn in wait.skipped} == skipped
    red = sum(is_overdue(account.timeline, key, day(n)) for key in keys for n in range(84))
    assert red == account.overdue_days
    assert (account.tone is Tone.MET) == (not red)


def check_delays(account, truth, absent, read):
    """Each listed one is real, and each real one is listed or a later turn of one that is."""
    cycle = account.plan.cycle
    dated = [each for each in account.delays if number(each.late_from) <= read]
    assert all(each.repeats for each in account.delays if each not in dated)
    waits = {
        (w.key, number(w.since), number(w.until)): w
        for w in account.waits
        if w in dated and not w.is_open
    }
    assert {at: truth.waits.get(at) for at in waits} == {at: w.days for at, w in waits.items()}
    turns = {(wait.key, number(wait.since) % cycle) for wait in account.waits if wait.repeats}
    for key, since, _ in truth.waits.keys() - waits.keys():
        is_unplanned = read < min(now for now in truth.late_days[key] if now > since)
        is_open = any(w.is_open and (w.key, number(w.since)) == (key, since) for w in account.waits)
        assert (key, since % cycle) in turns or (
            account.group.has_endless_rules and (is_unplanned or is_open)
        )
    weeks = {(w.key, number(w.late_from)): w for w in account.short_weeks if w in dated}
    assert all(truth.short_weeks[at] == week.meetups for at, week in weeks.items())
    turns = {(key, monday % cycle) for (key, monday), week in weeks.items() if week.repeats}
    for key, monday in truth.short_weeks.keys() - weeks.keys():
        assert key in absent or (key, monday % cycle) in turns or monday + 6 > read


def check_tone(account, truth, today, late, absent):
    plan = account.plan
    for key in late:
        quarters = {(now - today) // 91 for now in truth.late_days[key]} & {0, 1, 2, 3}
        days = sum(
            n for (who, _, end), n in truth.waits.items() if who == key and end < today + 364
        )
        if len(quarters) >= 3 and days >= 364 // 3:
            assert key in account.lasting
        elif len(quarters) < 3 and not account.group.has_endless_rules:
            settled = max(today, plan.lead_in) + plan.cycle + 31
            assert (key in account.lasting) == (max(truth.late_days[key]) > settled)
    if absent or account.lasting:
        assert account.tone is Tone.LASTING
    elif late_soon(truth, late, today):
        assert account.tone is Tone.PASSING
    elif all(days < 2 * account.courses[at[0]].on_time for at, days in truth.waits.items()):
        assert account.tone is Tone.MET


def late_soon(truth, late, today):
    return {key for key in late if min(truth.late_days[key]) < today + 84}


def check_words(account, truth, late, absent):
    group = account.group

    def numbered(date, _):
        return f"#{number(date)}"

    text = explain(account, numbered)
    assert text.count(". ") <= 2
    assert ("Every wish is met" in text) == (not late and not absent)
    assert "wish is met" not in text or not late
    soon, clear = late_soon(truth, late, number(account.first)), "on time for the next 12" in text
    assert clear == bool(late and not (soon or absent))
    assert clear or not late or any(group.relationship_name(key) + " " in text for key in late)
    if others := re.search(r"(\d+) other relationship", text):
        assert int(others[1]) == len(soon) - 1
    if ending := re.search(r"fter #(\d+) everyone is on time", text):
        days = (now for key in late for now in truth.late_days[key])
        assert max(now for now in days if now <= number(account.last_read)) == int(ending[1])
    count = re.search(r"(\d+) relationships? wait", summary(account))
    assert (int(count[1]) if count else 0) == len(soon)
    sentences = [Explanation(account, numbered).sentence(each) for each in account.delays[:8]]
    for sentence in (*text.split(". "), *sentences):
        check_sentence(group, truth, sentence, number(account.first))


def check_sentence(group, truth, sentence, today):
    claim = r"(?:Later, )?(.+?) (regularly )?wait (\d+) days?(?:, until (?:#(\d+)|today))?:"
    told = re.match(claim, sentence)
    if not told:
        return
    key, days = tuple(told[1].split(" & ")), int(told[3])
    alike = [(a, b) for (who, a, b), length in truth.waits.items() if (who, length) == (key, days)]
    if told[2]:
        assert alike
        return
    ((since, until),) = [each for each in alike if each[1] == int(told[4] or today)]
    during = [day(now) for now in range(since - 6, until + 1)]
    for person in group.people_in(key):
        if f"{person.name} is away" in sentence:
            assert any(map(person.is_away, during))
        if f"{person.name}’s rota" in sentence:
            assert any(map(person.rota.is_busy, during))
        if f"{person.name}’s calendar" in sentence:
            assert any(start.date() in during for start, _ in person.busy.intervals)
    if "already overdue" in sentence:
        assert today in truth.late_days[key]
        assert since < today
