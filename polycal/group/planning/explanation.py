"""Says in up to three sentences who is late in the weeks ahead and why, and what else matters."""

from collections import Counter
from collections.abc import Callable, Sequence
from datetime import date
from typing import TypeGuard

from polycal.group.model.obstacles import why_never
from polycal.group.model.steadiness import is_exception, turns
from polycal.group.planning.inheriting import clash_in
from polycal.group.planning.verdict.account import Account, Tone
from polycal.group.planning.verdict.clauses import because, days_text, in_words
from polycal.group.planning.verdict.outlook import not_found, outlook
from polycal.group.planning.verdict.reasons import is_regular, skipped_alike
from polycal.group.planning.verdict.waits import Delay, ShortWeek, Wait
from polycal.group.values.dates import DAY, monday_of
from polycal.group.values.people import RelationshipKey
from polycal.group.values.plan import Plan
from polycal.language import counted, tr
from polycal.scheduling.problem import DAYS_AHEAD, Pace

# Writes a day, with its year if the flag is set.
DateText = Callable[[date, bool], str]
WEEKS_AHEAD = DAYS_AHEAD // 7
# A date in another year, and so many days off, needs its year.
_FAR_DAYS = 90


def plain_date(day: date, with_year: bool) -> str:
    return f"{day.day} {day:%b}" + f" {day.year}" * with_year


def _needs_year(day: date, today: date) -> bool:
    return day.year != today.year and abs((day - today).days) >= _FAR_DAYS


def cycle_text(plan: Plan) -> str:
    monthly = {key for key in plan.relationships if any(s.offsets for s in plan.slots_of(key))}
    if not monthly:
        return _every(plan.cycle)
    if not (others := plan.relationships.keys() - monthly):
        return tr("Repeats by the month")
    # The cycle is longer than they need, to hold a place for the monthly days.
    days = {(key, day) for key in others for day in plan.days_of(key) if day >= plan.lead_in}
    period = next(
        length
        for length in range(1, plan.cycle + 1)
        if all((key, plan.position(day + length)) in days for key, day in days)
    )
    return tr("{repeats}, besides monthly days").format(repeats=_every(period))


