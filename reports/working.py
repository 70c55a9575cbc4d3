"""A calculation as a sheet of HTML, for pages and the PDF. Its stylesheet is `static/reports/working.css`."""

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from markupsafe import Markup, escape

from engine.record import Calculation, Step, Table
from reports import maths
from reports.figures import fixed, rounded_down
from reports.precision import USUAL_FIGURES, figures_needed
from reports.symbols import prose_html, symbol_html

__all__ = ["calculation_html", "prose_html", "symbol_html"]

#: The engine's units that read better in larger ones.
_SHOWN_AS = {"N": ("kN", 1e3), "Nmm": ("kNm", 1e6)}
#: By unit, a figure that is too small to mean anything.
_NIL = {"MPa": 1e-4, "kN": 1e-4, "kNm": 1e-4, "N": 0.1, "Nmm": 100}
_ROUNDED_DOWN = re.compile(r"capacity factor|adequacy|reserve factor|multiple of", re.IGNORECASE)
#: A table of more columns than this continues below, with its first column repeated.
MOST_COLUMNS = 9
#: The rest of a longer table is left to the attached results.
MOST_ROWS = 120
#: A table of no more rows than this is kept on one page.
SHORT_TABLE, SHORT_SHEET = 8, 4
#: A step with a longer note may run from one page to the next.
LONG_NOTE = 600


def _unit(unit: str) -> str:
    return f"{'' if unit in ('', '°', '%') else chr(0xA0)}{escape(unit)}"


def _result(step: Step, value: float) -> str:
    unit, size = _SHOWN_AS.get(step.unit, (step.unit, 1))
    if not unit and _ROUNDED_DOWN.search(step.title):
        digits = rounded_down(value, 3)
    else:
        digits = maths.number(value / size, USUAL_FIGURES).html
    name = f"{symbol_html(step.symbol)} =\u00a0" if step.symbol else ""
    return f"{name}<b>{digits}{_unit(unit)}</b>"


def _line(html: str, text: str) -> str:
    return f'<div class="maths" role="math" aria-label="{escape(text)}">{html}</div>'


def _lines(step: Step, value: float) -> str:
    """The formula and its substitution: on one line if they fit, else with their equals signs aligned."""
    name = maths.symbol(step.symbol)
    pieces = [maths.typeset(step.formula)]
    if step.values and not step.formula.isidentifier():
        pieces.append(maths.typeset(step.formula, step.values, figures_needed(step)))
    if step.unit in _SHOWN_AS:
        own = maths.number(value, USUAL_FIGURES)
        pieces.append(maths.Piece(own.html + _unit(step.unit), f"{own.text} {step.unit}", own.width + 2.5))
    rows: list[list[maths.Piece]] = [[]]
    for piece in pieces:
        if rows[-1] and name.width + sum(each.width + 1.3 for each in [*rows[-1], piece]) > maths.LINE:
            rows.append([])
        rows[-1].append(piece)
    return "".join(
        _line(
            " =\u00a0".join(
                [f'<span class="ghost">{name.html}</span>' if i else name.html, *(p.html for p in row)]
            ),
            " = ".join([name.text, *(piece.text for piece in row)]),
        )
        for i, row in enumerate(rows)
    )


def _id(anchor: str) -> str:
    return f' id="{escape(anchor)}"' if anchor else ""


def _step(step: Step, anchor: str) -> str:
    title = str(prose_html(step.title))
    worked = bool(step.formula) and step.value is not None
    lines = _lines(step, step.value or 0) if worked else ""
    note = prose_html(step.note)
    if note and lines:
        lines += f'<div class="note">{note}</div>'
    elif note:
        title += f'{"" if step.title.endswith((".", ":")) else "."} <span class="note">{note}</span>'
    clause = f'<td class="clause"{_id(anchor)}>{escape(step.clause)}</td>'
    row = '<tr class="long">' if len(step.note) > LONG_NOTE else "<tr>"
    if step.value is None:
        return f'{row}{clause}<td colspan="2">{title}{lines}</td></tr>'
    return f'{row}{clause}<td>{title}{lines}</td><td class="result">{_result(step, step.value)}</td></tr>'


