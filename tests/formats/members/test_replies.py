"""Replies are pasted on Monday 4 January 2027."""

from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from polycal.errors import PolycalError
from polycal.formats.members.question import question_text
from polycal.formats.members.replies import hear, looks_like_replies, read_replies
from polycal.group.edits.membership import add_people
from polycal.group.parsing.times import parse_free_hours
from polycal.group.values.dates import weekday_codes
from tests.groups import MONDAY, group_of, weekdays, with_person

GROUP = add_people(group_of("Ann Bo 7", "Ann Cy 7"), ["Sam Lee", "Sam Roy", "Zoë Park", "Will"])
NOT_TUESDAY = "Mon Wed Thu Fri Sat Sun"
TRIP = "2027-02-03..2027-02-07"


def changes(text, group=GROUP, today=MONDAY, writer=None):
    """What the lines that are ticked from the start make of each person."""
    replies = read_replies(text, group, today, writer)
    ticked = [at for at, reply in enumerate(replies) if not reply.remark]
    after = hear(group, replies, ticked)[0]
    return {p.name: state(p) for p in after.people if p != group.person[p.id]}


def state(person):
    days = weekday_codes(person.weekdays) if len(person.weekdays) < 7 else ""
    return " | ".join(map(str, filter(None, (*person.away, days, person.free_hours))))


def table(text):
    return [line.strip().split(" => ") for line in text.strip().splitlines()]


UNDERSTOOD = f"""
    away 3-7 Feb => {TRIP}
    Hi all, I’m away Feb 3–7, sorry! 😢 => {TRIP}
    I'll be on holiday from the 3rd to the 7th of February. => {TRIP}
    out of town between 3 and 7 Feb => {TRIP}
    can't make it Wed 3 Feb - Sun 7 Feb => {TRIP}
    away from 3 Feb until 7 Feb 2027 => {TRIP}
    away Feb 3rd through Feb 7th, 2027 => {TRIP}
    away 2027-02-03..2027-02-07 => {TRIP}
    away on holiday 3-7 Feb => {TRIP}
    away 3-7 Feb for work => {TRIP}
    away 3.2.-7.2. => {TRIP}
    not available on Tuesday, 9 February => 2027-02-09..2027-02-09
    away 13/2-17/2 => 2027-02-13..2027-02-17
    away 2/13 => 2027-02-13..2027-02-13
    away 28/12-3/1 => 2027-12-28..2028-01-03
    away 28 Dec - 3 Jan => 2027-12-28..2028-01-03
    away 3 Jan => 2028-01-03..2028-01-03
    away 2-6 Jan => 2027-01-02..2027-01-06
    away 29 Feb 2028 => 2028-02-29..2028-02-29
    away until 10 Jan => 2027-01-04..2027-01-10
    away 3-7 Feb and 1 May => {TRIP} | 2027-05-01..2027-05-01
    busy 3, 4 and 5-7 Feb => {TRIP}
    can't do Feb 3, 4 or 5-7 => {TRIP}
    can't do Tuesdays => {NOT_TUESDAY}
    no Tuesdays please => {NOT_TUESDAY}
    never on Tuesdays => {NOT_TUESDAY}
    I am not free on Tuesdays any more => {NOT_TUESDAY}
    busy every Tuesday => {NOT_TUESDAY}
    Tuesdays don't work for me => {NOT_TUESDAY}
    free any day but Tuesday => {NOT_TUESDAY}
    free every day except Tuesdays => {NOT_TUESDAY}
    can't do Mondays but can do Fridays => Tue Wed Thu Fri Sat Sun
    can't do weekends or Mondays => Tue Wed Thu Fri
    free weekdays but not Fridays => Mon Tue Wed Thu
    I can only do Mondays and Fridays => Mon Fri
    weekends only => Sat Sun
    free after 6pm => 18:00-24:00
    only free after 6 p.m. => 18:00-24:00
    free from 18:00 onwards => 18:00-24:00
    free after 6 => 18:00-24:00
    not before 6pm => 18:00-24:00
    busy until 6pm => 18:00-24:00
    can't do after 9:30pm => 00:00-21:30
    free after 6pm and before 9pm => 18:00-21:00
    free between 6 and 9pm => 18:00-21:00
    free before 9am or after 6pm => 00:00-09:00, 18:00-24:00
    not after 10pm, free after 6pm => 18:00-22:00
    busy 10pm-7am => 07:00-22:00
    busy Mon-Fri 9-5 => Mon-Fri 00:00-09:00, 17:00-24:00; Sat-Sun 00:00-24:00
    free after 6pm on weekdays => Mon-Fri 18:00-24:00; Sat-Sun 00:00-24:00
    weekdays only after 6pm => Mon-Fri 18:00-24:00; Sat-Sun 00:00-24:00
    free weekdays after 6pm and all day at weekends => Mon-Fri 18:00-24:00; Sat-Sun 00:00-24:00
    free Mon-Fri 18:00-22:00; weekends any time => Mon-Fri 18:00-22:00; Sat-Sun 00:00-24:00
    can't do Mondays or Tuesdays; now free on Mondays => {NOT_TUESDAY}
    only free Fridays 8pm-1am => Fri | Fri 20:00-01:00
    free Mondays 6-9pm and Saturdays => Mon Sat | Mon 18:00-21:00; Sat 00:00-24:00
    free Mondays, but not after 8pm => Mon | Mon 00:00-20:00
    away 3-7 Feb, can't do Tuesdays. Thanks! => {TRIP} | {NOT_TUESDAY}
"""


