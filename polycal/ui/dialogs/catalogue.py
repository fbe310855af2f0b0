"""Every dialog, for `polycal.ui.dialogs` to hand out."""

from polycal.ui.dialogs.another_time import AnotherTimeDialog as AnotherTimeDialog
from polycal.ui.dialogs.details import DetailsDialog as DetailsDialog
from polycal.ui.dialogs.group_settings import GroupSettingsDialog as GroupSettingsDialog
from polycal.ui.dialogs.meetup import MeetupDialog as MeetupDialog
from polycal.ui.dialogs.one_off import LogMeetupDialog as LogMeetupDialog
from polycal.ui.dialogs.one_off import OneOffDialog as OneOffDialog
from polycal.ui.dialogs.person import PeopleDialog as PeopleDialog
from polycal.ui.dialogs.person import PersonDialog as PersonDialog
from polycal.ui.dialogs.person import TimeAwayDialog as TimeAwayDialog
from polycal.ui.dialogs.picture import PictureDialog as PictureDialog
from polycal.ui.dialogs.printout import PrintDialog as PrintDialog
from polycal.ui.dialogs.quick_entry import AddPeopleDialog as AddPeopleDialog
from polycal.ui.dialogs.quick_entry import ConnectPeopleDialog as ConnectPeopleDialog
from polycal.ui.dialogs.relationship import RelationshipDialog as RelationshipDialog
from polycal.ui.dialogs.relationships import RelationshipsDialog as RelationshipsDialog
from polycal.ui.dialogs.replies import RepliesDialog as RepliesDialog
from polycal.ui.dialogs.reports import AboutDialog as AboutDialog
from polycal.ui.dialogs.reports import ChangesDialog as ChangesDialog
from polycal.ui.dialogs.reports import DayDialog as DayDialog
from polycal.ui.dialogs.reports import HelpDialog as HelpDialog
from polycal.ui.dialogs.review import ReviewDialog as ReviewDialog
from polycal.ui.dialogs.review import WhoCameDialog as WhoCameDialog
from polycal.ui.dialogs.stay_end import StayEndDialog as StayEndDialog
from polycal.ui.dialogs.waiting import wait_for_plan as wait_for_plan
from polycal.ui.dialogs.waiting import wait_for_task as wait_for_task
