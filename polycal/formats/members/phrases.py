"""The grammar of a reply: clauses, each a verb and a time. Every word must be accounted for."""

import re
import unicodedata
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from polycal.errors import PolycalError
from polycal.formats.members.dates import names_date, read_dates
from polycal.formats.members.weekly import DAY_NAME, read_weekly, single_days
from polycal.group.edits.claims import Claim, Stance
from polycal.group.parsing.words import unaccented
from polycal.language import tr

_DO = r"(?:do|make it|make|come|meet)"
_BAD = r"(?:(?:dont|never|doesnt) work|are (?:out|bad|no good|not good))(?: for me)?"
_GOOD = r"(?:works?|are (?:good|fine|ok|okay))(?: for me)?"
# In the order in which they are tried.
_VERBS = {
    "away": r"away|gone|out of town|on (?:holiday|vacation|leave|a trip)|travell?ing|abroad",
    "busy": (
        rf"(?:cant|cannot|can (?:not|never|no longer)|(?:wont be able|not able|unable) to) {_DO}"
        r"|(?:not|never|no longer|isnt|arent|wont be) (?:free|available|around|here)"
        r"|cant|cannot|busy|unavailable"
    ),
    "no": r"not|no|never|isnt|arent|wont be",
    "free": r"free|available",
    "can": rf"can {_DO}",
}
_VERB = "|".join(rf"(?P<{name}>{words})\b" for name, words in _VERBS.items())
_ANY_VERB = rf"\b(?:{'|'.join(_VERBS.values())})\b"
_SUBJECT = r"(?:(?:i am|im|i will be|ill be|i|is|are|am|will be) )?(?:(?:going to be|going) )?"
_ADVERBS = r"(?:(?:also|only|always|now) )*"
_CLAUSE = re.compile(rf"{_SUBJECT}(?P<adverbs>{_ADVERBS})(?:(?:{_VERB}):? ?)?(?P<when>.*)")
_BREAK = re.compile(
    rf"(! ?|(?<!\d)\. (?!\d)|(?<!any day)(?<!every day)(?<!time),? but |,? but (?=not )"
    rf"|(?:[,.;]|,? and|,? &) (?={_SUBJECT}{_ADVERBS}(?:can (?:only|also)|{_ANY_VERB})))"
)
# Other ways to say the same, rewritten before a line is split, and then in each clause.
_LINE_FORMS = (
    (r"[–—−]", "-"),
    (r"(?<=[\d ])([ap])\.m\b\.?", r"\1m"),
    (r"\bmidday\b", "noon"),
    (r"\bbetween (.+?) and ", r"\1 to "),
    (r"\bafter (\d[\d:.]*(?: ?[ap]m)?),? (?:and |but )?(?:before|until|till) ", r"\1 to "),
)
_CLAUSE_FORMS = (
    (r"^(?:and|but) ", ""),
    (r"(\baway\b.*) (?:for work|on holiday|on vacation)\b", r"\1"),
    (rf"^(.+) {_BAD}$", r"busy \1"),
    (rf"^(only )?((?!.*{_ANY_VERB}).+) {_GOOD}$", r"\1can do \2"),
    (r"\bcan (only|also|now) ", r"\1 can "),
    (r"^(?!.*\bnot\b)(.+) (?:too|as well|again)$", r"also \1"),
    (r"^(also (?:also )?)(?:i am|im|i|is) ", r"\1"),
    (r" (?:any ?more|from now on)$", ""),
)
_COURTESY = (
    r"(?:(?:hi|hey|hello|thanks)(?: all| everyone)?|thank you|sorry|cheers|fyi|btw|ok|okay"
    r"|unfortunately|sadly|im afraid|please|x+|[:;]-?[()])"
)
_COURTESIES = re.compile(rf"^(?:{_COURTESY}(?:[-,.! ]+|$))+|(?:[-,.! ]+{_COURTESY})*[,.! ]*$")
# Other pictures are decoration.
_TELLING_PICTURES = "❌❎✖✗✘🚫⛔👎🙅🤔🤷🤞❓❔➡→"
_CORRECTION = r"actually|meant?|oops|ignore|scratch|wrong|wait|kidding|cancell?ed|instead"
_HEDGE = re.compile(
    r"\b(maybe|might|perhaps|possibly|probably|usually|mostly|sometimes|if|unless|think|sure"
    rf"|hopefully|tbc|{_CORRECTION})\b"
)
_SEQUEL = re.compile(rf"^(no|not|nope|except|but|or|only|unless|if)\b|^\*|\b({_CORRECTION})\b")
_SPEECH = re.compile(
    rf"{_ANY_VERB}|{_HEDGE.pattern}|\b{DAY_NAME}|\b(after|before|until|only|from|except|but)\b"
)
_RELATIVE = re.compile(r"\b(this|next|last|coming|today|tonight|tomorrow)\b")
_DAYPART = re.compile(r"\b(morning|afternoon|evening|(week)?night|lunch(time)?|daytime)s?\b")
_WHEN = re.compile(rf"\b{DAY_NAME}|\d|{_RELATIVE.pattern}|{_DAYPART.pattern}|\bany ?(day|time)")
_LONG_ABSENCE_DAYS = 92


