"""What was read from a file, what is wrong with it, and what must be asked."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from assessment.tables.kinds import Kind
from engine.errors import InputError, Problem, quoted


def letter(index: int) -> str:
    """A column's name in a spreadsheet: A for 0, AA for 26."""
    return (letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


@dataclass(frozen=True)
class Choices:
    """What the user has settled."""

    #: By the key of a question. `sheet`, `header_row` and `encoding` may be given without being asked.
    answers: Mapping[str, str] = field(default_factory=dict)
    #: By the key of a column: its heading or letter in the file, or "" to leave it unread.
    columns: Mapping[str, str] = field(default_factory=dict)
    #: In m, of the members that a model has already, for positions that are shares of a length.
    lengths: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Question:
    key: str
    text: str
    #: Each answer, with what it means. There are none if the answer is typed.
    options: dict[str, str]
    answer: str = ""


@dataclass(frozen=True, slots=True)
class Issue:
    """A problem keeps its row from being used; a warning does not. With no row, it is the file's."""

    row: int | None
    column: str
    message: str
    warning: bool = False
    #: Other rows that have a warning like this one, as ranges, and how many they are.
    also: str = ""
    repeats: int = 0

    def __str__(self) -> str:
        place = [f"row {self.row}"] * bool(self.row) + [f"column {self.column}"] * bool(self.column)
        text = f"{', '.join(place)}: {self.message}" if place else self.message
        return f"{text}. Likewise in {self.repeats:,} more: rows {self.also}" if self.repeats else text


@dataclass(slots=True)
class Row:
    """`values` has a key for each column that the file holds: None, or "" for text, where a cell is empty."""

    #: As a spreadsheet numbers it.
    number: int
    values: dict[str, Any]
    sound: bool = True


@dataclass
class Reading:
    kind: Kind
    choices: Choices
    sheets: list[str] = field(default_factory=list)
    sheet: str = ""
    header_row: int = 0
    headings: list[str] = field(default_factory=list)
    #: The first value under each heading.
    examples: list[str] = field(default_factory=list)
    #: The text above the header, and any group heading over each column.
    preamble: str = ""
    groups: list[str] = field(default_factory=list)
    #: The index in `headings` of each column that was found.
    matches: dict[str, int] = field(default_factory=dict)
    #: The indices of other columns that stood in for those.
    also_read: set[int] = field(default_factory=set)
    #: For load effects: the unit that each field was read in, and the lengths that positions rest on.
    units: dict[str, str] = field(default_factory=dict)
    lengths: dict[str, float] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    #: The numbers of the rows that were left out as summaries.
    summary_rows: list[int] = field(default_factory=list)
    issues: list[Issue] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    #: How the file was understood, where that was not plain.
    notes: list[str] = field(default_factory=list)

    def place(self, key: str) -> str:
        """A column as the user sees it in the file."""
        index = self.matches.get(key)
        return "" if index is None else f"{letter(index)} {quoted(self.headings[index])}"

    def refuse(self, row: Row | None, key: str, message: str) -> None:
        self.issues.append(Issue(row.number if row else None, self.place(key), message))
        if row:
            row.sound = False

    def warn(self, row: Row | None, key: str, message: str) -> None:
        self.issues.append(Issue(row.number if row else None, self.place(key), message, warning=True))

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def ask(self, key: str, text: str, options: dict[str, str], default: str = "") -> str:
        """The answer, or "" while there is none. Only a choice that errs on the safe side has a default."""
        for asked in self.questions:
            if asked.key == key:
                return asked.answer
        given = self.choices.answers.get(key) or default
        alike = (option for option in options if option.casefold() == given.casefold())
        answer = given if given in options else next(alike, "")
        if given and not answer:
            text = f"{quoted(given)} is not one of the answers. {text}"
        self.questions.append(Question(key, text, options, answer))
        return answer

    def ask_in_words(self, key: str, text: str, answer: str) -> None:
        """A question with a typed answer, which the caller has judged: "" leaves it open."""
        self.questions.append(Question(key, text, {}, answer))

    def has(self, *keys: str) -> bool:
        """Whether any row has a value in any of these columns."""
        present = [key for key in keys if key in self.matches]
        return any(row.values.get(key) not in (None, "") for key in present for row in self.rows)

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if not question.answer]

    @property
    def problems(self) -> list[Issue]:
        return [issue for issue in self.issues if not issue.warning]

    @property
    def warnings(self) -> list[Issue]:
        return [issue for issue in self.issues if issue.warning]

    @property
    def good_rows(self) -> list[Row]:
        return [row for row in self.rows if row.sound]

    @property
    def unread(self) -> list[str]:
        """The headings that no column uses."""
        used = {*self.matches.values(), *self.also_read}
        return [heading for index, heading in enumerate(self.headings) if heading and index not in used]

    def require_sound(self) -> None:
        """Raise every open question and every problem, for a caller that cannot ask."""
        asked: Iterable[str] = (
            f"{q.text} Answer {q.key}: {', '.join(q.options) or 'in words'}." for q in self.open_questions
        )
        if messages := [*asked, *map(str, self.problems)]:
            raise InputError(map(Problem, messages))
