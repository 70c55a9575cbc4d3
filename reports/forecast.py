"""A forecast's chart, and its years and rates in words."""

from markupsafe import Markup

from engine.forecast.result import Course, ForecastResult, LevelLoss, RateResult, StartResult
from engine.loading import LEVEL_TITLES
from reports.drawings.canvas import DASHES, GRID, INK, MUTED, RULE, SERIES, WHITE, Point
from reports.drawings.factors import LARGEST_SHOWN, below
from reports.drawings.plot import Axis, Key, Plot, axis
from reports.figures import significant

NONE = "–"


def loss_years(loss: LevelLoss, result: ForecastResult) -> tuple[str, str]:
    """The year and its band."""
    if not loss.carried:
        return "Fails already", NONE
    after = f"after {result.last_year}"
    year = f"By {loss.year}" if loss.year == result.first_year else str(loss.year or after.capitalize())
    if not result.worst:
        return year, "No band"
    return (
        year,
        f"{loss.earliest_year} to {loss.latest_year or after}" if loss.earliest_year else after.capitalize(),
    )


def start_years(start: StartResult) -> tuple[str, str]:
    if not start.estimated:
        return "Too little data", NONE
    band = f"{start.earliest_year} to {start.latest_year or 'never'}" if start.earliest_year else NONE
    return str(start.year or "Not in 500 years"), band


def rate_figures(rate: RateResult) -> tuple[str, str]:
    if rate.pct_per_year is None:
        return NONE, NONE
    band = rate.band_pct_per_year
    return f"{rate.pct_per_year:.2f}", f"{band[0]:.2f} to {band[1]:.2f}" if band else "No band"


def _points(course: Course, level: str) -> list[Point]:
    return list(zip(course.years, course.capacity_factors[level], strict=True))


def forecast_svg(result: ForecastResult) -> Markup:
    """Empty if there is no line."""
    if not (line := result.line):
        return Markup()
    most = max(each[0] for each in line.capacity_factors.values())
    up = axis([0, min(max(most, 1.2), LARGEST_SHOWN - 0.5)], "Capacity factor")
    years = axis(line.years, "Year", 10, exact=True)
    plot = Plot(Axis(years.low, years.high, years.title), up, 260)
    for tick in (each for each in years.ticks if each == int(each)):
        plot.line([(plot.x(tick), plot.bottom), (plot.x(tick), plot.bottom + 4)], RULE, 0.8)
        plot.text((plot.x(tick), plot.bottom + 16), f"{tick:.0f}", fill=MUTED, size=11)

    def placed(points: list[Point]) -> list[Point]:
        return [(plot.x(x), plot.y(y)) for x, y in points]

    def capped(points: list[Point]) -> list[Point]:
        ends = [(x, min(y, up.high)) for x, y in (points[0], points[-1])]
        return placed([ends[0], *(point for run in below(points, up.high) for point in run), ends[1]])

    keys = []
    for level, colour, dash in zip(line.capacity_factors, SERIES, DASHES, strict=False):
        if result.worst and result.best:
            edge = capped(_points(result.worst, level)) + capped(_points(result.best, level))[::-1]
            plot.polygon(edge, colour, opacity=0.13)
        plot.lines(map(placed, below(_points(line, level), up.high)), colour, 1.8, dash)
        above = f" (above {significant(up.high)})" if min(line.capacity_factors[level]) > up.high else ""
        keys.append(Key(LEVEL_TITLES[level] + above, colour, dash=dash))
    plot.level(1, INK, 1.1)
    lost = [
        (loss.year, colour) for loss, colour in zip(result.levels.values(), SERIES, strict=False) if loss.year
    ]
    for number, (year, colour) in enumerate(lost):
        plot.dot((plot.x(year), plot.y(1)), 4, WHITE, colour, 1.8)
        plot.label((plot.x(year), plot.y(1) + (20 if number % 2 else -10)), str(year), colour, bold=True)
    keys += [Key("Level lost", INK, "ring")] * bool(lost) + [Key("90% band", GRID, "area")] * bool(
        result.worst
    )
    return plot.finish(f"Capacity factor against year. {result.summary}", keys)
