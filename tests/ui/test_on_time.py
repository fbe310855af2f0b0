"""The window calls nobody overdue whose wish is met, and shows a clash that a release left."""

from PySide6.QtWidgets import QLabel

from polycal.group.planning.inheriting import inherit
from polycal.ui.look.wording import reading_text
from tests.group.planning.cases import night_into_morning, weekenders
from tests.groups import ADA_BO, ADA_CY, day, with_cycle


def test_a_heat_that_their_weekdays_force_is_not_overdue(at_home):
    user, session = at_home, at_home.session
    user.today = day(5)
    session.check_clock()
    user.show(with_cycle(weekenders(), 7, {ADA_BO: {5: "", 6: ""}}))
    user.click("agenda_tab")
    assert user.find("overdue").accessibleName() == "Overdue today: Nobody."
    gauge = reading_text(session.agenda, session.timeline.reading(ADA_BO, day(5)), day(5))
    assert "Heat 150%, which for them is on time" in gauge
    user.click("details")
    assert any(
        each.text().startswith("0 overdue days") for each in user.dialog.findChildren(QLabel)
    )


def test_a_released_plan_s_clash_is_shown_and_mended_by_one_click(user):
    plan = {ADA_BO: {5: ""}, ADA_CY: {6: ""}}
    user.launch(group=inherit(with_cycle(night_into_morning(), 7, plan)))
    assert "clashes" in user.window.banner.sentence.text()
    user.click("suggestion0")
    user.settle()
    assert "their meetup would overlap" in user.window.banner.sentence.text()
