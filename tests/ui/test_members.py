"""Asking members, pasting their replies, and showing them their weeks."""

from dataclasses import replace

from PySide6.QtWidgets import QApplication

from polycal.group.model.timeline import Timeline
from polycal.group.values.dates import DateRange
from polycal.ui.state.session import Selection
from polycal.ui.views.picture import WeeksPicture
from tests.groups import MONDAY, day, group_of, weekdays, with_pair, with_person
from tests.ui.views.office import office


def paste(user, text, keys="Ctrl+V"):
    QApplication.clipboard().setText(text)
    user.press(keys)


def test_the_ticked_replies_are_one_undo_step(user):
    user.launch(group=with_person(group_of("Ada Bo 7"), "Ada", weekdays=weekdays("Tue")))
    before = user.group.people
    lines = ["Ada: away 3-7 Feb", "Bo can't do Tuesdays", "Bo: <b>maybe</b>?", "Bo: no Fridays"]
    paste(user, "\n".join([lines[0], lines[2], lines[1], lines[3]]))
    assert user.find("summary").text() == "3 lines to apply · 1 not understood"
    assert user.find("effect_0").text() == "Adds time away: Wed 3 Feb – Sun 7 Feb 2027"
    assert user.find("remark_1").text() == "It is a question."
    assert user.find("effect_2").text().splitlines() == [
        "Tue: not free, instead of free all day",
        "Still free as before: Mon, Wed–Sun",
    ]
    warning = "Ada and Bo have no free weekday in common. That leaves out Ada & Bo."
    assert user.find("notes").text() == warning
    user.press("Tab", "Tab", "Space")
    assert not user.find("tick_2").isChecked()
    assert "Mon–Thu, Sat, Sun" in user.find("effect_3").text()
    assert user.dialog.findChild(type(user.find("summary")), "notes").isHidden()
    user.confirm()
    ada, bo = user.group.people
    assert ada.away == (DateRange(day(30), day(34)),)
    assert bo.weekdays == weekdays("Mon Tue Wed Thu Sat Sun")
    user.press("Ctrl+Z")
    assert user.group.people == before


def test_a_reply_can_be_corrected_and_given_its_writer(at_home):
    user = at_home
    paste(user, "away 3/4", "Ctrl+Shift+V")
    assert user.refusal() == "No line is ticked."
    user.type("replies", "away 3 April")
    assert "just changed" in user.refusal()
    user.choose("writer", "Bo")
    QApplication.processEvents()
    assert user.find("effect_0").text() == "Adds time away: Sat 3 Apr 2027"
    user.click("cancel")
    assert not user.session.modified


def test_replies_in_the_box_of_names_add_nobody(at_home):
    user, names = at_home, [person.name for person in at_home.group.people]
    user.press("Ctrl+Shift+N")
    user.type("names", "Zed: away 3-7 Feb")
    user.click("confirm")
    assert "Zed" in user.find("remark_0").text()
    user.click("cancel")
    user.type("names", "")
    paste(user, "Bo: away 3-7 Feb")
    user.confirm()
    assert user.dialog is None
    assert [person.name for person in user.group.people] == names
    assert user.group.person["Bo"].away


def test_text_that_only_looks_like_replies_can_still_be_names(at_home):
    user = at_home
    user.press("Ctrl+Shift+N")
    paste(user, "Bo: the younger")
    user.click("as_names")
    user.confirm()
    assert user.group.people[-1].name == "Bo: the younger"


def test_an_exported_chat_and_the_question_itself_open_as_replies(at_home, tmp_path):
    user, path = at_home, tmp_path / "chat.txt"
    path.write_text("03/01/2027, 21:05 - Bo: away 3-7 Feb\n", "utf-8")
    user.will_pick(path)
    user.press("Ctrl+I")
    assert user.find("summary").text() == "1 line to apply"
    user.click("cancel")
    user.window.menus.actions["question"].trigger()
    user.press("Ctrl+V")
    assert user.refusal() == "No line is ticked."


def picture(group, person, discreet=False, days=7):
    span = DateRange(MONDAY, day(days - 1))
    return WeeksPicture(Timeline(group), group.person[person], span, discreet)


def test_a_picture_has_only_their_meetups_on_their_own_clock(qapp):
    assert picture(office(), "Di").words(0).splitlines() == [
        "Di’s meetups",
        "Mon 4 Jan – Sun 10 Jan 2027",
        "Tue 5 Jan, 09:30–10:30, with Cy",
        "Sat 9 Jan, 16:00–20:00, Party, with Bo & Cy",
        "New York time",
    ]
    assert "Sat 9 Jan, from 22:00, until Sun 10 Jan, 02:00" in picture(office(), "Bo").words(0)


def test_a_discreet_picture_is_the_same_whoever_and_wherever_they_meet(qapp):
    other = with_pair(office(), "Ada", "Cy", title="Date night", place="Hotel")
    other = replace(with_person(other, "Ada", name="Eve", colour="#000000"), name="Secret")
    other = with_person(other, "Cy", name="Flo", timezone="Europe/Paris")
    assert picture(office(), "Cy", True).image(0) == picture(other, "Cy", True).image(0)
    assert picture(office(), "Cy").image(0) != picture(other, "Cy").image(0)


def test_a_full_diary_goes_on_over_pictures_of_a_phones_size(qapp):
    weeks = picture(office(), "Cy", days=28)
    assert sum(map(len, weeks.pages)) == 4 * 3 + 1
    assert weeks.words(0).splitlines()[1] == "Mon 4 Jan – Fri 15 Jan 2027"
    for page in range(len(weeks.pages)):
        image = weeks.image(page)
        assert image.width() == 1080 < image.height() <= 2220


def test_a_day_is_not_split_between_pictures(qapp):
    group = with_pair(office(), "Cy", "Di", title="Catch-up " * 9, place="Upstairs " * 9)
    weeks = picture(group, "Cy", days=14)
    assert [weeks.words(page).splitlines()[1] for page in (0, 1)] == [
        "Mon 4 Jan – Sat 9 Jan 2027",
        "Tue 12 Jan – Sun 17 Jan 2027",
    ]


def test_the_picture_that_is_shown_is_copied(at_work):
    user = at_work
    user.session.select(Selection(people=("Di",)))
    QApplication.clipboard().setText("as it was")
    user.press("Ctrl+Shift+C")
    assert "with Cy" in user.find("preview").accessibleDescription()
    user.click("discreet")
    assert "Cy" not in user.find("preview").accessibleDescription()
    assert QApplication.clipboard().text() == "as it was"
    user.click("confirm")
    assert QApplication.clipboard().image() == picture(user.group, "Di", True, 28).image(0)
