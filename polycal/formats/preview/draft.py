"""An import under way: the user's choices so far, and what they lead to."""

from dataclasses import dataclass, replace
from datetime import date

from polycal.formats.contents import Contents, Subject
from polycal.formats.doubts import Doubts, Refusal
from polycal.formats.importing import for_group
from polycal.formats.preview import memory
from polycal.formats.preview.effects import Preview, make_preview
from polycal.formats.source import Source
from polycal.formats.tables.reading import Choices, Column
from polycal.formats.tables.sources import companion_sheet
from polycal.formats.tables.table import Table
from polycal.group.model.group import Group
from polycal.group.values.people import name_key
from polycal.language import tr

# Stands in the preview for whom everyone meets, until that is typed.
_SOMEONE = "…"


@dataclass(frozen=True)
class Attempt:
    # None for contact cards.
    table: Table | None
    doubts: Doubts
    preview: Preview
    # Why it cannot be imported as it stands.
    problem: str = ""
    # A workbook's sheet of people beside this one of relationships, or the other way round.
    companion: str = ""


class Draft:
    def __init__(self, source: Source, group: Group, today: date, is_last: bool = False) -> None:
        self.source, self.group, self._today = source, group, today
        self._is_last = is_last
        # The sheet to go on to once this one is imported.
        self.next_sheet = ""
        self.answers: dict[str, int] = {}
        self.partner = ""
        self.replace_all = False
        self._choices = for_group(Choices(remembered=memory.recall()), group)
        # In the order made.
        self._picks: dict[int, Column] = {}

    @property
    def is_changed(self) -> bool:
        return bool(self._picks) or self._choices.header_row is not None

    def choose_sheet(self, name: str) -> None:
        self._choices = replace(self._choices, sheets=(name,))
        self.choose_header(None)

    def choose_header(self, number: int | None) -> None:
        self._choices, self._picks = replace(self._choices, header_row=number), {}

    def pick(self, table: Table, position: int, column: Column) -> None:
        reading = table.reading
        self._choices = replace(
            self._choices, sheets=(reading.grid.name,), header_row=reading.header_row
        )
        self._picks.pop(position, None)
        self._picks[position] = column

    def start_over(self, table: Table) -> None:
        others = {k: each for k, each in self._choices.remembered.items() if k != table.reading.key}
        self._choices, self.answers = replace(self._choices, remembered=others), {}
        self.choose_header(None)

    def attempt(self) -> Attempt:
        """Raises only if there is no table whose reading could be changed."""
        doubts = Doubts(self.source.name, dict(self.answers))
        table = self.source.table(
            replace(self._choices, picks=self._standing_picks()), self._today, doubts
        )
        if table and (people := self._people_beside(table)):
            table = replace(
                table, choices=replace(table.choices, known=table.choices.known | people)
            )
        if table and table.needs_partner:
            table = replace(table, choices=replace(table.choices, partner=self.partner or _SOMEONE))
        try:
            contents = self.source.contents(table, doubts)
            preview = make_preview(self.group, contents, doubts, self.replace_all)
            problem = self._unanswered(table, doubts)
            return Attempt(table, doubts, preview, problem, self._companion(table))
        except Refusal as refusal:
            if table is None:
                raise
            nothing = Preview(Contents(Subject.PEOPLE, []), self.group, [], "")
            return Attempt(table, doubts, nothing, refusal.problem)

    def _people_beside(self, table: Table) -> set[str]:
        """The cells of a workbook's sheet of people, which is imported only after this one."""
        sheet = None if table.lists_people else companion_sheet(self.source.sheets, table.reading)
        return {name_key(cell) for row in sheet.rows for cell in row.filled[:5]} if sheet else set()

    def _unanswered(self, table: Table | None, doubts: Doubts) -> str:
        if table and table.needs_partner and not self.partner:
            return tr("Please say whom they all meet.")
        if any(question.answer is None for question in doubts.questions):
            return tr("Some of this can be read in more than one way. Please choose.")
        return ""

    def _companion(self, table: Table | None) -> str:
        if self._is_last or table is None:
            return ""
        sheet = companion_sheet(self.source.sheets, table.reading)
        return sheet.name if sheet else ""

    def _standing_picks(self) -> dict[int, Column]:
        """A pick unseats an earlier one like it, but only for as long as it stands itself.

        The arrow keys pass through many meanings on the way to one.
        """
        picks = list(self._picks.items())
        return {
            position: Column()
            if any(column.says_the_same_as(later) for _, later in picks[n + 1 :])
            else column
            for n, (position, column) in enumerate(picks)
        }

    def remember(self, table: Table) -> None:
        reading = table.reading
        if not reading.header_row:
            return
        if self.is_changed or (table.settled and self.answers):
            memory.remember(reading.key, table.columns)
        elif not reading.is_remembered and reading.key in memory.recall():
            memory.remember(reading.key, None)