@pytest.mark.parametrize(("words", "expected"), table(UNDERSTOOD))
def test_a_reply_is_read_as_it_was_meant(words, expected):
    assert changes(f"Ann: {words}") == {"Ann": expected}


UNCLEAR = """
    away 3-7 Feb? => question
    maybe away 3-7 Feb => “maybe” leaves it open
    away 3-7 Feb I think => “think”
    can't do Tuesdays unless it's online => “unless”
    not away 3-7 Feb => yes or a no
    not busy on Tuesdays => yes or a no
    no longer away 3-7 Feb => yes or a no
    I'm not only free on Tuesdays => yes or a no
    was away 3-7 Feb => does not begin
    we're away 3-7 Feb => does not begin
    can I do Tuesdays => does not begin
    can't wait for Tuesdays => “wait”
    away 3-7 Feb ❌ => not a whole day
    away 3-7 Feb at the earliest => not a whole day
    away 3-7 Feb except the 5th => not a whole day
    away 3-7 Feb but free weekends => go together
    away 3/4 => not a clear date
    away 3/4/2027 => not a clear date
    away 3/7 Feb => not a whole day
    away 3-7 => not a whole day
    away 30 Feb => not a whole day
    away from 3 Feb => not a whole day
    away in February => not a whole day
    away 3-7 Feb 2026 => past
    away 3-7 Feb 2040 => 5 years
    away Tue 3 Feb => is a Wednesday
    busy 3 Feb 2027 at 18:00 => not a whole day
    busy 3 Feb after 6pm => not a whole day
    free 3-7 Feb => Only days away
    can't do Tuesdays 2-23 Feb => List the dates
    can't do Tuesdays in March => not a whole day
    can't do this Tuesday => when it was written
    away next week => when it was written
    can't do Tuesday => Once, or every week
    can't do the weekend => Once, or every week
    away Mon-Fri => Once, or every week
    can't do every other Tuesday => “other”
    can't do Tuesday evenings => no definite hours
    can't do Mondays, not Tuesdays => go together
    can't do Tuesdays but free after 6pm => go together
    free Mondays except Tuesdays => which days
    free after 6pm and weekends => which hours
    free any day but Tuesday after 6pm => which hours
    free after 9 => several things
    busy until 15 => several things
    away 6.30-8.30 => not a whole day
    free 6-9 => several things
    can't do 18-22 => several things
    can't do Tuesdays 10.02-14.02 => several things
    free until 2am => several things
    free after 6pm EST => “est”
    free at 6pm => “6pm”
    away 3 Feb-27 => not a whole day
    away 3 or 4 Feb => leaves it open
    can't do Tuesday any time => Once, or every week
    can't do Tuesdays or after 9pm => which hours
    can't do Tuesdays, or Fridays after 6pm => which hours
    free after 6pm on weekdays, Saturdays 10am-2pm => which hours
    can't do Mondays; Tuesdays after 6pm => “;”
    busy => does not say when
"""


@pytest.mark.parametrize(("words", "reason"), table(UNCLEAR))
def test_what_is_unclear_is_marked_with_the_reason(words, reason):
    (reply,) = read_replies(f"Ann: {words}", GROUP, MONDAY)
    assert not reply.people and not reply.claims
    assert reason in reply.remark


