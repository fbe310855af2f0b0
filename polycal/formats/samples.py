"""The fictional sample groups that come with polycal."""

from dataclasses import replace

from polycal.formats.document import SUFFIX, load_document
from polycal.group.model.group import Group
from polycal.group.values.clock import seasons
from polycal.resources import RESOURCES

SAMPLES = ("polycule", "friends", "team")
_REMOTE_ZONES = (
    "America/New_York", "America/Los_Angeles", "America/Sao_Paulo", "Europe/London",
    "Europe/Athens", "Asia/Dubai", "Asia/Kolkata", "Asia/Singapore", "Pacific/Auckland",
)  # fmt: skip
# Far enough to notice, and near enough for working days to overlap.
_REMOTE_HOURS = 4


def load_sample(name: str, zone: str = "") -> Group:
    """Without a plan, in `zone` or this machine's, and with an id of its own for its events.

    Those who live in another zone stay a few hours away, wherever the group is put.
    """
    sample, blank = load_document(RESOURCES / "samples" / (name + SUFFIX)).group, Group()
    zone = zone or blank.options.timezone
    people = tuple(
        replace(person, timezone=_remote_from(zone)) if person.timezone else person
        for person in sample.people
    )
    return replace(
        sample, id=blank.id, people=people, options=replace(sample.options, timezone=zone)
    )


def _remote_from(home: str) -> str:
    def misfit(zone: str) -> float:
        hours = (abs(there - here).total_seconds() / 3600 for here, there in seasons((home, zone)))
        return max(1, *(abs(each - _REMOTE_HOURS) for each in hours))

    return min(_REMOTE_ZONES, key=misfit)
