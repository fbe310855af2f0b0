"""Where an import's doubts go: the command line stops at them, and the window shows them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar

from polycal.errors import PolycalError
from polycal.language import tr

T = TypeVar("T")

_MOST_WARNINGS = 20
_MOST_CELLS_NAMED = 3


class Refusal(PolycalError):
    """The import cannot go on. The message already names the file."""

    # The cause alone, for a window that shows the file.
    problem = ""
    # What a script's author can do about it.
    fix = ""


@dataclass(frozen=True)
class Question:
    text: str
    choices: tuple[str, ...]
    # The position of the choice in force, or None while nobody has chosen.
    answer: int | None


@dataclass(frozen=True)
class Skipped:
    row: int
    title: str
    reason: str


@dataclass
class Doubts:
    """One pass over one file. After each answer, the window reads the file again."""

    source: str
    # By the text of the question. None where there is nobody to ask.
    answers: Mapping[str, int] | None = None
    counts_cards: bool = False
    questions: list[Question] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    # By column: the rows whose cell in it was passed over.
    _passed_over: dict[str, list[int]] = field(default_factory=dict)

    @property
    def can_ask(self) -> bool:
        return self.answers is not None

    def place(self, row: int) -> str:
        return (tr("card {n}") if self.counts_cards else tr("row {n}")).format(n=row)

    def _located(self, message: object, row: int = 0) -> str:
        where = f"{self.source}, {self.place(row)}" if row else self.source
        # Messages quote the file, which must not be able to send codes to a terminal.
        return f"{where}: " + "".join(each if each >= " " else " " for each in str(message))

    def refusal(self, message: object, row: int = 0, fix: str = "") -> Refusal:
        """`fix` tells a script's author what to do, and is left out in the window."""
        text = f"{message} {fix}" if fix and not self.can_ask else message
        refusal = Refusal(self._located(text, row))
        refusal.problem, refusal.fix = str(message), fix
        return refusal

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)

    def skip(self, row: int, title: str, reason: str) -> None:
        """Leave out a row whose loss does no harm."""
        self.skipped.append(Skipped(row, title, reason))

    def pass_over(self, row: int, column: str, reason: str) -> None:
        """Leave one cell unread, and keep the rest of its row."""
        rows = self._passed_over.setdefault(column, [])
        if row in rows[: _MOST_CELLS_NAMED + 1]:
            return
        rows.append(row)
        if len(rows) <= _MOST_CELLS_NAMED:
            note = tr("Row {n} of “{column}” is not read. {why}")
            self.notes.append(note.format(n=row, column=column[:40], why=reason))
        elif len(rows) == _MOST_CELLS_NAMED + 1:
            note = tr("More cells of “{column}” are not read, from row {n} on.")
            self.notes.append(note.format(n=row, column=column[:40]))

    @contextmanager
    def row(self, row: int, title: str) -> Iterator[None]:
        """A fault within stops a script. In the window it costs only this row, visibly."""
        try:
            yield
        except Refusal:
            raise
        except PolycalError as error:
            if self.answers is None:
                raise self.refusal(error, row) from None
            self.skip(row, title, str(error))

    def ask(self, row: int, doubt: str, fix: str, choices: Sequence[tuple[str, T]]) -> T:
        """The chosen value. Until there is one, the first stands in for the preview."""
        if self.answers is None:
            raise self.refusal(doubt, row, fix)
        return self._offer(doubt, choices, None)

    def assume(self, assumption: str, choices: Sequence[tuple[str, T]], fix: str = "") -> T:
        """Take the first choice, which is much the likeliest, and say so."""
        if self.answers is None:
            self.note(f"{assumption} {choices[0][0]}" + (f". {fix}" if fix else ""))
            return choices[0][1]
        return self._offer(assumption, choices, 0)

    def _offer(self, text: str, choices: Sequence[tuple[str, T]], default: int | None) -> T:
        answer = (self.answers or {}).get(text, default)
        if answer is not None and answer >= len(choices):
            answer = default
        if all(question.text != text for question in self.questions):
            self.questions.append(Question(text, tuple(label for label, _ in choices), answer))
        return choices[answer or 0][1]

    @property
    def warnings(self) -> tuple[str, ...]:
        lines = [self._located(note) for note in self.notes]
        for each in self.skipped[:_MOST_WARNINGS]:
            lines.append(self._located(tr("Skipped. {why}").format(why=each.reason), each.row))
        if (more := len(self.skipped) - _MOST_WARNINGS) > 0:
            lines.append(self._located(tr("{n} more were skipped.").format(n=more)))
        return tuple(lines)
