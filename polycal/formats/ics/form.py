"""A calendar's form belongs to that calendar, so what polycal writes says which form it has."""

from polycal.errors import PolycalError
from polycal.formats.ics.events import Details
from polycal.group.model.group import Group
from polycal.group.values.export_log import Audience, ExportOptions
from polycal.language import listed, tr

PROPERTY = "X-POLYCAL-FORM"
_FLAGS = {"discreet": "discreet", "notes": "notes", "all-day": "all_day"}


def form_text(options: ExportOptions) -> str:
    """The days, the reminder and the flags, as in "91 30 discreet"."""
    reminder = "-" if options.reminder_minutes is None else options.reminder_minutes
    flags = (word for word, name in _FLAGS.items() if getattr(options, name))
    return " ".join(map(str, (options.days, reminder, *flags)))


def parse_form(text: str) -> ExportOptions | None:
    try:
        days, reminder, *words = text.split()
        minutes = None if reminder == "-" else int(reminder)
        flags = {name: word in words for word, name in _FLAGS.items()}
        return ExportOptions(int(days), reminder_minutes=minutes, **flags)
    except (ValueError, PolycalError):
        return None


def describe_form(options: ExportOptions) -> str:
    """What a reader of the calendar learns."""
    if options.discreet:
        return tr("discreet titles")
    return tr("names, places and private notes") if options.notes else tr("names and places")


def newly_revealed(options: ExportOptions, earlier: ExportOptions) -> str:
    """What `options` show and `earlier` did not, in words. Empty if there is nothing."""
    reserved = options.within(earlier)
    words = {
        tr("names and places"): options.discreet != reserved.discreet,
        tr("private notes"): options.notes != reserved.notes,
        tr("meetups further ahead"): options.days != reserved.days,
    }
    shown = [text for text, is_new in words.items() if is_new]
    return listed(shown) if shown else ""


def last_form(group: Group, audience: Audience) -> ExportOptions | None:
    """How the audience's calendars were last exported, as far as that can be told."""
    log, usual = group.exports, group.options
    if options := log.options_of(audience):
        return options
    # polycal 1.0 and 1.1 forgot some exports' forms, and kept their events.
    others = [each.options for each in (*log.imports, log.folder) if each]
    digests = {
        Details(tr("Meetup"), "", start, usual.minutes, usual.timezone, reminder).digest
        for start in (None, usual.start)
        for reminder in (None, 15, 30, 60, 180, 1440, *(each.reminder_minutes for each in others))
    }
    were_discreet = [
        sent.content in digests or bool(sent.shown and sent.shown.title == tr("Meetup"))
        for source in log.sources.values()
        for holders in [set(audience.holders_of((), source))]
        for sent in source.events
        if holders.intersection(sent.holders)
    ]
    # A top-up with no export of its own may be meant for the group's calendar, or a person's.
    akin = [e.options for e in log.imports if not (e.audience.person_id and audience.person_id)]
    is_discreet = any(were_discreet or [each.discreet for each in akin])
    return ExportOptions(discreet=True) if is_discreet else None
