"""The public Python API: build a group, plan it, export it. Import it from `polycal`."""

import logging
import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, time
from fractions import Fraction
from pathlib import Path
from typing import Self

from polycal.api.calendars import Calendars
from polycal.api.plan import Meetup as Meetup
from polycal.api.plan import Plan as Plan
from polycal.errors import PolycalError
from polycal.formats.document.copies import copy_notice, open_group
from polycal.formats.saving import save_group
from polycal.group.edits import membership
from polycal.group.edits.meetup_edits import move_meetup, skip_meetup
from polycal.group.edits.one_offs import put_one_off
from polycal.group.fields import GROUP, OPTIONS, PERSON, RELATIONSHIP, forms
from polycal.group.fields.field import argument, attributes
from polycal.group.model import group as model
from polycal.group.model.timeline import Timeline
from polycal.group.parsing.intervals import parse_interval, parse_rate
from polycal.group.parsing.places import region_remark, zone_remark
from polycal.group.parsing.stays import parse_stay
from polycal.group.planning.framing import check_plan
from polycal.group.planning.rewinding import ahead_notice, rewind
from polycal.group.planning.steps import (
    Request,
    adopt,
    best_plan,
    usual_approach,
    with_current_plan,
)
from polycal.group.values.clock import today_in
from polycal.group.values.dates import WEEKDAY_CODES, DateRange
from polycal.group.values.keys import number_of
from polycal.group.values.meetups import OneOff
from polycal.group.values.options import Options
from polycal.group.values.people import Relationship, RelationshipKey, relationship_key
from polycal.scheduling.problem import Effort
from polycal.sync.link_store import forget_unused


