"""One check's resistance by each code, against the demand."""

from markupsafe import Markup

from engine.opinions.result import Comparison
from reports.drawings.canvas import BLUE, INK, MUTED, RULE, WIDTH, Canvas
from reports.figures import fixed

ROW = 24


def comparison_svg(comparison: Comparison) -> Markup:
    rows = [
        ("CS 455", comparison.resistance),
        *((each.title, each.resistance) for each in comparison.opinions),
    ]
    canvas, left, right, unit = Canvas(), 130, WIDTH - 110, comparison.unit
    scale = (right - left) / max(1e-6, comparison.demand, *(value or 0 for _, value in rows))
    for i, (title, value) in enumerate(rows):
        y = 24 + ROW * i
        canvas.text((left - 8, y + 12), title, "end", bold=not i)
        if value is None:
            canvas.text((left + 6, y + 12), "No number", "start", MUTED)
            continue
        canvas.box((left, y), (left + scale * value, y + 16), RULE if i else BLUE, opacity=0.6 if i else 0.9)
        canvas.text((WIDTH - 6, y + 12), f"{fixed(value)} {unit}", "end", bold=not i)
    foot, demand = 22 + ROW * len(rows), left + scale * max(comparison.demand, 0)
    canvas.line([(left, 20), (left, foot)], MUTED, 0.8)
    canvas.line([(demand, 18), (demand, foot)], INK, 1.4, "4 2")
    canvas.text((demand, 12), f"Demand {fixed(comparison.demand)} {unit}", size=11)
    words = "; ".join(f"{title} {'no number' if value is None else fixed(value)}" for title, value in rows)
    return canvas.svg(
        f"Resistance in {unit}, against a demand of {fixed(comparison.demand)}: {words}", foot + 4
    )
