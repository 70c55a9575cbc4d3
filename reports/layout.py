"""What chapters are made of: numbered headings, figures and tables."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from markupsafe import Markup

from reports.symbols import prose_html

#: A row with more text than this may run from one page to the next.
LONG_ROW = 700


@dataclass(frozen=True)
class Chapter:
    """`name` is the template in `templates/chapters/`, and the chapter's anchor unless it has another."""

    name: str
    title: str
    values: dict[str, Any] = field(default_factory=dict)
    appendix: bool = False
    anchor: str = ""
    #: What it is about, if not the whole bridge; and other chapters that are printed within it.
    subject: object = None
    parts: Sequence["Chapter"] = ()


@dataclass(frozen=True)
class Column:
    title: str
    #: Relative to the other columns.
    width: float
    number: bool = False


def text(title: str, width: float) -> Column:
    return Column(title, width)


def number(title: str, width: float) -> Column:
    return Column(title, width, number=True)


class Grid:
    """A table with fixed columns, so that none can run off the page.

    A column with no entries is left out. A row of one cell is a heading for the rows below it.
    """

    def __init__(self, caption: str, columns: Sequence[Column], rows: Iterable[Sequence[str]]) -> None:
        cells = [list(row) for row in rows]
        kept = [i for i in range(len(columns)) if any(row[i] for row in cells if len(row) > 1)]
        self.caption = caption
        self.columns = [columns[i] for i in kept]
        self.rows = [[row[i] for i in kept] if len(row) > 1 else row for row in cells]
        self.widths = [100 * each.width / sum(c.width for c in self.columns) for each in self.columns]

    @property
    def classes(self) -> list[str]:
        """Of each column's cells. Words stand off from the figures before them."""
        before = [False, *(each.number for each in self.columns)]
        return [
            "number" if c.number else "after" if b else "" for b, c in zip(before, self.columns, strict=False)
        ]

    def __bool__(self) -> bool:
        return bool(self.rows)


def strong(words: str) -> Markup:
    return Markup("<b>{}</b>").format(words)


def verdict(word: str) -> Markup:
    return Markup('<b class="{}">{}</b>').format("pass" if word == "pass" else "fail", word.capitalize())


def titled(title: str, words: str) -> Markup:
    return Markup("<b>{}{}</b> {}").format(
        title, "." if words and title[-1:] != "." else "", prose_html(words)
    )


@dataclass(frozen=True)
class Entry:
    level: int
    number: str
    title: str
    anchor: str


class Outline:
    """Numbers things as the templates reach them, and keeps the headings for the contents."""

    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self.chapters: Counter[bool] = Counter()
        self.within: Counter[str] = Counter()
        self.current = ""

    def chapter(self, chapter: Chapter) -> Entry:
        self.chapters[chapter.appendix] += 1
        count = self.chapters[chapter.appendix]
        self.current = chr(ord("A") + count - 1) if chapter.appendix else str(count)
        self.within.clear()
        self.entries.append(Entry(1, self.current, chapter.title, chapter.anchor or chapter.name))
        return self.entries[-1]

    def next(self, kind: str) -> str:
        self.within[kind] += 1
        return f"{self.current}.{self.within[kind]}"

    def section(self, title: str, anchor: str = "") -> Entry:
        label = self.next("section")
        self.entries.append(Entry(2, label, title, anchor or f"section-{label}"))
        return self.entries[-1]
