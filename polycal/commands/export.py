"""`polycal export`: write a calendar file, and note in the document what was exported."""

from argparse import Namespace
from dataclasses import replace

from polycal.commands.calendar_options import choices_of
from polycal.commands.common import open_document, protect_inputs, show, today_for, warn
from polycal.commands.saving import save, warn_if_unsynced
from polycal.errors import PolycalError
from polycal.formats.ics import Changes, changes_texts, export_calendar
from polycal.formats.ics.checklist import Chore
from polycal.formats.ics.form import last_form
from polycal.formats.storage import protect_document
from polycal.group.planning.steps import ready_to_send
from polycal.group.values.export_log import Audience, ExportOptions
from polycal.language import counted


def run(options: Namespace) -> int:
    protect_inputs(options.output, [options.file])
    protect_document(options.output)
    document = open_document(options.file)
    today = today_for(document.group, options.today)
    person_id = None if options.person is None else document.group.named(options.person).id
    group, audience = ready_to_send(document.group, today), Audience(person_id)
    earlier = last_form(group, audience) or ExportOptions()
    usual = earlier if options.only_new else ExportOptions()
    chosen = usual.with_choices({**choices_of(options), "fresh_uids": options.fresh_uids})
    group_is_new = not (person_id or group.exports.options_of(audience)) and group.exports.imports
    people = [person_id] if person_id else list(group.person)
    texts = changes_texts(group, people, today) if options.changes else []

    exported = export_calendar(group, options.output, today, chosen, person_id, options.only_new)
    group = replace(group, exports=exported.log)
    meetups = counted(exported.meetups, "1 meetup", "{n} meetups")
    warn([f"Wrote {meetups} to {', '.join(map(str, exported.files))}."])
    if earlier.discreet and not chosen.discreet and options.discreet is None:
        warn(["Unlike the last export, it shows names and places. --discreet leaves them out."])
    if options.only_new and group_is_new:
        warn(["The whole group has not been exported before, so these are everyone’s meetups."])
    warn(map(_line, exported.checklist))
    if exported.checklist and options.tick_off:
        changes = Changes(group, today, replace(chosen, fresh_uids=False), audience)
        group = replace(group, exports=changes.ticked_off(changes.checklist))
    elif exported.checklist:
        warn(["This checklist stays until you export with --tick-off."])
    if group != document.group or group.exports.folder:
        try:
            saved = save(group, options.file, today, document.digest)
            if saved.plan != document.group.plan:
                warn_if_unsynced(saved, document.group, options.file)
        except PolycalError as error:
            warn([f"The next export will not know of this one. {error}"])
    if texts:
        show("\n\n".join(texts))
    return 0


def _line(chore: Chore) -> str:
    if chore.is_deletion:
        return f"Delete by hand: {chore.event_text()}"
    return f"{'Move' if chore.is_move else 'Change'} by hand: {chore.line()}"
