"""Reads pasted replies: whom each line is about, what it means, and what it would change."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from polycal.errors import PolycalError
from polycal.formats.members import phrases
from polycal.formats.members.chat import MAX_REPLY_LENGTH, ChatLine, chat_lines
from polycal.group.edits.claims import Claim, Hearing
from polycal.group.edits.membership import put_people
from polycal.group.model.group import Group
from polycal.group.parsing.words import bare_letters
from polycal.group.values.people import Person
from polycal.language import listed, tr

MAX_LINES, MAX_LENGTH = 500, 100_000
_SAMPLE_LINES = 60
_MOST_NAME_WORDS = 12
# Cells are parted by tabs, or by commas and the like with no space after them.
_CELLS = re.compile(r"[^:\s] *\t+ *\S|[^\d\s][,;]\S|\d[,;][^\d\s]|\|")


class Reply(NamedTuple):
    line: ChatLine
    # Empty if the line was not understood.
    people: tuple[str, ...] = ()
    claims: tuple[Claim, ...] = ()
    # Why it was not understood, or else why it waits for a tick.
    remark: str = ""
    # Whether it would be understood, if only its writer were known.
    lacks_name: bool = False


class Roll:
    """Finds a group's people by the names that a chat has for them."""

    def __init__(self, group: Group) -> None:
        self._group = group
        self._whole: dict[str, list[Person]] = defaultdict(list)
        self._first: dict[str, list[Person]] = defaultdict(list)
        for person in group.people:
            self._whole[bare_letters(person.name)].append(person)
            self._first[bare_letters(person.name.split()[0])].append(person)

    def called(self, name: str) -> list[Person]:
        group, letters = self._group, bare_letters(name)
        if person := group.find_person(name):
            return [person]
        if letters in ("me", "you") and group.me:
            return [group.person[group.me]]
        if not letters or re.search(r"[@,:?]", name):
            return []
        return self._whole.get(letters) or self._first.get(letters, [])

    def find(self, name: str) -> tuple[list[Person], str]:
        """One person or several, and a doubt if the chat has a fuller name than the group."""
        parts = [name] if self.called(name) else re.split(r",? (?:and|&) |, ", name)
        people, doubt = [], ""
        for part in parts:
            found = self.called(part)
            if not found and len(parts) == 1 and re.fullmatch(r"\W*\w+( [^\Wa-z][\w.-]*)+", part):
                found = self._whole.get(bare_letters(part.lstrip("~ ").split()[0]), [])
                doubt = tr("Tick if “{name}” is this person.").format(name=part)
            if not found:
                raise PolycalError(tr("Nobody in the group is called “{name}”.").format(name=part))
            if len(found) > 1:
                raise PolycalError(
                    tr("“{name}” fits {names}. Write the whole name.").format(
                        name=part, names=listed([person.name for person in found])
                    )
                )
            people += found
        return people, doubt

    def lines(self, text: str) -> Iterator[ChatLine]:
        return chat_lines(text, lambda name: bool(self.called(name)), phrases.is_speech)


def looks_like_replies(text: str, group: Group) -> bool:
    """Rather than names, a table or contact cards. They need not be understood."""
    lines = [line for line in text[:MAX_LENGTH].splitlines() if line.strip()][:_SAMPLE_LINES]
    in_cells = sum(bool(_CELLS.search(line[:MAX_REPLY_LENGTH])) for line in lines)
    if 2 * in_cells > len(lines) or re.match(r"\W*begin:v", text[:100], re.I):
        return False
    roll = Roll(group)
    for sender, words, poster in roll.lines("\n".join(lines)):
        is_about_time = phrases.has_time(words) and phrases.is_speech(words)
        is_signed = any(re.match(rf"\W*{re.escape(sender)}:", line) for line in lines)
        if poster or phrases.is_statement(words):
            return True
        if sender and is_signed and (is_about_time or roll.called(sender)):
            return True
    return False


def read_replies(text: str, group: Group, today: date, writer: str | None = None) -> list[Reply]:
    """`writer` is the id of whoever wrote the lines that have no name."""
    if len(text) > MAX_LENGTH or sum(bool(line.strip()) for line in text.splitlines()) > MAX_LINES:
        text = tr("That is more than {lines} lines or {most:,} characters. Copy only the replies.")
        raise PolycalError(text.format(lines=MAX_LINES, most=MAX_LENGTH))
    roll, replies = Roll(group), list[Reply]()
    latest: dict[str, int] = {}
    for line in roll.lines(text):
        if not phrases.plain(line.text):
            continue
        sender = line.sender or (group.person[writer].name if writer else "")
        try:
            replies.append(_read_line(line, sender, roll, today))
            latest[sender] = len(replies) - 1
        except PolycalError as error:
            replies.append(Reply(line, remark=str(error)))
            if (
                sender in latest
                and replies[latest[sender]].people
                and phrases.may_take_back(line.text)
            ):
                doubt = tr("A later line may change this. Tick if it stands.")
                replies[latest[sender]] = replies[latest[sender]]._replace(remark=doubt)
    return replies


def _read_line(line: ChatLine, sender: str, roll: Roll, today: date) -> Reply:
    if len(line.text) > MAX_REPLY_LENGTH:
        raise PolycalError(tr("It is too long for a reply."))
    name, meaning = _subject_and_meaning(line.text, roll, today)
    if not (name or sender):
        return Reply(line, remark=tr("It does not say who."), lacks_name=True)
    posters = roll.called(line.poster)
    if len(posters) == 1 and posters[0] in roll.called(name or sender):
        return Reply(line, (posters[0].id,), meaning.claims, meaning.doubt)
    people, doubt = roll.find(name or sender)
    if posters and posters[0] not in people:
        doubt = tr("Someone else wrote this. Tick if it is right.")
    ids = tuple(dict.fromkeys(person.id for person in people))
    return Reply(line, ids, meaning.claims, doubt or meaning.doubt)


def _subject_and_meaning(text: str, roll: Roll, today: date) -> tuple[str, phrases.Phrase]:
    """The subject is empty where writers speak of themselves."""
    try:
        return "", phrases.read_phrase(text, today)
    except PolycalError as error:
        problem = error
    for gap in list(re.finditer(r": ?| [-–—] |['’]s | ", text))[:_MOST_NAME_WORDS]:
        name, rest = text[: gap.start()], text[gap.end() :]
        is_known = bool(roll.called(name))
        # In "Bo I can't do Tuesdays", Bo is only spoken to.
        if gap[0] == " " and re.match(r"(?i)i\b|im\b", rest):
            break
        if not is_known and (phrases.is_speech(name) or not _may_be_name(name)):
            continue
        try:
            return name, phrases.read_phrase(rest, today)
        except PolycalError as error:
            problem = error if is_known else problem
    raise problem


def _may_be_name(words: str) -> bool:
    return words[:1].isalpha() and words[-1].isalpha() and not words.islower()


def hear(
    group: Group, replies: Sequence[Reply], ticked: Collection[int]
) -> tuple[Group, list[list[tuple[Person, Person]]]]:
    """The group after the ticked replies, and each reply's people before and after it."""
    hearings: dict[str, Hearing] = {}
    steps = []
    for at, reply in enumerate(replies):
        before = [hearings.get(each) or Hearing(group.person[each]) for each in reply.people]
        after = [hearing.after(reply.claims) for hearing in before]
        steps.append([(old.person, new.person) for old, new in zip(before, after, strict=True)])
        if at in ticked:
            hearings.update(zip(reply.people, after, strict=True))
    return put_people(group, [hearing.person for hearing in hearings.values()]), steps
