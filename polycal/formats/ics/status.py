"""Says when people's calendars no longer match the plan, or are about to run out of meetups."""

from datetime import date

from polycal.formats.ics.checklist import chores_of
from polycal.formats.ics.ledger import Change, ExportLedger
from polycal.formats.ics.scope import Scope, days_covered
from polycal.formats.ics.zones import offsets_of
from polycal.group.model.group import Group
from polycal.group.values.dates import DateRange
from polycal.group.values.export_log import (
    Audience,
    KeptFolder,
    LastExport,
    Reach,
    Source,
    SourceLog,
    owner_of,
)
from polycal.language import counted, tr

_MOST_DAYS_OF_NOTICE = 14


def export_status(group: Group, today: date) -> str | None:
    """One sentence if something needs doing. A plan that is being redone is not judged."""
    last, folder = group.exports.last, group.exports.folder
    if last and last.audience.person_id not in (None, *group.person):
        last = None
    if last and today > last.last_day:
        return tr("The last export has run out, so calendars show no more meetups.")
    if last and (out_of_date := _why_out_of_date(group, last, today)):
        return out_of_date
    if last and _is_running_out(last, today):
        return tr("The last export runs out {when}.").format(when=_when(last.last_day, today))
    if folder and _is_running_out(folder, today):
        return tr("The subscribed calendars have few days left: save to extend them.")
    if group.exports.synced and _is_running_out(group.exports.synced, today):
        return tr("The connected calendars have few days left: save to extend them.")
    return None


def _is_running_out(export: LastExport | KeptFolder | Reach, today: date) -> bool:
    days = export.days if isinstance(export, Reach) else export.options.days
    return (export.last_day - today).days < min(_MOST_DAYS_OF_NOTICE, days // 4)


def _when(day: date, today: date) -> str:
    days = (day - today).days
    return counted(days, tr("tomorrow"), tr("in {n} days")) if days else tr("today")


def _why_out_of_date(group: Group, last: LastExport, today: date) -> str | None:
    plan = group.plan
    if plan is None or not group.plan_is_current:
        return None
    first = days_covered(plan, today, last.options, group.one_offs).first
    if first > last.last_day:
        return None
    scope = Scope(group, plan, DateRange(first, last.last_day), last.options)
    sound = {each for each in scope.people if _is_as_sent(scope, each, last.audience)}
    compared = ExportLedger(scope, today, only_new=True).compare_all(last.audience, but=sound)
    differences = [each for each in compared if each.change is not Change.NONE]
    if any(
        not (each.is_listed or (last.only_new and each.change is Change.UPDATE))
        for each in differences
    ):
        return tr("The plan has changed since the last export, which is now out of date.")
    if chores := chores_of(scope, differences):
        return counted(
            len(chores),
            tr("1 event in your calendar is still to be moved or deleted by hand."),
            tr("{n} events in your calendar are still to be moved or deleted by hand."),
        )
    return None


def _is_as_sent(scope: Scope, source: Source, audience: Audience) -> bool:
    """A quick look that spares most sources the full comparison, which runs after every edit."""
    people, log = scope.people[source], scope.group.exports.sources.get(source, SourceLog())
    zone, holders = scope.zone_rules.zone, audience.holders_of(people, log)
    planned = (
        {d: each.digest for d, each in scope.details_by_day(source).items()} if holders else {}
    )
    for holder in holders:
        held = [
            (each.day, each.content)
            for sent in log.events
            if holder in sent.holders
            for each in sent.occurrences.values()
            if each.day >= scope.days.first
        ]
        person = owner_of(holder)
        theirs = planned if person in (None, *people) else {}
        theirs = {
            day: each for day, each in theirs.items() if not scope.misses(person, source, day)
        }
        if len(held) != len(theirs) or dict(held) != theirs:
            return False
    return all(
        not sent.to_delete
        and sent.shown
        and sent.shown.offsets == offsets_of(zone, sent.days, sent.shown.start)
        for sent in log.events
    )
