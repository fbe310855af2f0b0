"""A lived year of invented households and teams, steady and flexible: `python -m benchmarks.lives`.

Every two weeks someone goes away or is busy when a meetup is planned. The plan is repaired and
exported, and the checklist is done by hand.
"""

import argparse
import csv
import tempfile
import time
from collections import Counter, defaultdict
from dataclasses import replace
from datetime import UTC, date
from itertools import pairwise
from math import ceil
from pathlib import Path
from random import Random

from benchmarks.measuring import print_table
from polycal.formats import ics
from polycal.formats.importing import import_files
from polycal.formats.tables.reading import Choices
from polycal.group.edits import membership
from polycal.group.edits.history import advance
from polycal.group.model.group import Group
from polycal.group.model.obstacles import why_not_on
from polycal.group.model.steadiness import slots_of
from polycal.group.model.timeline import Timeline
from polycal.group.planning.steps import Approach, Request, adopt, best_plan, ready_to_send
from polycal.group.values.busy import BusyTimes
from polycal.group.values.dates import DAY, DateRange, monday_of
from polycal.group.values.export_log import Audience, ExportOptions
from polycal.group.values.options import Options
from polycal.group.values.people import RelationshipKey

GROUPS = Path(__file__).parent / "groups" / "lives"
START, YEAR, DAYS_BETWEEN_EDITS = date(2027, 1, 4), 364, 14
EXPORT = ExportOptions()


def planned(name: str, zone: str, steady: bool) -> Group:
    group = Group(options=Options(timezone=zone, steady=steady))
    files = GROUPS / name / "pairs.csv", GROUPS / name / "people.csv"
    group = import_files(group, *files, START, Choices(), replace_all=True).group
    return adopt(group, best_plan(Request(group, START, Approach.FRESH)))


def edited(group: Group, today: date, random: Random) -> Group:
    """A trip of up to nine days, or a busy time over a meetup, one to five weeks ahead."""
    coming = Timeline(group).appointments(today + DAY * 7, today + DAY * 35)
    if not coming:
        return group
    day, meetup = random.choice(coming)
    person = random.choice(meetup.people)
    if random.random() < 0.5:
        first = day - DAY * random.randrange(3)
        days = DateRange(first, day + DAY * random.randrange(7))
        return membership.add_time_away(group, person.id, days)
    known = person.busy.intervals if person.busy else ()
    busy = (*known, (meetup.start.astimezone(UTC), meetup.end.astimezone(UTC)))
    return membership.with_busy_times(group, person.id, BusyTimes("", day, tuple(sorted(busy))))


def exported(group: Group, today: date, folder: Path) -> tuple[Group, int]:
    """With the length of its checklist."""
    group = ready_to_send(group, today)
    group = replace(group, exports=ics.export_calendar(group, folder / "a.ics", today, EXPORT).log)
    changes = ics.Changes(group, today, EXPORT, Audience())
    return replace(group, exports=changes.ticked_off(changes.checklist)), len(changes.checklist)


def needless_changes(before: Group, after: Group, today: date) -> Counter[bool]:
    """Exported meetups that were changed though every rule still allows them, by being steady."""
    changed = Counter[bool]()
    for each in Timeline(before).between(today, before.exports.last_day_sent or today):
        at, setting = (each.key, each.day), before.setting(each.key, each.day)
        is_kept = after.dated_plan.meets(*at) and after.setting(*at) == setting
        if not (is_kept or why_not_on(after, *at, setting)):
            changed[bool(slots_of(before, each.key))] += 1
    return changed


def usual_share(group: Group) -> float:
    """Of all meetups, those in one of their relationship's commonest weekdays and times."""
    slots: dict[RelationshipKey, Counter[object]] = defaultdict(Counter)
    for each in Timeline(group).between(START, START + DAY * (YEAR - 1)):
        slots[each.key][each.day.weekday(), group.setting(each.key, each.day).start] += 1
    usual = sum(
        count
        for key, own in slots.items()
        for _, count in own.most_common(group.relationship[key].rhythm.per_week or 1)
    )
    return usual / sum(own.total() for own in slots.values())


def load(group: Group) -> list[object]:
    """The worst week over someone's average, their emptiest stretch, and meetups with no break."""
    meetups = Timeline(group).appointments(START, START + DAY * (YEAR - 1))
    over, empty, back_to_back = 0, 0.0, 0
    for person in group.people:
        if own := [(day, each) for day, each in meetups if person in each.people]:
            weeks = Counter(monday_of(day) for day, _ in own)
            over = max(over, max(weeks.values()) - ceil(len(own) * 7 / YEAR))
            days = [START, *(day for day, _ in own), START + DAY * YEAR]
            empty = max(empty, max((b - a).days for a, b in pairwise(days)) * len(own) / YEAR)
            back_to_back += sum(a.end == b.start for (_, a), (_, b) in pairwise(own))
    return [over, f"{empty:.1f}", back_to_back]


def lived(name: str, zone: str, steady: bool, folder: Path) -> list[object]:
    began = time.process_time()
    group = planned(name, zone, steady)
    seconds, at_first, random = time.process_time() - began, load(group), Random(name)
    assert group.plan
    with_slots = sum(bool(each.slots) for each in group.plan.relationships.values())
    (group, _), needless, chores = exported(group, START, folder), Counter[bool](), 0
    for elapsed in range(DAYS_BETWEEN_EDITS, YEAR, DAYS_BETWEEN_EDITS):
        today = START + DAY * elapsed
        before = advance(group, today)
        group = edited(before, today, random)
        if not group.plan_is_current:
            group = adopt(group, best_plan(Request(group, today, Approach.CALM)))
        group, length = exported(group, today, folder)
        needless, chores = needless + needless_changes(before, group, today), chores + length
    kind = f"{with_slots} of {len(group.relationships)}" if steady else "flexible"
    changes = needless[True], needless[False], chores
    return [name, kind, f"{seconds:.2f}", *at_first, f"{usual_share(group):.0%}", *changes]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*")
    parser.add_argument("--steady-only", action="store_true")
    options = parser.parse_args()
    with (GROUPS / "zones.csv").open(encoding="utf-8") as file:
        zones = {row["group"]: row["timezone"] for row in csv.DictReader(file)}
    headings = "Group|Steady|Plan s|Week over average|Longest empty ÷ spacing|Back to back"
    headings += "|In the usual slot|Changed: steady|Changed: flexible|Checklist"
    with tempfile.TemporaryDirectory() as folder:
        print_table(
            "A lived year",
            headings.split("|"),
            (
                lived(name, zones[name], steady, Path(folder))
                for name in options.groups or zones
                for steady in (True, False)[: 2 - options.steady_only]
            ),
        )


if __name__ == "__main__":
    main()