def _every(days: int) -> str:
    if days % 7:
        return counted(days, tr("Repeats every day"), tr("Repeats every {n} days"))
    return counted(days // 7, tr("Repeats every week"), tr("Repeats every {n} weeks"))


def repeats_from(account: Account) -> date | None:
    """None where no day divides the dates from the cycle: usual days hold from the start."""
    is_monthly = any(each.rhythm.monthly for each in account.group.relationships)
    return None if account.is_all_steady or is_monthly else account.plan.cycle_start


def explain(account: Account, date_text: DateText = plain_date) -> str:
    return " ".join(filter(None, Explanation(account, date_text).sentences()))


def summary(account: Account, date_text: DateText = plain_date) -> str:
    """The plan in a line."""
    if not (account.plan.relationships and account.group.relationships):
        return ""
    parts = [_repeating(account, date_text)]
    if account.has_clash:
        return " · ".join([*parts, tr("meetups clash")])
    if account.group.options.pace is Pace.WISHED:
        parts += _standing(account)
    return " · ".join(parts + [tr("best possible peak")] * account.is_peak_proven)


def _standing(account: Account) -> list[str]:
    near, out = account.near, len(account.left_out)
    if account.all_met:
        return [tr("everyone on time")]
    if not (near or out):
        return [tr("everyone on time for the next {n} weeks").format(n=WEEKS_AHEAD)]
    late = len({each.key for each in near})
    what = counted(late, tr("1 relationship waits"), tr("{n} relationships wait"))
    if len(skips := [each for each in near if _is_of_skips(each)]) == len(near):
        days = ((turn.usual_day - account.first).days for each in skips for turn in each.skipped)
        count = sum(day < DAYS_AHEAD for day in days)
        what = counted(count, tr("1 meetup skipped"), tr("{n} meetups skipped"))
    soon = tr("{what} in the next {n} weeks").format(what=what, n=WEEKS_AHEAD)
    return [tr("{n:,} left out").format(n=out)] * bool(out) + [soon] * bool(near)


def _repeating(account: Account, date_text: DateText) -> str:
    group, plan, first = account.group, account.plan, account.first
    repeats, last = cycle_text(plan), first + DAY * (DAYS_AHEAD - 1)
    if account.is_all_steady:
        ahead = (turn for key in plan.relationships for turn in turns(group, key, first, last))
        if any(is_exception(group, turn) for turn in ahead):
            return tr("{repeats}, with exceptions").format(repeats=repeats)
        return repeats
    if plan.cycle_start <= first or not repeats_from(account):
        return repeats
    if plan.cycle_start > last:
        return tr("{repeats}, with changes to fit the dates").format(repeats=repeats)
    return tr("{repeats} from {date}").format(
        repeats=repeats, date=date_text(plan.cycle_start, False)
    )


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def _is_of_skips(delay: Delay) -> TypeGuard[Wait]:
    return isinstance(delay, Wait) and bool(delay.skipped) and not delay.is_open


class Explanation:
    def __init__(self, account: Account, date_text: DateText = plain_date) -> None:
        self._account, self._group, self._date_text = account, account.group, date_text

    def sentences(self) -> Sequence[str]:
        account, is_wished = self._account, self._group.options.pace is Pace.WISHED
        if not self._group.relationships:
            return [tr("There is nothing to plan until two people have a relationship.")]
        if clash := clash_in(self._group, account.today, self._day):
            return [clash, tr("The dates stay as they are until you re-plan.")]
        lead = account.lead
        if account.left_out:
            has_others = len(account.left_out) < len(self._group.relationships)
            others_met = tr("Every other wish is met.") * (has_others and not account.delays)
            return [*self._absences(), self.sentence(lead) if lead else others_met * is_wished]
        if lead and account.near:
            return [self.sentence(lead), outlook(account, lead), self._extent(lead)]
        clear = tr("Everyone is on time for the next {n} weeks.").format(n=WEEKS_AHEAD)
        if lead:
            return [clear, self._later(lead), outlook(account, lead)]
        if account.all_met and is_wished:
            if missing := self._most_missed():
                return [tr("Every wish is met."), missing]
            return [tr("Every wish is met: everyone meets as often as they asked.")]
        return [clear] if account.delays and account.tone is Tone.MET else self._fastest()

    def sentence(self, delay: Delay) -> str:
        """Who, how long, when and why."""
        if _is_of_skips(delay):
            return capitalised(self._skips(delay))
        return self._with_reason(self._what(delay), delay)

    def _later(self, delay: Delay) -> str:
        if delay.key in self._account.lasting:
            sentence = self._lasting(delay)
        else:
            sentence = self._skips(delay) if _is_of_skips(delay) else self.sentence(delay)
        return tr("Later, {sentence}").format(sentence=sentence)

    def _skips(self, wait: Wait) -> str:
        """With those of everyone whom the same thing hits."""
        account, (skipped, reason) = self._account, skipped_alike(self._account, wait)
        if all(turn.key == wait.key for turn in skipped):
            skipped, why = list(wait.skipped), because(account, wait)
            what = counted(len(skipped), tr("a meetup of {who}"), tr("{n} meetups of {{who}}"))
        else:
            why = in_words(account, wait.key, [reason])
            what = tr("{n} meetups").format(n=len(skipped))
        name = self._group.title_of if len(wait.key) > 2 else self._group.relationship_name
        first, last = skipped[0].usual_day, skipped[-1].usual_day
        when = tr("on {first}") if first == last else tr("from {first} to {last}")
        if first != last and monday_of(first) == monday_of(last):
            when, first = tr("in the week of {first}"), monday_of(first)
        text = tr("{why}, so {what} are skipped {when}.")
        if all(turn.skipped_on for turn in skipped):
            text = tr("you skipped {what} {when}.")
        elif len(skipped) == 1:
            text = tr("{why}, so {what} is skipped {when}.")
        return text.format(
            why=why,
            what=what.format(who=name(wait.key)),
            when=when.format(first=self._day(first), last=self._day(last)),
        )

    def _with_reason(self, what: str, delay: Delay) -> str:
        return tr("{what}: {why}.").format(what=what, why=because(self._account, delay))

    def _day(self, day: date) -> str:
        return self._date_text(day, _needs_year(day, self._account.today))

    def _what(self, delay: Delay) -> str:
        who, regular = self._group.relationship_name(delay.key), is_regular(self._account, delay)
        if isinstance(delay, ShortWeek):
            text = tr("{who} have {n} of their {wished} meetups in the week of {day}")
            if regular:
                text = tr("{who} regularly have {n} of their {wished} meetups a week")
            wished, week = self._account.courses[delay.key].per_week, self._day(delay.late_from)
            return text.format(who=who, n=delay.meetups, wished=wished, day=week)
        if delay.is_open:
            text = tr("{who} have no meetup in sight after {day}")
            return text.format(who=who, day=self._day(delay.since))
        text = tr("{who} wait {days}, until {day}")
        if regular:
            text = tr("{who} regularly wait {days}")
        elif delay.until == self._account.today:
            text = tr("{who} wait {days}, until today")
        return text.format(who=who, days=days_text(delay.days), day=self._day(delay.until))

    def _extent(self, lead: Delay) -> str:
        """What lasts or is graver, if that is still unsaid; or who else is late, and until when."""
        account, told = self._account, self._told_with(lead)
        if lasting := account.worst_lasting:
            is_the_cycle = not is_regular(account, lead) and self._is_mainly_the_cycle()
            if lead.key not in account.lasting or is_the_cycle:
                return self._lasting(lasting)
        elif (grave := account.worst_grave) and not account.is_ahead(grave):
            return self._later(grave)
        others, ending = len({each.key for each in account.near} - told), self._ending(lead)
        too = counted(
            others, tr("1 other relationship waits too"), tr("{n} other relationships wait too")
        )
        if others and ending:
            return tr("{one}, and {other}.").format(one=too, other=ending)
        text = too if others else ending
        return text and capitalised(text) + "."

    def _told_with(self, lead: Delay) -> set[RelationshipKey]:
        if _is_of_skips(lead):
            return {turn.key for turn in skipped_alike(self._account, lead)[0]}
        return {lead.key}

    def _is_mainly_the_cycle(self) -> bool:
        repeating = {each.key for each in self._account.delays if each.repeats}
        return 2 * len(repeating) > len(self._account.lasting)

    def _lasting(self, delay: Delay) -> str:
        if delay.repeats:
            return self.sentence(delay)
        text = tr("{who} are late again and again")
        if sum(each.key == delay.key for each in self._account.delays) == 1:
            text = tr("{who} are late for much of the year")
        elif isinstance(delay, Wait) and delay.skipped:
            text = tr("{who} skip meetups again and again")
        return self._with_reason(text.format(who=self._group.relationship_name(delay.key)), delay)

    def _ending(self, lead: Delay) -> str:
        account, delays = self._account, self._account.delays
        if _is_of_skips(lead) and any(each.repeats for each in delays if each.key == lead.key):
            return tr("such skips come back regularly")
        if is_regular(account, lead):
            return ""
        if any(each.repeats for each in delays):
            return tr("delays keep coming back")
        if account.lasting:
            is_again = len(delays) > len(account.delayed)
            return tr("delays keep coming back all year") * is_again
        last = max(each.until for each in account.near)
        if len(account.near) < len(delays):
            is_more = sum(each.key == lead.key for each in account.near) > 1
            text = tr("delays come back until {day}") * (is_more and last != lead.until)
            return text.format(day=self._day(last))
        if _is_of_skips(lead) and len(delays) == len(self._told_with(lead)):
            return tr("nothing else is skipped or late")
        after = tr("that") if last == lead.until else self._day(last)
        return tr("after {day} everyone is on time").format(day=after)

    def _most_missed(self) -> str:
        """A gathering that is on time may be so only by going ahead without someone."""
        group, first = self._group, self._account.first
        held = {
            key: self._account.timeline.meeting_dates(key, first, first + DAY * (DAYS_AHEAD - 1))
            for key in group.quorums
        }
        missed = Counter(
            (key, p) for key in held for day in held[key] for p in group.absent(key, day)
        )
        for (key, person), count in missed.most_common(1):
            text = tr("{name} misses {n} of {all} meetups of {who} in the next {weeks} weeks.")
            if len(held[key]) == 1:
                text = tr("{name} misses the one meetup of {who} in the next {weeks} weeks.")
            name, who = group.person[person].name, group.title_of(key)
            return text.format(name=name, n=count, all=len(held[key]), who=who, weeks=WEEKS_AHEAD)
        return ""

    def _absences(self) -> list[str]:
        first, *others = self._account.left_out
        text = tr("{reason}, so {who} are left out.").format(
            reason=(why_never(self._group, first) or "").rstrip("."),
            who=self._group.relationship_name(first),
        )
        more = tr("So is 1 more relationship."), tr("So are {n} more relationships.")
        return [text, counted(len(others), *more)] if others else [text]

    def _fastest(self) -> list[str]:
        plan = self._account.plan
        if plan.optimal:
            return [tr("Everyone meets as often as the days allow, and no plan can be fairer.")]
        percent = max(1, round(100 * (plan.peak_heat / plan.bound.heat - 1)))
        text = tr("The longest wait is at most {percent}% above the fairest possible.")
        return [text.format(percent=percent), not_found(self._account)]
