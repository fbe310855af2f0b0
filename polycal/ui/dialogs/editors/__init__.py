"""Editors of values, which several dialogs share."""

from polycal.ui.dialogs.editors.base import Editor
from polycal.ui.dialogs.editors.days import (
    DayEditor,
    OptionalDate,
    RangeEditor,
    RangesEditor,
    WeekdaysEditor,
    coming_week,
)
from polycal.ui.dialogs.editors.hours import FreeHoursEditor
from polycal.ui.dialogs.editors.people import PeopleEditor, PeopleTicks, PersonBox, swatch
from polycal.ui.dialogs.editors.regions import RegionEditor, ZoneBox
from polycal.ui.dialogs.editors.rhythm import RhythmEditor
from polycal.ui.dialogs.editors.rota import RotaEditor
from polycal.ui.dialogs.editors.times import TimeEditor
from polycal.ui.dialogs.editors.timing import TimingEditor

__all__ = [
    "DayEditor",
    "Editor",
    "FreeHoursEditor",
    "OptionalDate",
    "PeopleEditor",
    "PeopleTicks",
    "PersonBox",
    "RangeEditor",
    "RangesEditor",
    "RegionEditor",
    "RhythmEditor",
    "RotaEditor",
    "TimeEditor",
    "TimingEditor",
    "WeekdaysEditor",
    "ZoneBox",
    "coming_week",
    "swatch",
]
