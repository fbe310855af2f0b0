"""Editors of values, which several dialogs share."""

from polycal.ui.dialogs.editors.counts_for import CountsForBox as CountsForBox
from polycal.ui.dialogs.editors.days import DayEditor as DayEditor
from polycal.ui.dialogs.editors.days import OptionalDate as OptionalDate
from polycal.ui.dialogs.editors.days import RangeEditor as RangeEditor
from polycal.ui.dialogs.editors.days import RangesEditor as RangesEditor
from polycal.ui.dialogs.editors.days import WeekdaysEditor as WeekdaysEditor
from polycal.ui.dialogs.editors.hours import FreeHoursEditor as FreeHoursEditor
from polycal.ui.dialogs.editors.people import PeopleEditor as PeopleEditor
from polycal.ui.dialogs.editors.people import PeopleTicks as PeopleTicks
from polycal.ui.dialogs.editors.people import PersonBox as PersonBox
from polycal.ui.dialogs.editors.people import swatch as swatch
from polycal.ui.dialogs.editors.quorum import QuorumRows as QuorumRows
from polycal.ui.dialogs.editors.regions import RegionEditor as RegionEditor
from polycal.ui.dialogs.editors.regions import ZoneBox as ZoneBox
from polycal.ui.dialogs.editors.rhythm import RhythmEditor as RhythmEditor
from polycal.ui.dialogs.editors.rota import RotaEditor as RotaEditor
from polycal.ui.dialogs.editors.shares import SharesEditor as SharesEditor
from polycal.ui.dialogs.editors.stay import StayRow as StayRow
from polycal.ui.dialogs.editors.times import TimeEditor as TimeEditor
from polycal.ui.dialogs.editors.timing import TimingEditor as TimingEditor
