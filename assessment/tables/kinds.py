"""A kind of table is a declaration of its columns."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from assessment.tables.reading import Reading

CellType = Literal["text", "note", "number", "year", "date", "flag", "choice", "latitude", "longitude"]


@dataclass(frozen=True)
class Column:
    """One field. `text` is a single line, and `note` keeps its line breaks."""

    key: str
    title: str
    type: CellType = "text"
    #: Other headings for it, the likeliest first, between commas. Case and the order of words do not matter.
    names: str = ""
    #: Words that a heading may hold as well, between spaces.
    fillers: str = ""
    #: Values are converted to this unit, and must then lie within `limits`.
    unit: str = ""
    limits: tuple[float, float] | None = None
    max_length: int = 200
    #: Each stored value, with its spellings. The first is the one that is written.
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    #: The file must have the column, and every row a value.
    required: bool = False
    #: False for a column that is understood, but left out of templates and exports.
    written: bool = True
    help: str = ""
    #: Whether a percentage up to 1 may be a fraction, as 0.25 for 25%. If so, the user is asked.
    fractions: bool = True

    @property
    def heading(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title


@dataclass(frozen=True)
class Kind:
    name: str
    title: str
    columns: tuple[Column, ...]
    #: The columns that tell one row from another. Rows that share them are duplicates.
    identity: tuple[str, ...] = ()
    #: The file must have at least one of these columns. The first is the one that a refusal names.
    one_of: tuple[str, ...] = ()
    #: For test results, the column that names a specimen. It is where "Mean" and the like are looked for.
    label: str = ""
    #: Rules across columns or rows. They may change values, report issues and ask questions.
    rules: tuple[Callable[[Reading], None], ...] = ()
    #: Whether there are too many rows, which it reports. It is asked before their cells are read.
    too_long: Callable[[Reading], bool] = lambda reading: False
    #: Adds the matches that no single heading gives.
    match_the_rest: Callable[[Reading], None] = lambda reading: None
    #: From the rows of data, the cells to read for any field in place of its column's own.
    arrange: Callable[[Reading, list[list[Any]]], Mapping[str, list[Any]]] = lambda reading, rows: {}

    def column(self, key: str) -> Column:
        return next(column for column in self.columns if column.key == key)

    @property
    def written(self) -> tuple[Column, ...]:
        return tuple(column for column in self.columns if column.written)
