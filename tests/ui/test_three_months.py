"""A household's first three months, from one sitting at the window to the next."""

from polycal.formats.samples import load_sample
from polycal.group.planning.framing import check_plan
from tests.groups import MONDAY, assert_keeps_the_rules, day


def export(user, path):
    events = user.export(path)
    return {e.uid.value: (e.summary.value, e.dtstart.value, int(e.sequence.value)) for e in events}


def come_back(user, offset):
    user.save()
    assert user.window.close()
    user.today = day(offset)
    user.launch()


def test_away_missed_a_new_partner_and_two_exports(user, tmp_path):
    user.launch(group=load_sample("polycule"))
    first = export(user, tmp_path / "first.ics")
    user.will_pick(tmp_path / "home.polycal")

    come_back(user, 10)
    fixed = user.session.timeline.between(day(10), day(16))
    user.send_away("Cedar", 21, 27)
    assert user.session.timeline.between(day(10), day(16)) == fixed

    come_back(user, 40)
    missed = user.session.timeline.between(day(36), day(39))[-1]
    user.click_month(user.chip(missed.key, missed.day))
    user.press("Ctrl+Shift+M")
    user.settle()
    past = user.session.timeline.between(MONDAY, day(39))
    user.press("Ctrl+Shift+P")
    user.type("name", "Gale")
    user.confirm()
    user.press("Ctrl+R")
    user.choose("other", "Dahlia")
    user.confirm()
    assert "out of date" in user.notices
    second = export(user, tmp_path / "second.ics")
    assert "out of date" not in user.notices

    upcoming = [uid for uid, (_, start, _) in first.items() if start.date() > day(41)]
    assert sum(second.get(uid) == first[uid] for uid in upcoming) >= 0.85 * len(upcoming)
    for uid in first.keys() & second.keys():
        assert (second[uid][2] > first[uid][2]) == (second[uid][1] != first[uid][1])
    assert any(title == "Gale & Dahlia" for title, _, _ in second.values())

    come_back(user, 91)
    assert user.session.timeline.between(MONDAY, day(39)) == past
    assert check_plan(user.group).peak_heat <= 1
    assert_keeps_the_rules(user.group)