class Group(Calendars):
    """People and how often they want to meet. Bad input raises PolycalError."""

    def __init__(
        self,
        name: str = "",
        *,
        pace: str = "wished",
        timezone: str | None = None,
        time: time | str | None = None,
        minutes: int | None = None,
        public_holidays: str | None = None,
        starts_on: date | None = None,
        steady: bool = False,
    ) -> None:
        """`time` and `minutes` are the usual start and length of a meetup."""
        options = attributes(
            OPTIONS, pace=pace, timezone=timezone or None, time=time, minutes=minutes, steady=steady
        )
        self._group = model.Group(
            options=Options(**options),
            **attributes(GROUP, name=name, public_holidays=public_holidays, starts_on=starts_on),
        )
        self._digests: dict[Path, str] = {}
        # The file that it was last read from or saved to.
        self._file: Path | None = None
        self._is_edited = False
        self._tell_how_read(timezone, self._group.public_holidays)

    @classmethod
    def open(cls, path: str | os.PathLike[str]) -> Self:
        """Read a .polycal document."""
        document, group = open_group(Path(path)), cls()
        group._group, group._file = document.group, Path(path).resolve()
        group._digests[group._file] = document.digest
        _tell(*document.notices, copy_notice(document.group))
        return group

    def add_person(
        self,
        name: str,
        *,
        days: Iterable[str] = WEEKDAY_CODES,
        max_per_week: int | None = None,
        max_per_day: int = 1,
        free_hours: str | None = None,
        timezone: str | None = None,
        if_need_be: Iterable[str] = (),
        rota: str | None = None,
        public_holidays: str | None = None,
    ) -> None:
        """`days` and `if_need_be` are weekdays, such as `["Mon", "Sat"]` or `"Mon Sat"`."""
        (person,) = membership.new_people(self._group, [name])
        details = attributes(
            PERSON,
            days=days,
            max_per_week=max_per_week,
            max_per_day=max_per_day,
            free_hours=free_hours,
            timezone=timezone,
            if_need_be=if_need_be,
            rota=rota,
            public_holidays=public_holidays,
        )
        self._edit(membership.put_people(self._group, [replace(person, **details)]))
        self._tell_how_read(timezone, details.get("public_holidays", ""))

    def add_relationship(
        self,
        person_a: str,
        person_b: str,
        *others: str,
        every: int | str | None = None,
        growth_rate: float | Fraction | str | None = None,
        last_met: date | None = None,
        title: str = "",
        time: time | str | None = None,
        between: str | None = None,
        minutes: int | None = None,
        days: Iterable[str] = WEEKDAY_CODES,
        place: str = "",
        steady: bool | None = None,
        shares: str | Iterable[str] = (),
        at_least: int | None = None,
        needs: str | Iterable[str] = (),
    ) -> None:
        """Give `every` (days, or words such as "2 weeks") or `growth_rate`. Adds new names.

        The same people may have several, each with a `title` of its own.
        """
        if (every is None) == (growth_rate is None):
            raise PolycalError("Give either every or growth_rate.")
        group, people = self._with_people(person_a, person_b, *others)
        rhythm = parse_rate(str(growth_rate)) if every is None else parse_interval(str(every))
        if isinstance(time, str) and (stay := parse_stay(time)):
            if minutes is not None or days is not WEEKDAY_CODES:
                raise PolycalError("time: A stay gives its own day and length. Leave those out.")
            days, time, minutes = [WEEKDAY_CODES[stay.weekday]], stay.start, stay.minutes
        details = attributes(
            RELATIONSHIP,
            last_met=last_met,
            title=title,
            time=time,
            between=between,
            minutes=minutes,
            days=days,
            place=place,
            steady=steady,
            shares=shares,
            at_least=at_least,
        )
        details["needs"] = membership.needed(group, people, needs)
        self._edit(membership.add_relationships(group, [Relationship(people, rhythm, **details)]))

    def add_one_off(
        self,
        *people: str,
        on: date,
        title: str = "",
        time: time | str | None = None,
        minutes: int | None = None,
        place: str | None = None,
        counts_for: str | None = None,
        today: date | None = None,
    ) -> None:
        """A single meetup, for which others make way. Adds new names.

        `counts_for` is the title of one of several relationships of these people.
        """
        group, ids = self._with_people(*people)
        day, title = argument("on", forms.DATE, on), RELATIONSHIP["title"].read(title)
        key = group.key_for(ids, title)
        if counts_for is not None:
            if not (chosen := group.titled(ids, argument("counts_for", forms.TEXT, counts_for))):
                names = group.names_of(key)
                raise PolycalError(f"{names} have no relationship called “{counts_for}”.")
            key = chosen.key
        own = attributes(RELATIONSHIP, time=time, minutes=minutes, place=place)
        setting = replace(group.usual_setting(key), **own)
        one_off = OneOff(ids, day, setting, title, number=number_of(key))
        self._edit(put_one_off(group, one_off, self._today(today)))

    def move(
        self, meetup: Meetup, to: date, *, time: time | str | None = None, today: date | None = None
    ) -> None:
        """Move one of the plan's meetups, and pin it there. Others make way where they can."""
        today, target = self._today(today), argument("to", forms.DATE, to)
        start = None if time is None else RELATIONSHIP["time"].read(time)
        key = self._key_of(meetup, today)
        self._edit(move_meetup(self._group, key, meetup.date, target, today, start))

    def skip(self, meetup: Meetup, *, today: date | None = None) -> None:
        """Leave out one of the plan's meetups. Its people next meet at the one after it."""
        today = self._today(today)
        key = self._key_of(meetup, today)
        self._edit(skip_meetup(self._group, key, meetup.date, today))

    def add_time_away(self, person: str, first: date, last: date) -> None:
        """Both days are included."""
        days = DateRange(argument("first", forms.DATE, first), argument("last", forms.DATE, last))
        self._edit(membership.add_time_away(self._group, self._group.named(person).id, days))

    def import_table(
        self,
        path: str | os.PathLike[str],
        *,
        people: bool = False,
        sheet: str | None = None,
        columns: Mapping[str, str] | None = None,
        header_row: int | None = None,
        fill_down: bool = False,
        with_person: str = "",
        every: int | str = "",
        today: date | None = None,
    ) -> None:
        """Add the relationships, or else the `people`, of a CSV file or a workbook."""
        from polycal.formats.importing import import_files
        from polycal.formats.tables.options import parse_column
        from polycal.formats.tables.reading import Choices

        choices = Choices(
            sheets=[sheet] if sheet else [],
            header_row=header_row and argument("header_row", forms.COUNT, header_row),
            columns=[(heading, parse_column(text)) for heading, text in (columns or {}).items()],
            partner=argument("with_person", forms.TEXT, with_person),
            every=str(every),
            fill_down=fill_down,
        )
        pairs, persons = (None, Path(path)) if people else (Path(path), None)
        imported = import_files(self._group, pairs, persons, self._today(today), choices)
        for warning in imported.warnings:
            warnings.warn(warning, stacklevel=2)
        self._edit(imported.group)

    def plan(self, *, today: date | None = None, effort: str = "quick") -> Plan:
        """The current plan, made or repaired first if the group has changed."""
        today = self._today(today)
        self._bring_up_to_date(today, argument("effort", forms.choice(Effort), effort))
        return Plan(self._group, today)

    def _bring_up_to_date(self, today: date, how_hard: Effort = Effort.QUICK) -> None:
        group = self._group
        if notice := ahead_notice(group, today):
            _tell(f"The plan is ahead of today, {today}. {notice} See Group.rewind.")
        if not group.plan_is_current or how_hard is Effort.THOROUGH:
            approach = usual_approach(group, today)
            self._group = adopt(group, best_plan(Request(group, today, approach, how_hard)))
        check_plan(self._group)

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        today: date | None = None,
        replace_original: bool = False,
    ) -> None:
        """Write a .polycal document, refusing if something else changed it since `open`.

        Under another name it is a copy, which calendars follow only with `replace_original`.
        With unsaved edits this group goes on as that copy. Without, the copy is just a backup.
        """
        today, file = self._today(today), Path(path).resolve()
        self._bring_up_to_date(today)
        saved = save_group(
            self._group,
            file,
            today,
            self._digests.get(file),
            source=self._file,
            replace_original=replace_original,
        )
        self._digests[file] = saved.digest
        forget_unused(saved.group)
        _tell(*saved.notes)
        if file != self._file:
            _tell(copy_notice(saved.group))
        if self._is_edited or file == self._file or not self._is_original_of(saved.group):
            self._group, self._file, self._is_edited = saved.group, file, False
        if saved.warning:
            warnings.warn(saved.warning, stacklevel=2)

    def rewind(self, *, today: date | None = None) -> None:
        """Put the meetups from today on back into the plan, after a wrong date made them past."""
        today = self._today(today)
        if (rewound := rewind(self._group, today)) is not self._group:
            self._edit(with_current_plan(rewound, today))

    def _tell_how_read(self, typed_zone: str | None, region: str) -> None:
        _tell(
            typed_zone and zone_remark(typed_zone),
            region and region_remark(region, self._today(None).year),
        )

    def _edit(self, edited: model.Group) -> None:
        self._group, self._is_edited = edited, True

    def _is_original_of(self, copy: model.Group) -> bool:
        return copy.original is not None and copy.original.id == self._group.id

    def _today(self, given: date | None) -> date:
        return given or today_in(self._group.options.timezone)

    def _with_people(self, *names: str) -> tuple[model.Group, tuple[str, ...]]:
        group = membership.with_names(self._group, [PERSON["name"].read(name) for name in names])
        return group, tuple(group.named(name).id for name in names)

    def _key_of(self, meetup: Meetup, today: date) -> RelationshipKey:
        if not isinstance(meetup, Meetup):
            raise PolycalError("meetup: It should be one of those from Plan.meetups.")
        names = (*meetup.people, *meetup.absent)
        people = relationship_key(*(self._group.named(name).id for name in names))
        self._bring_up_to_date(today)
        if meetup.date < today:
            raise PolycalError(f"That meetup is in the past: {meetup.date} is before {today}.")
        timeline, who = Timeline(self._group), self._group.names_of(people)
        keys = [key for key in timeline.planned_keys(meetup.date) if tuple(key) == people]
        # One from a plan knows its title, and must not stand for another that has taken its day.
        if meetup.start and len(self._group.relationships_between(people)) > 1:
            keys = [key for key in keys if timeline.title(key, meetup.date) == meetup.title]
            who += f" ({meetup.title})" if meetup.title else ""
        if not keys:
            raise PolycalError(f"{who} have no planned meetup on {meetup.date}.")
        if len(keys) > 1:
            raise PolycalError(
                f"{who} have {len(keys)} meetups on {meetup.date}. Give one from Plan.meetups."
            )
        return keys[0]


def _tell(*notices: str | None) -> None:
    """Logged, since a program that turns warnings into errors must not fail for news."""
    for notice in filter(None, notices):
        logging.getLogger("polycal").warning("%s", notice)
