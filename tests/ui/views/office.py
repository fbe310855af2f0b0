"""A small group with hours, planned by hand so that each test knows what lies where."""

from dataclasses import replace
from datetime import UTC, datetime, time
from functools import cache

from PySide6.QtCore import QEvent, QPointF
from PySide6.QtGui import QHelpEvent, QTextDocumentFragment
from PySide6.QtWidgets import QApplication, QToolTip

from polycal.group.parsing.times import parse_free_hours
from polycal.group.values.busy import BusyTimes
from polycal.group.values.meetups import OneOff, Setting
from tests.groups import (
    ADA_BO,
    ADA_CY,
    day,
    group_of,
    with_cycle,
    with_gathering,
    with_pair,
    with_person,
)

CY_DI, TRIO, PARTY = ("Cy", "Di"), ("Ada", "Bo", "Cy"), ("Bo", "Cy", "Di")
NOTE = "Ask about <b>Rome</b>"


@cache
def office():
    """All are free on weekdays from 9 to 17, Di in New York. Bo is busy on the first Thursday."""
    group = group_of("Ada Bo weekly", "Ada Cy weekly", "Cy Di weekly", minutes=60)
    group = with_gathering(group, *TRIO, title="Lunch club", place="Canteen")
    for person in group.person:
        hours = parse_free_hours("Mon-Fri 09:00-17:00")
        group = with_person(group, person, free_hours=hours, daily_cap=3)
    busy = (datetime(2027, 1, 7, 8, tzinfo=UTC), datetime(2027, 1, 7, 12, tzinfo=UTC))
    group = with_person(group, "Bo", busy=BusyTimes("bo.ics", day(365), (busy,)))
    group = with_pair(with_person(group, "Di", timezone="America/New_York"), *ADA_BO, note=NOTE)
    party = OneOff(PARTY, day(5), Setting(time(22), 240), "Party")
    group = replace(group, one_offs=(party,), public_holidays="DE-BY", me="Cy")
    meetups = {ADA_BO: {1: "15:00"}, ADA_CY: {1: "10:00"}, CY_DI: {1: "15:30"}, TRIO: {4: "12:00"}}
    return with_cycle(group, 7, meetups, refined_until=day(365))


def at(grid, offset, hour, across=0.5):
    """The point in the week's grid of that day and hour, which may have a fraction."""
    column = next(each for each in grid.page.columns if each.day == day(offset))
    y = grid.page.y_of(60 * hour) - grid.verticalOffset()
    return QPointF(column.left + across * column.width, y)


def tooltip_at(widget, point):
    QToolTip.showText(widget.pos(), "nothing")
    point = point.toPoint()
    QApplication.sendEvent(
        widget, QHelpEvent(QEvent.Type.ToolTip, point, widget.mapToGlobal(point))
    )
    text = QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText()
    QToolTip.hideText()
    return text