class Phrase(NamedTuple):
    claims: tuple[Claim, ...]
    # Why it should wait for a tick, if it might have been meant another way.
    doubt: str = ""


def plain(text: str) -> str:
    """In lower case, without apostrophes, pictures, greetings and thanks."""
    text = unaccented(re.sub("['’‘ʼ`´]", "", text))
    text = "".join(" " if _is_decoration(letter) else letter for letter in text)
    return _COURTESIES.sub("", " ".join(text.split()))


def _is_decoration(letter: str) -> bool:
    return unicodedata.category(letter) in ("So", "Sk", "Cf") and letter not in _TELLING_PICTURES


def is_statement(text: str) -> bool:
    """Whether it opens like a reply, which no name or row of cells does."""
    subject, *rest = re.split(_ANY_VERB, re.split("[,;]", plain(text))[0], maxsplit=1)
    return bool(rest) and (has_time(rest[0]) or subject.endswith((" is ", " are ", "im ")))


def has_time(text: str) -> bool:
    return bool(_WHEN.search(plain(text))) or names_date(plain(text))


def is_speech(text: str) -> bool:
    """Whether it has words of a reply, and so is no stranger's name."""
    words = plain(text)
    return not words or bool(_SPEECH.search(words))


def may_take_back(text: str) -> bool:
    """Whether a line that was not understood might qualify the one before."""
    words = plain(text)
    return bool(_SEQUEL.search(words) or (_HEDGE.search(words) and not has_time(words)))


def read_phrase(text: str, today: date) -> Phrase:
    """All of it, or else a PolycalError that says what is in the way."""
    words = plain(text)
    for pattern, problem in (
        (re.compile(r"\?"), tr("It is a question.")),
        (_HEDGE, tr("“{text}” leaves it open.")),
        (_RELATIVE, tr("“{text}” depends on when it was written. Write the date, like 9 Feb.")),
        (_DAYPART, tr("“{text}” has no definite hours. Write them, like after 6pm.")),
    ):
        if found := pattern.search(words):
            raise PolycalError(problem.format(text=found[0]))
    claims: list[Claim] = []
    doubts, last_verb = [], ""
    for joint, verb, adverbs, when in _clauses(words):
        claim, doubt = _read_clause(verb, adverbs, when, today)
        if claims:
            # "Can't do Mondays, not Tuesdays" is a correction.
            if verb == "no" and last_verb in ("away", "busy") and "and" not in joint:
                raise _unclear_together()
            claim = _following(claims[-1], claim, "but" in joint)
        if verb == "can" and claim.stance is Stance.FREE and not claim.times[0].windows:
            doubt = doubt or tr("Tick if no other day suits. If others do, write “also”.")
        claims.append(claim)
        doubts.append(doubt)
        last_verb = verb
    if not claims:
        raise _no_verb()
    return Phrase(tuple(claims), next(filter(None, doubts), ""))


