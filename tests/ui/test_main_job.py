"""From an empty window to an exported plan."""

from datetime import date
from zoneinfo import ZoneInfo

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from polycal.group.values.rhythm import Rhythm
from polycal.ui.dialogs.quick_entry import split_names
from tests.groups import ADA_BO, day, weekdays


def test_build_edit_save_reopen_and_export(user, tmp_path):
    user.launch().click("start_empty")
    for name in ("Ada", "Bo", "Cy"):
        user.click("new_person")
        user.type("name", name)
        if name == "Cy":
            user.click("weekday0")
            user.type("max_per_week", "2")
        user.confirm()
    for other, interval in (("Bo", "weekly"), ("Cy", "2 weeks")):
        user.click("new_relationship")
        user.choose("one", "Ada")
        user.choose("other", other)
        user.type("interval", interval)
        user.type("place", f"{other}'s, upstairs")
        if not user.group.relationships:
            user.click("keep_holidays")
        user.confirm()
    cy = user.group.named("Cy")
    assert (cy.weekdays, cy.weekly_cap) == (weekdays("Tue Wed Thu Fri Sat Sun"), 2)
    assert user.window.banner.sentence.text().startswith("Every wish is met")
    january = sorted(name for when, name in user.calendar() if when.month == 1)
    assert january == ["Ada & Bo"] * 4 + ["Ada & Cy"] * 2
    assert user.gauges() == [("Ada & Bo", 1 / 7), ("Ada & Cy", 1 / 14)]

    user.click_row(user.workspace.gauges.list, 1, double=True)
    user.type("rate", "0.25")
    assert user.find("interval").currentText() == "every 4 days"
    user.confirm()
    assert sum(name == "Ada & Cy" for _, name in user.calendar()) >= 7
    assert user.gauges()[0] == ("Ada & Cy", 0.25)

    shown = user.calendar()
    user.will_pick(tmp_path / "us")
    user.save()
    assert not user.window.isWindowModified()
    assert user.window.close()

    user.launch()
    assert user.window.location.path == (tmp_path / "us.polycal").resolve()
    assert user.calendar() == shown
    events = user.export(tmp_path / "us.ics")
    assert not user.window.isWindowModified()
    last = max(event.dtstart.value.date() for event in events)
    for _ in range(3):
        user.click("next")
        shown |= user.calendar()
    assert last > date(2027, 3, 28)
    zone = ZoneInfo(user.group.options.timezone)
    exported = sorted((e.dtstart.value.astimezone(zone).date(), e.summary.value) for e in events)
    assert exported == sorted(meetup for meetup in shown if meetup[0] < day(91))


def test_five_pasted_names_become_an_exported_plan_in_six_clicks(user, tmp_path):
    user.launch().click("start_empty")
    user.click("first_people")
    user.type("names", "Ann, Ben, Cat, Dan, Eve")
    user.confirm()
    assert len(user.group.relationships) == 10
    assert len({event.summary.value for event in user.export(tmp_path / "five.ics")}) == 10


def test_a_group_is_entered_by_keyboard_alone(user):
    def type_on(text):
        QTest.keyClicks(QApplication.focusWidget(), text)

    user.launch().press("Return", "Return", "Shift+Tab", "Tab")
    type_on("Ann, Ben")
    user.press("Tab", "Tab")
    type_on("weekly")
    user.press("Return", "Ctrl+Shift+P", "Home")
    type_on("Cat")
    user.press("Tab", "Tab", "Space", "Return", "Ctrl+R", "Return")
    user.settle()
    assert user.group.named("Cat").weekdays == weekdays("Tue Wed Thu Fri Sat Sun")
    assert {name for _, name in user.calendar()} == {"Ann & Ben", "Cat & Ann"}
    assert user.group.relationships[0].rhythm == Rhythm.every(7)


def test_names_are_read_from_a_list_as_people_paste_it():
    assert split_names("- Ann\n\n2. Smith, Ben \n• ann\nCat,") == ["Ann", "Smith, Ben", "Cat"]


def test_one_person_is_connected_to_many_and_all_are_edited_at_once(at_home):
    user = at_home
    user.press("Ctrl+Shift+R")
    user.click("one_to_many")
    user.choose("hub", "Di")
    user.type("interval", "monthly")
    user.confirm()
    intervals = {each.key: each.rhythm.interval for each in user.group.relationships_of["Di"]}
    assert intervals == {("Bo", "Di"): 14, ("Ada", "Di"): 30, ("Cy", "Di"): 30}
    before = user.group
    user.press("Ctrl+Shift+A", "F2")
    user.type("place", "Park")
    user.confirm()
    assert {each.place for each in user.group.relationships} == {"Park"}
    assert user.group.plan is before.plan
    assert user.group.relationship[ADA_BO].rhythm == Rhythm.every(7)


def test_a_lone_person_is_shown_what_to_do_next(user):
    user.launch().click("start_empty")
    user.press("Ctrl+Shift+P")
    user.type("name", "Ada")
    user.confirm()
    assert user.find("first_people").isEnabled()
    assert not user.find("export_calendar").isEnabled()


@pytest.mark.parametrize(
    ("other", "field", "text", "cause"),
    [
        ("Ada", "rate", "1", "two different people"),
        ("Bo", "rate", "1", "already have a relationship"),
        ("Di", "rate", "0", "more than zero"),
        ("Di", "rate", "-2", "more than zero"),
        ("Di", "rate", "lots", "not a growth rate"),
        ("Di", "interval", "now and then", "not an interval"),
    ],
)
def test_a_bad_relationship_is_explained_and_nothing_is_lost(at_home, other, field, text, cause):
    user, before = at_home, at_home.group
    user.press("Ctrl+R")
    user.choose("one", "Ada")
    user.choose("other", other)
    user.type(field, text)
    user.type("place", "Park")
    assert cause in user.refusal()
    assert user.find("place").text() == "Park"
    assert user.group is before


def test_renaming_and_removing_are_undone_with_their_plans(at_home):
    user, original = at_home, at_home.calendar()
    user.click_row(user.workspace.people, 0, double=True)
    user.type("name", "<b>Al</b> & co [*]")
    user.confirm()
    assert {each for each, _ in user.calendar()} == {each for each, _ in original}
    assert all(
        not each.text() or each.textFormat().name == "PlainText"
        for each in user.window.findChildren(QLabel)
    )
    user.press("Del")
    user.settle()
    assert {name for _, name in user.calendar()} == {"Bo & Di"}
    assert "Removed <b>Al</b>" in user.notices
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.calendar() == original
    assert not user.window.isWindowModified()
    user.press("Ctrl+Shift+Z")
    assert user.group.person["Ada"].name.startswith("<b>")
