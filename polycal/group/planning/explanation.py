"""Says in up to three sentences whether every wish is met, and if not, who waits and why."""

from collections.abc import Callable, Sequence
from datetime import date

from polycal.group.model.obstacles import why_never
from polycal.group.planning.inheriting import clash_in
from polycal.group.planning.verdict.account import Account
from polycal.group.planning.verdict.clauses import because, days_text
from polycal.group.planning.verdict.outlook import not_found, outlook
from polycal.group.planning.verdict.reasons import is_regular
from polycal.group.planning.verdict.waits import Delay, ShortWeek, Wait
from polycal.group.values.dates import DAY
from polycal.group.values.plan import Plan
from polycal.language import counted, tr
from polycal.scheduling.problem import Pace

# Writes a day, with its year if the flag is set.
DateText = Callable[[date, bool], str]
# A wait beyond the weeks ahead takes the lead only if it is so many times as bad.
_FAR_WORSE = 1.5
# A date in another year, and so many days off, needs its year.
_FAR_DAYS = 90


def plain_date(day: date, with_year: bool) -> str:
    return f"{day.day} {day:%b}" + f" {day.year}" * with_year


def _needs_year(day: date, today: date) -> bool:
    return day.year != today.year and abs((day - today).days) >= _FAR_DAYS


def cycle_text(plan: Plan) -> str:
    if plan.cycle % 7:
        return counted(plan.cycle, tr("Repeats every day"), tr("Repeats every {n} days"))
    return counted(plan.cycle // 7, tr("Repeats every week"), tr("Repeats every {n} weeks"))


def explain(account: Account, date_text: DateText = plain_date) -> str:
    return " ".join(filter(None, Explanation(account, date_text).sentences()))


def summary(account: Account, date_text: DateText = plain_date) -> str:
    """The plan in a line."""
    plan, everyone = account.plan, len(account.group.relationships)
    if not (plan.relationships and everyone):
        return ""
    parts = [cycle_text(plan)]
    if plan.cycle_start > account.first:
        day = date_text(plan.cycle_start, _needs_year(plan.cycle_start, account.today))
        parts = [tr("{repeats} from {date}").format(repeats=parts[0], date=day)]
    if account.has_clash:
        return " · ".join([*parts, tr("meetups clash")])
    is_best = account.is_peak_proven
    if account.group.options.pace is Pace.WISHED:
        is_best = is_best and bool(account.waits)
        text = tr("{n:,} of {all:,} relationships always on time")
        if account.all_met:
            text = tr("everyone always on time")
        elif account.on_time_until:
            is_best, text = False, tr("everyone on time for over a year")
        parts.append(text.format(n=account.on_time, all=everyone))
    return " · ".join(parts + [tr("best possible peak")] * is_best)


def _worst(account: Account, delays: Sequence[Delay]) -> Delay:
    """The one to tell of. Waits come before short weeks, and near ones before far ones."""
    near = [each for each in delays if each.repeats or account.is_within_a_year(each)]
    waits = [each for each in near if isinstance(each, Wait)]
    if not waits:
        return next((each for each in near if each.repeats), delays[0])
    witnesses = set(account.plan.bound.relationships)

    def weight(wait: Wait) -> tuple[float, bool]:
        is_soon = wait.repeats or account.is_ahead(wait)
        return wait.severity * (_FAR_WORSE if is_soon else 1), wait.key in witnesses

    return max(waits, key=weight)


class Explanation:
    def __init__(self, account: Account, date_text: DateText = plain_date) -> None:
        self._account, self._group, self._date_text = account, account.group, date_text

    def sentences(self) -> Sequence[str]:
        account, is_wished = self._account, self._group.options.pace is Pace.WISHED
        if not self._group.relationships:
            return [tr("There is nothing to plan until two people have a relationship.")]
        lead = _worst(account, account.delays) if account.delays else None
        if clash := clash_in(self._group, account.today, self._day):
            return [clash, tr("The dates stay as they are until you re-plan.")]
        if account.left_out:
            others_met = tr("Every other wish is met.") * bool(account.on_time and is_wished)
            return [*self._absences(), self.sentence(lead) if lead else others_met]
        if account.on_time_until:
            clear = tr("Nobody is late before {day}.").format(day=self._day(account.on_time_until))
            return [clear, tr("The weeks from then on are planned as they come nearer.")]
        if lead and not (account.lasting or account.is_within_a_year(lead)):
            clear = tr("Nobody is late before {day}.").format(day=self._day(lead.late_from))
            then = tr("Then {sentence}").format(sentence=self.sentence(lead))
            return [clear, then, outlook(account, lead)]
        if lead:
            return [self.sentence(lead), outlook(account, lead), self._extent(lead)]
        if is_wished:
            return [tr("Every wish is met: everyone meets as often as they asked.")]
        return self._fastest()

    def sentence(self, delay: Delay) -> str:
        """Who, how long, when and why."""
        return self._with_reason(self._what(delay), delay)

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
        """What lasts, if the first sentence has not said; or who else is late, and until when."""
        account = self._account
        if account.lasting and lead.key not in account.lasting:
            return self._lasting([each for each in account.delays if each.key in account.lasting])
        if not is_regular(account, lead) and self._is_mainly_the_cycle():
            return self._lasting(account.delays)
        others, ending = len(account.delayed) - 1, self._ending(lead)
        too = counted(
            others, tr("1 other relationship waits too"), tr("{n} other relationships wait too")
        )
        if others and ending:
            return tr("{one}, and {other}.").format(one=too, other=ending)
        text = too if others else ending
        return text and text[0].upper() + text[1:] + "."

    def _is_mainly_the_cycle(self) -> bool:
        repeating = {each.key for each in self._account.delays if each.repeats}
        return 2 * len(repeating) > len(self._account.lasting)

    def _lasting(self, delays: list[Delay]) -> str:
        account = self._account
        delay = _worst(account, [each for each in delays if each.repeats] or delays)
        if delay.repeats:
            return self.sentence(delay)
        text = tr("{who} are late again and again")
        if sum(each.key == delay.key for each in delays) == 1:
            text = tr("{who} are late for much of the year")
        return self._with_reason(text.format(who=self._group.relationship_name(delay.key)), delay)

    def _ending(self, lead: Delay) -> str:
        account, delays = self._account, self._account.delays
        if is_regular(account, lead):
            return ""
        if any(each.repeats for each in delays):
            return tr("delays keep coming back")
        if account.lasting:
            last = max(each.until for each in delays)
            if len(delays) == len(account.delayed):
                return ""
            if (last - account.first).days >= _FAR_DAYS:
                return tr("delays keep coming back all year")
            return tr("delays keep coming back until {day}").format(day=self._day(last))
        near = [each for each in delays if account.is_within_a_year(each)]
        last = max(each.until for each in near)
        after = tr("that") if last == lead.until else self._day(last)
        if len(near) == len(delays):
            return tr("after {day} everyone is on time").format(day=after)
        if (again := delays[len(near)].late_from) <= last + DAY:
            return tr("more delays follow")
        text = tr("after {day} nobody is late until {again}")
        return text.format(day=after, again=self._day(again))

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
