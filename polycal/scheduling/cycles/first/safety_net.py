"""The safety net: under 2k·G* for meetups of up to k people, where no weekly rule applies.

Gaps are rounded down to powers of two and placed shortest first. Each then divides all later ones,
so a free offset stays free round the whole cycle, and counting shows that there is one. The proof
is in docs/planning.md.
"""

from fractions import Fraction
from functools import cache

from polycal.scheduling.cycles.cycle import Cycle, Days
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.tuning.cycles import FIRST_CYCLE


def guaranteed_heat(demand: Demand) -> Fraction:
    """Just under 2k·G*, so 4G* for pairs; or at the wished pace 100%, if that is more."""
    size = max(map(len, demand.takes))
    return max(demand.floor, demand.g_star, 2 * size * (demand.g_star - min(demand.rates)))


def safety_net(demand: Demand) -> Cycle:
    """A cycle that peaks at the guaranteed heat or lower."""
    low = max(
        demand.floor,
        max(demand.rates),
        demand.g_star / max(map(demand.daily_room, demand.resources)),
    )
    high = guaranteed_heat(demand)
    # To keep the cycle short, slow relationships meet more often, as far as there is room.
    longest = _power_of_two(demand.longest_cycle)
    while (best := _pack(demand, high, longest)) is None:
        longest *= 2
    for attempt in range(FIRST_CYCLE.safety_net_bisections):
        heat = (low + high) / 2 if attempt else low
        if packed := _pack(demand, heat, longest):
            best, high = packed, heat
        else:
            low = heat
        if low == high:
            break
    length = max(gap for _, gap in best)

    @cache
    def days(offset: int, gap: int) -> Days:
        return tuple(range(offset, length, gap))

    return Cycle(length, tuple(days(*rhythm) for rhythm in best))


def _power_of_two(gap: int) -> int:
    return 1 << gap.bit_length() - 1


def _pack(demand: Demand, heat: Fraction, longest: int) -> list[tuple[int, int]] | None:
    """Each relationship's (offset, gap): by increasing gap, the first offset that is free."""
    gaps = [min(longest, _power_of_two(gap)) for gap in demand.gaps_at(heat)]
    every = {gap: ((1 << longest) - 1) // ((1 << gap) - 1) for gap in set(gaps)}
    # The days with at least 1, 2, … meetups. Masks book a whole rhythm at once, unlike a ledger.
    layers = [[0] * demand.daily_room(resource) for resource in demand.resources]
    rhythms = [(0, 0)] * len(gaps)
    for relationship in sorted(demand.relationships, key=gaps.__getitem__):
        taken = 0
        for resource in demand.takes[relationship]:
            taken |= layers[resource][-1]
        offset = (~taken & taken + 1).bit_length() - 1
        if offset >= gaps[relationship]:
            return None
        days = every[gaps[relationship]] << offset
        for resource in demand.takes[relationship]:
            _stack(layers[resource], days)
        rhythms[relationship] = offset, gaps[relationship]
    return rhythms


def _stack(layers: list[int], days: int) -> None:
    """Add each of the days to the lowest layer that lacks it."""
    for height, layer in enumerate(layers):
        layers[height] |= days
        days &= layer