def _clauses(words: str) -> Iterator[tuple[str, str, list[str], str]]:
    """What joins each to the last, its verb, its adverbs, and the time that it is about."""
    pieces = _BREAK.split(_rewritten(words, _LINE_FORMS))
    for joint, piece in zip(["", *pieces[1::2]], pieces[::2], strict=True):
        if not (piece := _COURTESIES.sub("", piece)):
            continue
        clause = _CLAUSE.fullmatch(_rewritten(piece, _CLAUSE_FORMS))
        assert clause is not None
        verb, adverbs = next(filter(clause.group, _VERBS), ""), clause["adverbs"].split()
        when = clause["when"]
        if only := re.search(r"^only | only$", when):
            when, adverbs = when.replace(only[0], "", 1), [*adverbs, "only"]
            if only.start() and re.search(r"\d(?: ?[ap]m)?$", when):
                adverbs[-1] = "only then"
        elif verb in ("", "free", "can") and (only := re.search(r" only(?= [a-z]* ?\d)", when)):
            when, adverbs = when.replace(only[0], "", 1), [*adverbs, "only then"]
        if not (verb or adverbs):
            raise _no_verb()
        yield joint, verb or "free", adverbs, when


def _rewritten(text: str, forms: tuple[tuple[str, str], ...]) -> str:
    for pattern, replacement in forms:
        text = re.sub(pattern, replacement, text)
    return text


def _read_clause(verb: str, adverbs: list[str], when: str, today: date) -> tuple[Claim, str]:
    is_free = verb in ("free", "can")
    is_only = any(adverb.startswith("only") for adverb in adverbs)
    if (verb == "no" and re.search(_ANY_VERB, when)) or (
        is_only and ("also" in adverbs or not is_free)
    ):
        raise PolycalError(tr("It is not clear whether that is a yes or a no."))
    if names_date(when) or (verb == "away" and re.search(r"\d", when)):
        if is_free:
            raise PolycalError(tr("Only days away can have a date. For these, add a one-off."))
        if verb == "away" and " or " in when:
            raise PolycalError(tr("“{text}” leaves it open.").format(text="or"))
        away, doubt = read_dates(when, today), ""
        if verb != "away" and when.startswith(("until", "till")):
            doubt = tr("Tick if the last day is out too.")
        if any((run.last - run.first).days > _LONG_ABSENCE_DAYS for run in away):
            doubt = tr("That is a long time. Tick if it is right.")
        return Claim(Stance.BUSY, away=away), doubt
    times, stance = read_weekly(when), Stance.FREE if is_free else Stance.BUSY
    single = [] if {"always", "never"} & {*adverbs} else single_days(when)
    if len(single) == 1 or (verb == "away" and not re.search(r"(ys|nds)\b|every", when)):
        raise PolycalError(tr("Once, or every week? Write a date like 9 Feb, or “Tuesdays”."))
    doubt = tr("Tick if this holds every week.") if single else ""
    has_days, has_hours = (any(part) for part in zip(*times, strict=True))
    if "only" in adverbs and has_days:
        stance = Stance.ONLY
        if has_hours and not re.match(rf"(on |at |the |every )*{DAY_NAME}", when):
            doubt = tr("Tick if no other day suits.")
    elif is_free and ("also" in adverbs or (adverbs and not has_hours)):
        # "Now free on Tuesdays" and "always free on Tuesdays" say nothing of other days.
        stance = Stance.ALSO
    return Claim(stance, times), doubt


def _following(last: Claim, claim: Claim, is_contrast: bool) -> Claim:
    """What a clause means after another."""
    is_hours = bool(claim.times) and not any(time.weekdays for time in claim.times)
    days = frozenset(day for time in last.times for day in time.weekdays)
    if last.stance is not Stance.BUSY:
        if is_hours and days:
            return claim._replace(times=tuple(t._replace(weekdays=days) for t in claim.times))
        return claim
    if is_contrast and (last.away or is_hours):
        raise _unclear_together()
    if days and claim.stance is Stance.FREE and not any(time.windows for time in claim.times):
        return claim._replace(stance=Stance.ALSO)
    return claim


def _unclear_together() -> PolycalError:
    return PolycalError(tr("It is not clear how its parts go together. Give each a line."))


def _no_verb() -> PolycalError:
    return PolycalError(tr("It does not begin with “away”, “can’t do” or “free”."))
