"""Test results on one scale of strength, with each method's estimate beneath them."""

from collections import Counter

from markupsafe import Markup

from engine.cs455.strength_record import Statistics
from reports.drawings.canvas import AMBER, BLUE, GREEN, GRID, INK, MUTED, RED, WHITE, shortened
from reports.drawings.plot import Axis, Key, Plot, axis
from reports.figures import fixed

ROW, LEFT = 22, 236
#: Specimens closer than this on the page are stacked.
BIN = 9


def specimens_svg(statistics: Statistics, adopted: str = "") -> Markup:
    """`adopted` is the `Estimate.method` in use."""
    specimens = [(each.strength_mpa, each) for each in statistics.specimens if each.strength_mpa is not None]
    values = [value for value, _ in specimens]
    values += [each.strength_mpa for each in statistics.estimates if each.strength_mpa is not None]
    across = axis([0.96 * min(values, default=0), 1.02 * max(values, default=50)], "Strength, MPa", 8)
    band = 44 if len(specimens) <= 20 else 80
    plot = Plot(across, Axis(0, 1), band + ROW * len(statistics.estimates) + 6, left=LEFT)
    plot.lines(([(plot.x(t), plot.top), (plot.x(t), plot.bottom)] for t in across.ticks[1:]), GRID, 0.8)
    floor = plot.top + band - 12
    plot.text((LEFT - 10, floor + 4), f"Specimens ({statistics.count} used)", "end")
    keys = [Key("Used", BLUE, "dot")]
    if statistics.mean_mpa is not None:
        plot.upright(statistics.mean_mpa, MUTED, 1.1, "5 3")
        keys.append(Key(f"Mean, {fixed(statistics.mean_mpa)} MPa", MUTED, dash="5 3"))
    tallest = max(Counter(round(plot.x(value) / BIN) for value, _ in specimens).values(), default=1)
    stacked: Counter[int] = Counter()
    for value, specimen in specimens:
        column = round(plot.x(value) / BIN)
        at = (plot.x(value), floor - stacked[column] * min(BIN, (band - 16) / tallest))
        stacked[column] += 1
        colour = RED if not specimen.used else AMBER if specimen.outlier else BLUE
        plot.dot(at, 4, colour if specimen.used else WHITE, WHITE if specimen.used else colour, 1.1)
    if any(each.outlier and each.used for _, each in specimens):
        keys.append(Key("Outlier, used", AMBER, "dot"))
    if any(not each.used for _, each in specimens):
        keys.append(Key("Excluded", RED, "ring"))
    for i, estimate in enumerate(statistics.estimates):
        y, chosen = plot.top + band + ROW * (i + 0.5), estimate.method == adopted
        colour = GREEN if chosen else INK
        plot.text((LEFT - 10, y + 4), shortened(estimate.title, LEFT - 14), "end", colour, bold=chosen)
        if estimate.strength_mpa is None:
            plot.text((LEFT + 8, y + 4), "No estimate", "start", MUTED, size=11)
            continue
        x = plot.x(estimate.strength_mpa)
        plot.line([(LEFT, y), (x, y)], colour, 0.7, "1 3")
        plot.polygon(
            [(x - 5, y), (x, y - 6), (x + 5, y), (x, y + 6)], colour if chosen else WHITE, colour, 1.2
        )
        words = fixed(estimate.strength_mpa) + (", adopted" if chosen else "")
        at, anchor = ((x + 9, y + 4), "start") if x < plot.right - 80 else ((x - 9, y + 4), "end")
        plot.text(at, words, anchor, colour, bold=chosen)
    words = "; ".join(
        f"{e.title} {fixed(e.strength_mpa)} MPa" for e in statistics.estimates if e.strength_mpa
    )
    return plot.finish(f"{len(specimens)} specimens, and estimates of worst credible strength. {words}", keys)
