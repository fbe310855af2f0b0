"""Makes each subject's actions, handing it the others that it builds on."""

from polycal.ui.actions.clock_watch import ClockWatch
from polycal.ui.actions.editing import Editing
from polycal.ui.actions.exports import Exports
from polycal.ui.actions.files import Files
from polycal.ui.actions.imports import Imports
from polycal.ui.actions.meetups import Meetups
from polycal.ui.actions.planning import Planning
from polycal.ui.actions.reminders import Reminders
from polycal.ui.actions.saving import Saving
from polycal.ui.actions.syncing import Syncing
from polycal.ui.actions.viewing import Viewing
from polycal.ui.actions.writer import Writer
from polycal.ui.context import Context
from polycal.ui.state.location import Location


class Actions:
    def __init__(self, context: Context, location: Location) -> None:
        self.writer = Writer(context)
        self.saving = Saving(context, location, self.writer)
        self.files = Files(context, location, self.writer, self.saving)
        self.planning = Planning(context)
        self.syncing = Syncing(context, location, self.writer, self.saving, self.planning)
        self.imports = Imports(context, location, self.files, self.syncing)
        self.exports = Exports(context, location, self.writer, self.saving, self.syncing)
        self.meetups = Meetups(context)
        self.editing = Editing(context, self.meetups)
        self.viewing = Viewing(context)
        self.reminders = Reminders(context, self.imports, self.exports, self.meetups, self.planning)
        self.clock_watch = ClockWatch(context, location)
        self.editing.removed.connect(self.reminders.offer_undo)