@pytest.mark.parametrize(
    "text",
    [
        "Ann: can't do Tue or Wed",
        "Ann: Tuesdays work for me",
        "Ann: away 1 Feb - 1 Sep",
        "Ann: not free until 7 Feb",
        "Ann: only free after 6pm on weekdays",
        "Ann Other: away 3-7 Feb",
        "[4/1/27, 10:15] Bo: Ann is away 3-7 Feb",
        "Ann: away 3-7 Feb\nBo: lucky you\nAnn: actually no",
        "Ann: can't do Tuesdays\nexcept in March",
    ],
)
def test_a_likely_reading_waits_for_a_tick(text):
    reply = read_replies(text, GROUP, MONDAY)[0]
    assert reply.people == ("Ann",)
    assert "Tick if" in reply.remark
    assert changes(text) == {}


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Bo can't do Tuesdays", ["Bo"]),
        ("- BO is busy on Tuesdays", ["Bo"]),
        ("Bo’s not free on Tuesdays", ["Bo"]),
        ("1. Bo: no Tuesdays", ["Bo"]),
        ("Bo - no Tuesdays", ["Bo"]),
        ("Bo and Cy can't do Tuesdays", ["Bo", "Cy"]),
        ("zoe: can't do Tuesdays", ["Zoë Park"]),
        ("Sam Lee can't do Tuesdays", ["Sam Lee"]),
        ("[10:15] Sam Roy: Sam: can't do Tuesdays", ["Sam Roy"]),
        ("[10:15] +44 7700 900123: Bo: can't do Tuesdays", ["Bo"]),
        ("Bo: will be busy on Tuesdays", ["Bo"]),
        ("Sam can't do Tuesdays", []),
        ("Zed can't do Tuesdays", []),
        ("Bo's mum can't do Tuesdays", []),
        ("Bo said Cy can't do Tuesdays", []),
        ("Ann: Bo, can't do Tuesdays", []),
        ("Ann: Bo I can't do Tuesdays", []),
        ("Ann: @Bo can't do Tuesdays", []),
        ("Ann: hello\nZed\ncan't do Tuesdays", []),
        ("Ann: hello\nZed: can't do Tuesdays", []),
        ("[10:15] Ann: hello\nZed: hello\ncan't do Tuesdays", []),
        ("Ann — 10:15\n> can't do Tuesdays", []),
        ("can't do Tuesdays", []),
    ],
)
def test_a_line_changes_only_those_it_is_about(text, names):
    assert changes(text) == dict.fromkeys(names, NOT_TUESDAY)


def test_the_organiser_says_who_wrote_lines_without_a_name():
    assert changes("I can't do Tuesdays", writer="Cy") == {"Cy": NOT_TUESDAY}
    assert changes("Me: can't do Tuesdays", replace(GROUP, me="Bo")) == {"Bo": NOT_TUESDAY}


CHATS = {
    "WhatsApp, iOS": "\u200e[1/3/27, 9:05:12\u202fPM] {}: {}",
    "WhatsApp, not a contact": "[03.01.27, 21:05:12] ~\u202f{}: {} \u200e<This message was edited>",
    "WhatsApp, web": "[21:05, 03/01/2027] \u202a{}\u202c: {}",
    "WhatsApp, Android": "03/01/2027, 21:05 - {}: {}",
    "WhatsApp, Android, Canada": "2027-01-03, 9:05\u00a0p.m. - {}: {}",
    "A time first": "21:05 {}: {}",
    "A time after the name": "{} (21:05): {}",
    "Signal": "[2027-01-03 21:05] {}: {}",
    "Telegram": "{}, [03.01.2027 21:05]\n{}\n",
    "Telegram, Mac": "> {}:\n{}\n",
    "Telegram, phone": "{}:\n{}\n",
    "Slack": "{}\n  9:05 PM\n{}",
    "Slack, one line": "{}  [9:05 PM]\n{} (edited)",
    "Slack, plain": "{}  9:05 PM\n{}",
    "Discord": "{} — Yesterday at 9:05 PM\n{}",
    "Discord, older": "{} — 01/03/2027 9:05 PM\n{}",
    "Discord, with a badge": "{}\n — 21:05\n{}",
    "iMessage": "Jan 03, 2027  9:05:12 PM (Read by you after 2 minutes)\n{}\n{}\n",
    "iMessage, Mac": "{}:\n\t{}",
}


