"""Takes a chat's own marks off copied text, leaving who wrote each line and what it says."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import NamedTuple

MAX_REPLY_LENGTH = 300
# Enough to see that a reply is too long, whatever stands before it. Patterns stay quick.
_KEPT_LENGTH = 2 * MAX_REPLY_LENGTH
# Direction marks and spaces of no width. The joiners stay, since some names need them.
_INVISIBLE = re.compile("[\u061c\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff\ufffc]")
_CLOCK = r"\d\d?[:.]\d\d(?:[:.]\d\d)?(?: ?[ap]\.? ?m\.?)?"
_DAY = (
    r"(?:\d{1,4}[-/.] ?\d\d?(?:[-/.] ?\d{1,4})?\.?|today|yesterday|(?:mon|tue|wed|thu|fri|sat|sun)"
    r"[a-z]*|[a-z]{3,9} \d\d?(?:st|nd|rd|th)?(?:,? \d{4})?|\d\d? [a-z]{3,9}(?: \d{4})?)"
)
_STAMP = rf"(?:{_DAY},? (?:at )?)?{_CLOCK}"
_BRACKETED = r"\[(?=[^\]]*\d[:.]\d\d)[^\]]{4,40}\]"
_SENDER = r"(?P<sender>[^:]{1,80}?)"
# WhatsApp on iOS, Signal's exports and Telegram; then WhatsApp on Android.
_LEADING_STAMP = re.compile(
    rf"{_BRACKETED}(?: -)? ?|{_STAMP} [-–] (?=\D|\d+ )|{_STAMP} (?=[^\d:]+: )", re.I
)
_STAMP_AFTER_NAME = re.compile(rf"^([^:]+) [(\[]({_STAMP})[)\]]:(?= )", re.I)
# Telegram and Slack; Discord; Slack again.
_HEADINGS = tuple(
    re.compile(heading, re.I)
    for heading in (
        rf"{_SENDER},? {_BRACKETED}:?",
        rf"{_SENDER} — {_STAMP}",
        rf"(?P<sender>[^:,;]{{1,80}}?) {_STAMP}",
    )
)
_LONE_STAMP = re.compile(rf"(?:— )?{_STAMP}|{_BRACKETED}", re.I)
# iMessage's exports, in which the next line is the sender.
_STAMP_ABOVE = re.compile(rf"[a-z]{{3}} \d\d?, \d{{4}} {_CLOCK}(?: \(.*\))?", re.I)
_NAMED = re.compile(rf"(?:> )?{_SENDER}:(?!\d\d|//|[()](?: |$))(?P<text>.*)")
_EDITED = re.compile(r" ?(?:<this message was edited>|\(edited\))$", re.I)
_BULLET = re.compile(r"^(?:[-*•]|\d\d?[.)]) (?=[^\d])")


class ChatLine(NamedTuple):
    # The last name above or before it. Empty if there is none.
    sender: str
    text: str
    # The name beside the chat's time stamp. It differs if they pass on someone else's words.
    poster: str


def chat_lines(
    text: str, is_known: Callable[[str], bool], is_speech: Callable[[str], bool]
) -> Iterator[ChatLine]:
    """What `is_speech` is never taken for a stranger's name."""

    def may_be_name(words: str) -> bool:
        return is_known(words) or (len(words.split()) <= 5 and not is_speech(words))

    lines = [line for line in map(_tidy, text.splitlines()) if line]
    sender = poster = ""
    for before, line, after in zip(["", *lines], lines, [*lines[1:], ""], strict=False):
        if _STAMP_ABOVE.fullmatch(line) or _LONE_STAMP.fullmatch(line):
            continue
        heading = next(filter(None, (each.fullmatch(line) for each in _HEADINGS)), None)
        named = _NAMED.fullmatch(line)
        if stamp := _LEADING_STAMP.match(line):
            line = line[stamp.end() :]
            named = _NAMED.fullmatch(line)
            sender, line = (named["sender"], named["text"]) if named else ("", line)
            poster = sender
        elif heading and may_be_name(heading["sender"]):
            sender = poster = heading["sender"]
            continue
        elif named and may_be_name(named["sender"]):
            sender, line = named["sender"], named["text"]
        elif _STAMP_ABOVE.fullmatch(before) or (_LONE_STAMP.fullmatch(after) and may_be_name(line)):
            sender = poster = line
            continue
        elif is_known(line):
            sender = line
            continue
        elif may_be_name(line) and not poster:
            # If it is a stranger's name, what follows must not pass for the last sender's.
            sender = ""
        if line.strip():
            yield ChatLine(sender, line.strip(), poster)


def _tidy(line: str) -> str:
    line = unicodedata.normalize("NFKC", _INVISIBLE.sub("", line))
    line = _BULLET.sub("", _EDITED.sub("", " ".join(line.split())[:_KEPT_LENGTH]))
    return _STAMP_AFTER_NAME.sub(r"[\2] \1:", line)
