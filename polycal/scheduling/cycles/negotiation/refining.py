"""Local search on a negotiation without conflicts.

One relationship takes the days that it would like, and those whom it displaces are rerouted in an
ejection chain. The whole chain is undone if it does not settle or does not pay.
"""

from collections.abc import Sequence
from math import fsum

from polycal.scheduling.budget import Steps
from polycal.scheduling.cycles.negotiation.congestion import CONFLICT
from polycal.scheduling.cycles.negotiation.costs import Booking
from polycal.scheduling.cycles.negotiation.rerouting import PathFinder
from polycal.scheduling.tuning.cycles import NEGOTIATION

# The relationships that may start a move; None stands for all.
Movers = Sequence[int] | None


def tidy(negotiation: PathFinder, movers: Movers = None) -> Steps[None]:
    """Let each relationship take better days that are free."""
    negotiation.congestion.fade_history(0)
    costs = negotiation.costs
    for relationship in dict.fromkeys(_late(negotiation, movers) + _untidy(negotiation, movers)):
        while negotiation.budget.left:
            aim, gap = costs.aims[relationship], negotiation.bookings[relationship].gap
            gaps = sorted({aim, (aim + gap) // 2, max(aim, gap - 1), gap})
            negotiation.undo_log = {}
            negotiation.reroute(relationship, gaps, costs.lateness_price, NEGOTIATION.polite_weight)
            yield
            gain = _gain(negotiation)
            if gain < 0 or negotiation.congestion.conflicts():
                negotiation.restore(negotiation.undo_log)
                break
            if gain == 0 or gap == aim:
                break


def reduce_lateness(
    negotiation: PathFinder, patience: float, enough: float = 0, movers: Movers = None
) -> Steps[None]:
    """Push in late relationships until `enough` lateness or `patience` rounds without gain.

    Small setbacks are accepted, as in threshold accepting, and the best state seen is restored.
    """
    negotiation.congestion.fade_history(0)
    budget, bookings, costs = negotiation.budget, negotiation.bookings, negotiation.costs
    allowance, idle, behind = budget.left, 0.0, 0.0
    urgency = NEGOTIATION.pushed_urgency * CONFLICT
    since_best: dict[int, Booking] = {}
    while budget.left and idle < patience and (late := _late(negotiation, movers)):
        if behind <= 0 and fsum(booking.lateness for booking in bookings) <= enough + 1e-9:
            break
        can_recover = budget.left > NEGOTIATION.work_to_recover * len(late)
        setback = NEGOTIATION.most_setback * budget.left / allowance * can_recover
        idle += 1
        for relationship in late:
            aim, gap = costs.aims[relationship], bookings[relationship].gap
            if gap == aim or not budget.left:
                continue
            shorter = (aim, gap - 1, aim + int(negotiation.chance() * (gap - aim)))
            target = shorter[int(negotiation.chance() * len(shorter))]
            allowed = setback * costs.lateness_price * negotiation.chance()
            behind -= yield from _push(negotiation, relationship, target, allowed, urgency)
            since_best = negotiation.undo_log | since_best
            if behind <= 0:
                idle = 0 if behind < -CONFLICT else idle
                behind, since_best = 0, {}
    negotiation.restore(since_best)


def reduce_penalties(negotiation: PathFinder, patience: int, movers: Movers = None) -> Steps[None]:
    """Push in the untidy relationships until `patience` rounds in a row gain next to nothing."""
    negotiation.congestion.fade_history(0)
    idle, urgency = 0, negotiation.costs.lateness_price
    while idle < patience and negotiation.budget.left and (untidy := _untidy(negotiation, movers)):
        gain = 0.0
        for relationship in untidy[: NEGOTIATION.extra_pushes + len(untidy) // 2]:
            if negotiation.budget.left:
                gap = negotiation.bookings[relationship].gap
                gain += yield from _push(negotiation, relationship, gap, 0, urgency)
        idle = 0 if gain > NEGOTIATION.least_gain * CONFLICT else idle + 1


def _push(
    negotiation: PathFinder, relationship: int, gap: int, setback: float, urgency: float
) -> Steps[float]:
    """Run one ejection chain and return its gain. A loss beyond `setback` is undone."""
    negotiation.undo_log = {}
    negotiation.reroute(relationship, [gap], urgency, NEGOTIATION.pushy_weight, insist=True)
    settled = yield from negotiation.settle(NEGOTIATION.turns_after_push, urgency, relationship)
    gain = _gain(negotiation)
    if not settled or gain < -setback:
        negotiation.restore(negotiation.undo_log)
        negotiation.undo_log, gain = {}, 0
    negotiation.budget.spend(negotiation.congestion.fade_history(NEGOTIATION.history_kept))
    yield
    return gain


def _gain(negotiation: PathFinder) -> float:
    def cost(booking: Booking) -> int:
        return round(booking.penalty + negotiation.costs.lateness_price * booking.lateness)

    now = negotiation.bookings
    return sum(cost(before) - cost(now[each]) for each, before in negotiation.undo_log.items())


def _late(negotiation: PathFinder, movers: Movers) -> list[int]:
    """Those who wait longer than they aim to, the latest first."""
    bookings, aims = negotiation.bookings, negotiation.costs.aims
    movers = negotiation.demand.relationships if movers is None else movers
    negotiation.budget.spend(2 + len(movers) / 4)
    late = [each for each in movers if bookings[each].gap > aims[each]]
    return sorted(late, key=lambda each: -bookings[each].lateness)


def _untidy(negotiation: PathFinder, movers: Movers) -> list[int]:
    """Those with a needless penalty, the highest first."""
    needless, bookings = negotiation.costs.needless_penalty, negotiation.bookings
    movers = negotiation.demand.relationships if movers is None else movers
    negotiation.budget.spend(2 * len(movers))
    ranked = sorted(((needless(each, bookings[each]), each) for each in movers), reverse=True)
    return [relationship for amount, relationship in ranked if amount > 0]
