"""The examples in docs/members.md do what it says."""

import csv
import re
from datetime import date
from pathlib import Path

from polycal.formats.members.replies import read_replies
from polycal.group.values.dates import DateRange
from tests.formats.imports import import_people
from tests.groups import MONDAY, group_of, weekdays

DOCS = Path(__file__).parents[3] / "docs"
GROUP = group_of("Ann Bo 7", "Ann Cy 7")


def rows_under(heading):
    text = (DOCS / "members.md").read_text("utf-8").split(f"| {heading} |")[1].split("\n\n")[0]
    return [re.split(r"`? \| `?", line.strip("|` ")) for line in text.splitlines()[2:]]


def test_each_example_of_a_reply_is_understood():
    examples = [row[0] for row in rows_under("Reply")]
    replies = read_replies("\n".join(examples), GROUP, MONDAY)
    assert len(replies) == len(examples) > 5
    assert [reply for reply in replies if reply.remark or not reply.claims] == []


def test_the_answers_to_the_form_are_imported(tmp_path):
    questions, _, answers = zip(*rows_under("Question"), strict=True)
    guide = (DOCS / "guide.md").read_text("utf-8")
    assert all(f"**{question}**" in guide for question in questions)
    path = tmp_path / "answers.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("Timestamp", *questions), ("1/3/2027 21:05:12", *answers)])
    ann = import_people(GROUP, path, MONDAY).group.person["Ann"]
    assert (ann.weekdays, str(ann.free_hours)) == (weekdays("Mon Wed Sat"), "18:00-22:00")
    assert ann.away == (DateRange(date(2027, 2, 3), date(2027, 2, 7)),)
    assert (ann.weekly_cap, ann.timezone) == (2, "Europe/Berlin")
