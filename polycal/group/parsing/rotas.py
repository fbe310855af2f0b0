"""Reads rotas."""

import re

from polycal.errors import PolycalError
from polycal.group.parsing.dates import parse_date
from polycal.group.values.rota import Rota, Run
from polycal.language import tr

_RUN = r"(\d{1,4}) ?(days?|weeks?)? ?(busy|free|on|off)\b[ ,;/-]*(?:(?:and|then) )?"
_ROTA = re.compile(
    rf"(?P<runs>(?:{_RUN})+)\(?(?:from|since|start(?:s|ing)?|beginning)(?: on| from|:)? "
    r"(?P<start>[^()]+)\)?"
)


def parse_rota(text: str) -> Rota:
    """Such as "4 busy 4 free from 2027-01-04" or "1 week off, 1 week on from 2027-01-04"."""
    match = _ROTA.fullmatch(" ".join(text[:2000].casefold().split()))
    if not match:
        raise PolycalError(
            tr("“{text}” is not a rota. Write it like “4 busy 4 free from 2027-01-04”.").format(
                text=text[:60]
            )
        )
    return Rota(parse_runs(match["runs"]), parse_date(match["start"]))


def parse_runs(text: str) -> tuple[Run, ...]:
    """A rota without its first day, such as "4 on, 4 off"."""
    plain = " ".join(text[:2000].casefold().split())
    if not re.fullmatch(f"(?:{_RUN})+", plain):
        raise PolycalError(
            tr("“{text}” is not a rota. Write it like “4 on, 4 off”.").format(text=text[:60])
        )
    return tuple(
        Run(int(count) * (7 if unit.startswith("week") else 1), state in ("busy", "on"))
        for count, unit, state in re.findall(_RUN, plain)
    )
