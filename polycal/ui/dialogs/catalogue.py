"""Every dialog, for `polycal.ui.dialogs` to hand out."""

from polycal.ui.dialogs.another_time import AnotherTimeDialog
from polycal.ui.dialogs.details import DetailsDialog
from polycal.ui.dialogs.group_settings import GroupSettingsDialog
from polycal.ui.dialogs.meetup import MeetupDialog
from polycal.ui.dialogs.one_off import LogMeetupDialog, OneOffDialog
from polycal.ui.dialogs.person import PeopleDialog, PersonDialog
from polycal.ui.dialogs.printout import PrintDialog
from polycal.ui.dialogs.quick_entry import AddPeopleDialog, ConnectPeopleDialog
from polycal.ui.dialogs.relationship import RelationshipDialog, RelationshipsDialog
from polycal.ui.dialogs.reports import AboutDialog, ChangesDialog, DayDialog, HelpDialog
from polycal.ui.dialogs.review import ReviewDialog
from polycal.ui.dialogs.time_away import TimeAwayDialog
from polycal.ui.dialogs.waiting import wait_for_plan, wait_for_task

__all__ = [
    "AboutDialog",
    "AddPeopleDialog",
    "AnotherTimeDialog",
    "ChangesDialog",
    "ConnectPeopleDialog",
    "DayDialog",
    "DetailsDialog",
    "GroupSettingsDialog",
    "HelpDialog",
    "LogMeetupDialog",
    "MeetupDialog",
    "OneOffDialog",
    "PeopleDialog",
    "PersonDialog",
    "PrintDialog",
    "RelationshipDialog",
    "RelationshipsDialog",
    "ReviewDialog",
    "TimeAwayDialog",
    "wait_for_plan",
    "wait_for_task",
]
