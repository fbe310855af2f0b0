from polycal.group.model.timeline import Timeline
from polycal.group.values.keys import relationship_key
from tests.groups import ADA_BO, MONDAY, day, group_of, with_gathering, with_pair

CLIMBING = relationship_key(*ADA_BO, number=2)


def test_the_second_of_two_is_moved_removed_and_brought_back_on_its_own(user):
    def dates(key):
        return Timeline(user.group).meeting_dates(key, MONDAY, day(27))

    group = with_pair(group_of("Ada Bo weekly"), *ADA_BO, title="Dinner")
    user.launch(group=with_gathering(group, *ADA_BO, every="2 weeks", title="Climbing"))
    assert {name for name, _ in user.gauges()} == {"Ada & Bo (Dinner)", "Ada & Bo (Climbing)"}
    dinners, old, month = dates(ADA_BO), dates(CLIMBING)[1], user.workspace.month
    new = next(each for each in map(day, range(15, 28)) if each not in (old, *dinners))
    user.drag(month.viewport(), user.chip(CLIMBING, old), month.cell(new).rect.center())
    assert [(pin.key, pin.day) for pin in user.group.pins] == [(CLIMBING, new)]
    assert dates(ADA_BO) == dinners

    moved, gauges = user.group, user.workspace.gauges.list
    user.click_month(user.chip(ADA_BO, dinners[0]))
    user.click_row(gauges, [each.key for each in gauges.rows].index(CLIMBING))
    assert user.session.selection.keys == (CLIMBING,)
    user.press("Del")
    user.settle()
    assert [each.title for each in user.group.relationships] == ["Dinner"]
    user.press("Ctrl+Z")
    user.settle()
    assert (user.group.relationships, user.group.pins) == (moved.relationships, moved.pins)
    assert new in dates(CLIMBING)
