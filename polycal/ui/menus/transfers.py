"""Commands that bring other files in, and send the plan out."""

from polycal.language import tr
from polycal.ui.actions.all import Actions
from polycal.ui.context import Context
from polycal.ui.menus.command import Command, Key, Popup, Section, Table


def table(context: Context, actions: Actions) -> Table:
    session, imports, exports = context.session, actions.imports, actions.exports

    def has_people() -> object:
        return session.group.people

    def has_relationships() -> object:
        return session.group.relationships

    def one_person() -> bool:
        return len(session.selection.people) == 1

    def with_calendars() -> list[str]:
        return [person.id for person in session.group.people if person.busy]

    return {
        Section.TRANSFER: {
            "import": Command(tr("&Import…"), imports.import_any, "Ctrl+I"),
            "export": Command(
                tr("&Export Calendar…"), exports.export_calendar, "Ctrl+E", has_relationships
            ),
            "calendars": Command(
                tr("Connec&ted Calendars…"),
                lambda: actions.syncing.controller.show_overview(),
                "",
                has_people,
            ),
        },
        Section.CSV: {
            "export_pairs": Command(
                tr("&Relationships…"), exports.export_pairs, "", has_relationships
            ),
            "export_people": Command(tr("&People…"), exports.export_people, "", has_people),
        },
        Section.PRINT: {
            "print": Command(tr("&Print…"), exports.print_out, Key.Print, has_relationships),
            "pdf": Command(tr("Save as P&DF…"), exports.save_pdf, "", has_relationships),
        },
        Section.CLIPBOARD: {
            "copy": Command(
                tr("&Copy Their Next Meetups"),
                exports.copy_agenda,
                Key.Copy,
                one_person,
                popup=Popup.PEOPLE,
            ),
            "picture": Command(
                tr("Cop&y as Image…"),
                exports.copy_picture,
                "Ctrl+Shift+C",
                has_relationships,
                popup=Popup.PEOPLE,
                in_popup=one_person,
            ),
            "question": Command(tr("Copy a &Question"), exports.copy_question),
            "paste": Command(tr("&Paste Names or Cells…"), imports.paste, Key.Paste),
            "replies": Command(
                tr("Paste Repl&ies…"), imports.paste_replies, "Ctrl+Shift+V", has_people
            ),
        },
        Section.BUSY_TIMES: {
            "calendar": Command(
                tr("Import Their &Busy Times…"),
                imports.import_calendar,
                "",
                one_person,
                popup=Popup.PEOPLE,
            ),
            "link": Command(
                tr("Busy Times from a Lin&k…"),
                lambda: actions.syncing.controller.add_link(),
                "",
                has_people,
                popup=Popup.PEOPLE,
                in_popup=one_person,
            ),
            "refresh": Command(
                tr("Read Busy Times A&gain"),
                lambda: imports.refresh_calendars(with_calendars()),
                "F5",
                with_calendars,
            ),
        },
    }
