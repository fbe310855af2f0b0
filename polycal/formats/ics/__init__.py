"""The plan for calendar programs: iCalendar files to import or subscribe to, and plain text."""

from polycal.formats.ics.agenda import agenda_text as agenda_text
from polycal.formats.ics.changes import Changes as Changes
from polycal.formats.ics.changes import changes_texts as changes_texts
from polycal.formats.ics.exporting import Exported as Exported
from polycal.formats.ics.exporting import export_calendar as export_calendar
from polycal.formats.ics.exporting import export_each as export_each
from polycal.formats.ics.folder import keep_folder as keep_folder
from polycal.formats.ics.folder import refresh_folder as refresh_folder
from polycal.formats.ics.status import export_status as export_status