def _table(table: Table, columns: list[int]) -> str:
    rows = table.rows[:MOST_ROWS]
    numeric = {
        i for row in (*rows, table.total or ()) for i, cell in enumerate(row) if isinstance(cell, int | float)
    }

    def cell(tag: str, i: int, value: str | float | None) -> str:
        if isinstance(value, int | float):
            down = _ROUNDED_DOWN.search(table.headings[i])
            text = (rounded_down if down else fixed)(value, table.decimals[i])
        else:
            text = prose_html(value or "")
        return f'<{tag} class="number">{text}</{tag}>' if i in numeric else f"<{tag}>{text}</{tag}>"

    def line(row: tuple[str | float | None, ...], tag: str = "td") -> str:
        return "".join(cell(tag, i, row[i] if i < len(row) else None) for i in columns)

    body = "".join(f"<tr>{line(row)}</tr>" for row in rows)
    if left := len(table.rows) - len(rows):
        words = (
            f"{left} more rows are in the full results{', and count in the total' if table.total else ''}."
        )
        body += f'<tr><td class="note" colspan="{len(columns)}">{words}</td></tr>'
    if table.total:
        body += f'<tr class="total">{line(table.total)}</tr>'
    title = prose_html(table.title + (" (continued)" if columns[1:2] > [1] else ""))
    return (
        f'<table class="sums{" short" * (len(rows) <= SHORT_TABLE)}"><caption>{title}</caption>'
        f"<thead><tr>{line(table.headings, 'th')}</tr></thead><tbody>{body}</tbody></table>"
    )


def _tables(table: Table) -> str:
    count = len(table.headings)
    starts = range(1, max(count, 2), MOST_COLUMNS - 1)
    return "".join(_table(table, [0, *range(i, min(i + MOST_COLUMNS - 1, count))]) for i in starts)


class Earlier(NamedTuple):
    """Where something is printed: a calculation's anchor, and its place among the tables and then the steps."""

    sheet: str
    place: int

    @property
    def anchor(self) -> str:
        return f"{self.sheet}-{self.place}"


def _as_worked(first: Earlier) -> str:
    return f'<a class="page" href="#{escape(first.anchor)}">As worked from page</a>'


def _without_noise(steps: Sequence[Step]) -> list[Step]:
    """A figure that is only what rounding leaves of nil is printed as nil, there and wherever it is used."""
    noise = {e.value for e in steps if e.value and abs(e.value) < _NIL.get(e.unit, 0)}
    noise |= {-each for each in noise}

    def tidy(step: Step) -> Step:
        values = {name: 0.0 if each in noise else each for name, each in step.values.items()}
        return step.model_copy(update={"values": values, "value": 0.0 if step.value in noise else step.value})

    return [*map(tidy, steps)] if noise else [*steps]


def _steps(steps: Mapping[int, Step], sheet: str, earlier: Mapping[int, Earlier]) -> Iterator[str]:
    """Steps that were printed before keep only their results. The last is what was wanted, so it stays whole."""

    def source(place: int) -> str:
        return earlier[place].sheet if place in earlier and place != max(steps) else ""

    for again, run in itertools.groupby(steps, source):
        places = [*run]
        worked = [steps[each] for each in places if steps[each].symbol]
        if again and any(each.formula for each in worked):
            results = "; ".join(_result(each, each.value) for each in worked if each.value is not None)
            clause = escape(worked[0].clause) if len(worked) == 1 else ""
            first = _as_worked(min(earlier[each] for each in places))
            yield f'<tr><td class="clause">{clause}</td><td colspan="2">{first}: {results}</td></tr>'
        else:
            yield from (_step(steps[each], sheet and Earlier(sheet, each).anchor) for each in places)


def calculation_html(
    calculation: Calculation,
    *,
    heading: int = 3,
    anchor: str = "",
    earlier: Mapping[int, Earlier] | None = None,
) -> Markup:
    """`heading` is the level of the title, or 0 to leave it out. `anchor` is the section's id.

    `earlier` holds, by its place among the tables and then the steps, where each has been printed already.
    """
    earlier, tables = earlier or {}, calculation.tables
    parts = [f'<section class="calc"{_id(anchor)}>']
    if heading:
        parts.append(f"<h{heading:d}>{prose_html(calculation.title)}</h{heading:d}>")
    for place, table in enumerate(tables):
        if place in earlier:
            title = prose_html(table.title.partition(":")[0].partition(";")[0])
            parts.append(f'<p class="again">{title}. {_as_worked(earlier[place])}.</p>')
        else:
            parts.append(f"<div{_id(anchor and Earlier(anchor, place).anchor)}>{_tables(table)}</div>")
    if steps := dict(enumerate(_without_noise(calculation.steps), len(tables))):
        short = len(steps) <= SHORT_SHEET and all(len(each.note) < LONG_NOTE for each in steps.values())
        parts.append(
            f'<table class="sheet{" short" * short}"><thead><tr><th class="clause">Clause</th>'
            '<th>Working</th><th class="result">Result</th></tr></thead>'
            f"<tbody>{''.join(_steps(steps, anchor, earlier))}</tbody></table>"
        )
    return Markup("".join([*parts, "</section>"]))