@pytest.mark.parametrize("form", CHATS.values(), ids=CHATS)
def test_a_chats_own_marks_are_skipped(form):
    messages = [
        ("Ann", "away 3-7 Feb"),
        ("Zed", "away 9 March"),
        ("Cy", "Hi!\nfree after 18:00\ncan't do Tuesdays"),
    ]
    text = "\r\n".join(form.format(*message) for message in messages)
    assert looks_like_replies(text, GROUP)
    found = changes(text)
    assert found.keys() == {"Ann", "Cy"}
    assert (found["Ann"], found["Cy"]) == (TRIP, f"{NOT_TUESDAY} | 18:00-24:00")
    remarks = [reply.remark for reply in read_replies(text, GROUP, MONDAY) if reply.remark]
    assert len(remarks) == 1 and "Zed" in remarks[0]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("free Mondays/free Fridays", "Mon Fri"),
        ("free Mondays/only Fridays", "Fri"),
        ("can't do Tuesdays/free weekdays", "Mon Wed Thu Fri"),
        ("can't do Mondays or Tuesdays/also free Mondays", NOT_TUESDAY),
        ("free after 6pm/free after 7pm", "19:00-24:00"),
        ("free after 6pm/free Sundays", "Sun | 18:00-24:00"),
        ("away 3-5 Feb/away 5-7 Feb", TRIP),
    ],
)
def test_lines_about_one_person_add_up(lines, expected):
    assert changes("\n".join(f"Bo: {line}" for line in lines.split("/"))) == {"Bo": expected}


def test_what_a_reply_does_not_mention_stays():
    hours = parse_free_hours("18:00-22:00")
    group = with_person(
        GROUP, "Bo", weekdays=weekdays("Mon Tue"), if_need_be=weekdays("Fri Sat"), free_hours=hours
    )
    replies = read_replies("Bo can't do Fridays\nBo: free Sundays too", group, MONDAY)
    assert hear(group, replies, {0, 1})[0].person["Bo"] == replace(
        group.person["Bo"], weekdays=weekdays("Mon Tue Sun"), if_need_be=weekdays("Sat")
    )


@pytest.mark.parametrize(
    "text",
    [
        "Ann\nBo\nDi",
        "Ann, Bo, Di",
        "Tuesday Weld\nMay Day\nNo Min\nSun Free\nApril 2",
        "Team:\nAnn\nDi",
        "Ann\taway 3-7 Feb\nBo\tnot Tuesdays",
        "Free: after 6pm\nname,days\nAnn,not Tuesdays\nBo,Mon",
        "name, days\nAnn, not Tuesdays",
        "name, away, max 2 per week\nAnn, 3 Feb 2027, 2",
        "Ann, Bo, weekly, 19:00\nAnn, Cy, 14, 18:00",
        "Ann Bo 19:00\nAnn Cy 18:00",
        "BEGIN:VCARD\nFN:Di\nNOTE:away on Tuesdays\nEND:VCARD",
        "",
    ],
)
def test_names_and_tables_are_not_replies(text):
    assert not looks_like_replies(text, GROUP)


@pytest.mark.parametrize(
    "text", ["Di: away 3-7 Feb", "Di can't do Tuesdays", "Di: maybe Fridays?", "Bo is away"]
)
def test_a_reply_is_no_name_even_when_it_is_not_understood(text):
    assert looks_like_replies(text, GROUP)


@pytest.mark.parametrize("today", [date(2027, month, 20) for month in (1, 11, 12)])
def test_the_questions_example_can_be_read_but_the_question_changes_nothing(today):
    group, question = add_people(GROUP, ["Sam"]), question_text(today)
    example = question.split("“")[1].split("”")[0]
    hours = "Mon 18:00-24:00; Wed-Sun 18:00-24:00"
    assert changes(example, group, today)["Sam"].endswith(f"-07 | {NOT_TUESDAY} | {hours}")
    for text in (question, *(form.format("Ann", question) for form in CHATS.values())):
        assert looks_like_replies(text, group)
        assert not any(reply.people for reply in read_replies(text, group, today, "Bo"))


def test_too_much_text_is_refused():
    for text in ("Ann: away 3 Feb\n" * 501, "Ann: " + "away " * 30_000):
        with pytest.raises(PolycalError, match="500 lines"):
            read_replies(text, GROUP, MONDAY)
    assert changes("Ann: away 3 Feb" + " " * 500 + "or not") == {}


WORDS = sorted({word for words, _ in table(UNDERSTOOD) for word in words.split()} | {"\nBo:"})


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from(WORDS) | st.text(max_size=3), max_size=8))
def test_any_words_are_either_read_or_explained(words):
    replies = read_replies("Ann: " + " ".join(words), GROUP, MONDAY)
    assert all(reply.claims or reply.remark for reply in replies)
    assert len(hear(GROUP, replies, range(len(replies)))[0].people) == len(GROUP.people)
