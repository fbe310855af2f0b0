"""The export log's part of the document.

A source's events are grouped by all that they share, so each costs little more than its dates:
"2027-01-04" is a meetup, "2027-01-04 2027-01-11" a series, and "2027-01-04>2027-01-06" a meetup
that was first exported for the 4th. A title is stored only where it is not its people's
present names.
"""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date, time
from functools import partial
from typing import Any

from polycal.formats.document.fields import Fields, to_date, to_text, typed
from polycal.group.fields.forms import TIME
from polycal.group.values.export_log import (
    GROUP_CALENDAR,
    KEPT_FOLDER,
    MAX_EXPORT_DAYS,
    MAX_REMINDER_MINUTES,
    Audience,
    EventId,
    ExportLog,
    ExportOptions,
    Holder,
    KeptFolder,
    LastExport,
    Occurrence,
    Reach,
    Sent,
    Shown,
    Source,
    SourceLog,
    owner_of,
)
from polycal.group.values.limits import MAX_MEETUP_MINUTES
from polycal.group.values.people import Person, joined_names
from polycal.language import tr

Record = dict[str, Any]
People = Mapping[str, Person]
_MAX_COUNT = 10**9


def export_log_record(log: ExportLog, people: People) -> Record | None:
    record: Record = {}
    if log.last:
        record["last"] = _last_record(log.last)
    if log.earlier:
        record["earlier"] = list(map(_last_record, log.earlier))
    if folder := log.folder:
        audiences = [_audience_text(audience) for audience in folder.audiences]
        record["folder"] = {"path": folder.path, "for": audiences, **_coverage_record(folder)}
    if synced := log.synced:
        record["synced"] = {"until": str(synced.last_day), "days": synced.days}
    if log.forms:
        record["forms"] = [{"of": key, **_options_record(each)} for key, each in log.forms.items()]
    if log.sources:
        record["sources"] = [_source_record(*each, people) for each in log.sources.items()]
    return record or None


def read_export_log(fields: Fields, people: People) -> ExportLog:
    return ExportLog(
        fields.child("last", _last) if "last" in fields else None,
        fields.child("folder", _folder) if "folder" in fields else None,
        dict(fields.children("sources", partial(_source_log, people))),
        fields.child("synced", _reach) if "synced" in fields else None,
        tuple(fields.children("earlier", _last)),
        dict(fields.children("forms", lambda form: (form.text("of"), _options(form)))),
    )


def _last_record(last: LastExport) -> Record:
    record = {"for": _audience_text(last.audience), **_coverage_record(last)}
    return record | _without_defaults(only_new=last.only_new)


def _audience_text(audience: Audience) -> str:
    if audience.person_id is not None:
        return f"person {audience.person_id}"
    return "each" if audience.each else "group"


def _coverage_record(export: LastExport | KeptFolder) -> Record:
    return {"until": str(export.last_day), **_options_record(export.options)}


def _options_record(options: ExportOptions) -> Record:
    record = _without_defaults(
        days=options.days,
        all_day=options.all_day,
        series=options.series,
        discreet=options.discreet,
        notes=options.notes,
    )
    if options.reminder_minutes is not None:
        record["reminder_minutes"] = options.reminder_minutes
    return record


def _source_record(source: Source, log: SourceLog, people: People) -> Record:
    alike = defaultdict(list)
    for sent in log.events:
        held = sent.holders, sent.to_delete, sent.deleted, sent.overrides
        alike[held, sent.content, sent.shown, sent.sequence, sent.id.generation].append(sent)
    events = [_events_record(source, each, people) for each in alike.values()]
    return _without_defaults(ids=list(source), generation=log.generation, events=events)


def _events_record(source: Source, alike: list[Sent], people: People) -> Record:
    first, stamps = alike[0], [str(sent.stamp or "") for sent in alike]
    return _without_defaults(
        held_by=list(first.holders),
        to_delete=list(first.to_delete),
        deleted=first.deleted,
        content=first.content,
        sequence=first.sequence,
        generation=first.id.generation,
        shown=first.shown and _shown_record(source, first.shown, people),
        stamps=any(stamps) and (stamps if len(set(stamps)) > 1 else stamps[:1]),
        dates=[
            ("" if sent.id.origin == sent.days[0] else f"{sent.id.origin}>")
            + " ".join(map(str, sent.days))
            for sent in alike
        ],
        overrides=[
            {"usually": str(each.usual_day), "date": str(each.day), "content": each.content}
            | _hours_record(each)
            for each in first.overrides
        ],
    )


def _hours_record(hours: Shown | Occurrence) -> Record:
    start = "all day" if hours.start is None else f"{hours.start:%H:%M}"
    return _without_defaults(time=start, minutes=hours.minutes)


