"""A calculation as a sheet of HTML, for pages and the PDF. Its stylesheet is `static/reports/working.css`."""

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence

from markupsafe import Markup, escape

from engine.record import Calculation, Step, Table
from reports import maths
from reports.figures import fixed, rounded_down
from reports.precision import USUAL_FIGURES, figures_needed
from reports.symbols import prose_html, symbol_html

__all__ = ["calculation_html", "prose_html", "symbol_html"]

#: The engine's units that read better in larger ones.
_SHOWN_AS = {"N": ("kN", 1e3), "Nmm": ("kNm", 1e6)}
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


def _step(step: Step) -> str:
    title = str(prose_html(step.title))
    worked = bool(step.formula) and step.value is not None
    lines = _lines(step, step.value or 0) if worked else ""
    note = prose_html(step.note)
    if note and lines:
        lines += f'<div class="note">{note}</div>'
    elif note:
        title += f'{"" if step.title.endswith((".", ":")) else "."} <span class="note">{note}</span>'
    clause = f'<td class="clause">{escape(step.clause)}</td>'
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


def _as_on(anchor: str) -> str:
    return f'<a class="page" href="#{escape(anchor)}">As on page</a>'


def _table_again(table: Table, anchor: str) -> str:
    return f'<p class="again">{prose_html(table.title.partition(":")[0].partition(";")[0])}. {_as_on(anchor)}.</p>'


def _steps(steps: Sequence[Step], earlier: Mapping[int, str]) -> Iterator[str]:
    """Steps that were printed before keep only their results. The last is what was wanted, so it stays whole."""
    for anchor, run in itertools.groupby(steps[:-1], lambda each: earlier.get(id(each))):
        alike = [*run]
        if anchor and (len(alike) > 1 or alike[0].formula):
            results = "; ".join(_result(e, e.value) for e in alike if e.value is not None and e.symbol)
            yield f'<tr><td class="clause"></td><td colspan="2">{_as_on(anchor)}{results and ": "}{results}</td></tr>'
        else:
            yield from map(_step, alike)
    yield _step(steps[-1])


def calculation_html(
    calculation: Calculation, *, heading: int = 3, anchor: str = "", earlier: Mapping[int, str] | None = None
) -> Markup:
    """`heading` is the level of the title, or 0 to leave it out. `anchor` is the section's id.

    `earlier` holds, by the `id` of a step or a table, the anchor of a calculation that has printed it already.
    """
    earlier = earlier or {}
    parts = [f'<section class="calc" id="{escape(anchor)}">' if anchor else '<section class="calc">']
    if heading:
        parts.append(f"<h{heading:d}>{prose_html(calculation.title)}</h{heading:d}>")
    parts += [_table_again(e, earlier[id(e)]) if id(e) in earlier else _tables(e) for e in calculation.tables]
    if calculation.steps:
        short = len(calculation.steps) <= SHORT_SHEET and all(
            len(s.note) < LONG_NOTE for s in calculation.steps
        )
        parts.append(
            f'<table class="sheet{" short" * short}"><thead><tr><th class="clause">Clause</th>'
            '<th>Working</th><th class="result">Result</th></tr></thead>'
            f"<tbody>{''.join(_steps(calculation.steps, earlier))}</tbody></table>"
        )
    return Markup("".join([*parts, "</section>"]))