def _shown_record(source: Source, shown: Shown, people: People) -> Record:
    names = _names(shown.people, people)
    return _hours_record(shown) | (
        _without_defaults(
            offsets=shown.offsets,
            ids=shown.people != source and list(shown.people),
            title=names and shown.title != names and shown.title,
        )
    )


def _names(ids: tuple[str, ...], people: People) -> str:
    """Empty if one of them has been removed, whose name must not stay behind."""
    names = [people[each].name for each in ids if each in people]
    return joined_names(names) if len(names) == len(ids) else ""


def _without_defaults(**fields: Any) -> Record:
    return {key: value for key, value in fields.items() if value}


def _last(fields: Fields) -> LastExport:
    audience = fields.value("for", _to_audience, "group / each / person ID")
    return LastExport(audience, _options(fields), fields.day("until"), fields.flag("only_new"))


def _reach(fields: Fields) -> Reach:
    return Reach(fields.number("days", 1, MAX_EXPORT_DAYS), fields.day("until"))


def _folder(fields: Fields) -> KeptFolder:
    audiences = tuple(fields.values("for", _to_audience, "group / each / person ID"))
    return KeptFolder(fields.text("path"), audiences, _options(fields), fields.day("until"))


def _to_audience(value: Any) -> Audience:
    kind, _, person_id = to_text(value).partition(" ")
    if kind == "person":
        return Audience(person_id)
    if value not in ("group", "each"):
        raise ValueError
    return Audience(each=value == "each")


def _options(fields: Fields) -> ExportOptions:
    reminder = None
    if "reminder_minutes" in fields:
        reminder = fields.number("reminder_minutes", 0, MAX_REMINDER_MINUTES)
    return ExportOptions(
        fields.number("days", 1, MAX_EXPORT_DAYS),
        fields.flag("all_day"),
        fields.flag("series"),
        reminder,
        fields.flag("discreet"),
        notes=fields.flag("notes"),
    )


def _source_log(people: People, fields: Fields) -> tuple[Source, SourceLog]:
    source = fields.value("ids", to_source, tr("a list of ids"))
    found = fields.children("events", partial(_events, source, people))
    events = sorted((sent for alike in found for sent in alike), key=lambda s: (s.id, s.sequence))
    return source, SourceLog(tuple(events), _count(fields, "generation"))


def to_source(value: Any) -> Source:
    if not typed(value, list):
        raise ValueError
    return tuple(map(to_text, value))


def _to_holder(value: Any) -> Holder:
    holder = to_text(value)
    if holder not in (GROUP_CALENDAR, KEPT_FOLDER) and owner_of(holder) is None:
        raise ValueError
    return holder


def _events(source: Source, people: People, fields: Fields) -> list[Sent]:
    holders, to_delete = (
        tuple(sorted(fields.values(key, _to_holder, "group / folder / person ID")))
        for key in ("held_by", "to_delete")
    )
    content, deleted = fields.optional_text("content"), fields.flag("deleted")
    sequence, generation = _count(fields, "sequence"), _count(fields, "generation")
    shown = fields.child("shown", partial(_shown, source, people)) if "shown" in fields else None
    expected = tr("a list of dates such as 2027-01-04")
    dates = fields.values("dates", _to_dates, expected)
    stamps = fields.values("stamps", lambda text: to_date(text) if text else None, expected)
    overrides = tuple(fields.children("overrides", _override))
    # One stamp stands for all.
    stamps += (stamps[-1:] or [None]) * (len(dates) - len(stamps))
    return [
        Sent(
            EventId(origin, generation),
            sequence,
            days,
            content,
            holders,
            deleted,
            to_delete,
            stamp,
            shown,
            overrides,
        )
        for (origin, days), stamp in zip(dates, stamps, strict=False)
    ]


def _shown(source: Source, people: People, fields: Fields) -> Shown:
    ids = fields.value("ids", to_source, tr("a list of ids")) if "ids" in fields else source
    return Shown(
        ids,
        *_hours(fields),
        fields.optional_text("offsets"),
        fields.optional_text("title") or _names(ids, people),
    )


def _override(fields: Fields) -> Occurrence:
    days = fields.day("usually"), fields.day("date")
    return Occurrence(*days, fields.text("content"), *_hours(fields))


def _hours(fields: Fields) -> tuple[time | None, int]:
    return (
        None if fields.text("time") == "all day" else fields.read("time", TIME),
        fields.number("minutes", 0, MAX_MEETUP_MINUTES) if "minutes" in fields else 0,
    )


def _to_dates(value: Any) -> tuple[date, tuple[date, ...]]:
    origin, _, rest = typed(value, str).rpartition(">")
    days = tuple(sorted(map(to_date, rest.split(" "))))
    return to_date(origin) if origin else days[0], days


def _count(fields: Fields, key: str) -> int:
    return fields.number(key, 0, _MAX_COUNT) if key in fields else 0
