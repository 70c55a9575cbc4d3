"""Site surveys: cover, carbonation depth, chloride profiles and half-cell potentials."""

import itertools
from collections.abc import Sequence

from markupsafe import Markup

from reports.context import Reading, Survey
from reports.drawings.canvas import AMBER, BLUE, DASHES, INK, MUTED, RED, SERIES, WHITE, shortened
from reports.drawings.plot import Axis, Key, Plot, axis
from reports.figures import significant

#: The title of each kind, and its usual unit.
KINDS = {
    "cover": ("Cover", "mm"),
    "carbonation": ("Carbonation depth", "mm"),
    "chloride": ("Chloride content", "%"),
    "half_cell": ("Half-cell potential", "mV"),
}
ALONG = "Distance from the left end, m"
MOST_LABELS, MOST_PROFILE_KEYS = 24, 12
#: From the least negative potential to the most.
SHADES = ("#e8f0f8", "#f6dfa6", "#e9a35b", "#c65332", "#7c1a14")


def unit_of(survey: Survey) -> str:
    return survey.unit or KINDS[survey.kind][1]


def _quantity(survey: Survey) -> str:
    return f"{KINDS[survey.kind][0]}, {unit_of(survey)}"


def _title(survey: Survey) -> str:
    values = [reading.value for reading in survey.readings]
    span = f", from {significant(min(values))} to {significant(max(values))}" if values else ""
    return f"{_quantity(survey)}: {len(values)} readings{span}"


def _points(survey: Survey, limit: float | None, words: str, worse: int) -> Markup:
    """One mark for each reading. `worse` is 1 if a reading above the limit is marked, and -1 if one below."""
    readings = survey.readings
    places = [each.position_m for each in readings if each.position_m is not None]
    by_place = bool(readings) and len(places) == len(readings)
    if by_place:
        across = axis([0, *places], ALONG, 10)
    else:
        places = [i + 0.5 for i in range(len(readings))]
        across = Axis(0, max(len(readings), 1), "Test point")
    values = [0, *(1.05 * each.value for each in readings), 1.1 * (limit or 0)]
    plot = Plot(across, axis(values, _quantity(survey), 4), 150)
    beyond = [limit is not None and worse * (each.value - limit) > 0 for each in readings]
    half = min(0.32 * (plot.right - plot.left) / max(len(readings), 1), 18)
    every = -(-len(readings) // MOST_LABELS)
    for i, (place, reading, marked) in enumerate(zip(places, readings, beyond, strict=True)):
        x, y, colour = plot.x(place), plot.y(reading.value), RED if marked else BLUE
        if by_place:
            plot.dot((x, y), 3.8, colour, WHITE, 0.6)
            continue
        plot.box((x - half, plot.y(0)), (x + half, y), colour, opacity=0.8)
        if i % every == 0:
            label = shortened(reading.label or str(i + 1), every * (plot.x(1) - plot.x(0)) - 2, 11)
            plot.text((x, plot.bottom + 15), label, fill=MUTED, size=11)
    mark = "dot" if by_place else "area"
    keys = [Key("Reading", BLUE, mark)]
    if limit is not None:
        plot.level(limit, INK, 1.3, "6 3")
        keys.append(Key(f"{words}, {significant(limit)} {unit_of(survey)}", INK, dash="6 3"))
    if any(beyond):
        keys.append(Key(f"{'Above' if worse > 0 else 'Below'} the line", RED, mark))
    return plot.finish(_title(survey), keys)


def _profiles(survey: Survey) -> Markup:
    profiles: dict[str, list[tuple[float, float]]] = {}
    for reading in survey.readings:
        profiles.setdefault(reading.label or "Profile", []).append((reading.depth_mm or 0, reading.value))
    depths = [0, 1.1 * (survey.cover_mm or 0), *(each.depth_mm or 0 for each in survey.readings)]
    values = [0, 1.1 * (survey.threshold or 0), *(1.05 * each.value for each in survey.readings)]
    plot = Plot(axis(depths, "Depth below the surface, mm", 10), axis(values, _quantity(survey)), 200)
    keys = []
    for (name, profile), colour, dash in zip(
        profiles.items(), itertools.cycle(SERIES), itertools.cycle(DASHES)
    ):
        points = [(plot.x(depth), plot.y(value)) for depth, value in sorted(profile)]
        plot.line(points, colour, 1.6, dash)
        for point in points:
            plot.dot(point, 3, colour)
        keys.append(Key(shortened(name, 150, 11), colour, dash=dash))
    keys = keys[:MOST_PROFILE_KEYS]
    if survey.cover_mm is not None:
        plot.upright(survey.cover_mm, INK, 1.3, "6 3")
        plot.label((plot.x(survey.cover_mm), plot.top + 12), f"Cover, {significant(survey.cover_mm)} mm")
    if survey.threshold is not None:
        plot.level(survey.threshold, MUTED, 1.3, "2 3")
        keys.append(Key(f"Threshold, {significant(survey.threshold)}", MUTED, dash="2 3"))
    return plot.finish(_title(survey), keys)


def _pitch(values: Sequence[float]) -> float:
    """The usual gap between the lines of a grid."""
    gaps = sorted(b - a for a, b in itertools.pairwise(sorted(set(values))))
    return gaps[len(gaps) // 2] if gaps else 1


def _map(survey: Survey, readings: Sequence[Reading]) -> Markup:
    xs, ys = [each.position_m or 0 for each in readings], [each.offset_m or 0 for each in readings]
    dx, dy = _pitch(xs) / 2, _pitch(ys) / 2
    across = axis([min(xs) - dx, max(xs) + dx], ALONG, 10, exact=True)
    up = axis([min(ys) - dy, max(ys) + dy], "Across, m", 4, exact=True)
    plot = Plot(across, up, min(max(28 * len(set(ys)), 90), 240))
    low, high = min(each.value for each in readings), max(each.value for each in readings)
    step = max(high - low, 1) / len(SHADES)
    roomy = plot.x(2 * dx) - plot.x(0) > 32 and plot.y(0) - plot.y(2 * dy) > 14 and len(readings) <= 150
    for x, y, reading in zip(xs, ys, readings, strict=True):
        band = min(int((high - reading.value) / step), len(SHADES) - 1)
        plot.box((plot.x(x - dx), plot.y(y - dy)), (plot.x(x + dx), plot.y(y + dy)), SHADES[band], WHITE, 0.6)
        if roomy:
            words = significant(reading.value, 3)
            plot.text((plot.x(x), plot.y(y) + 4), words, fill=WHITE if band > 2 else INK, size=10)
    keys = [
        Key(f"{significant(high - i * step, 3)} to {significant(high - (i + 1) * step, 3)}", shade, "area")
        for i, shade in enumerate(SHADES)
    ]
    if survey.threshold is not None:
        for x, y, reading in zip(xs, ys, readings, strict=True):
            if reading.value < survey.threshold:
                plot.dot((plot.x(x - dx) + 5, plot.y(y + dy) + 5), 2.6, WHITE, AMBER, 1)
        keys.append(Key(f"Below {significant(survey.threshold)} {unit_of(survey)}", AMBER, "ring"))
    return plot.finish(_title(survey), keys)


def survey_svg(survey: Survey) -> Markup:
    readings = survey.readings
    if survey.kind == "cover":
        return _points(survey, survey.cover_mm, "Specified cover", -1)
    if survey.kind == "carbonation":
        return _points(survey, survey.cover_mm, "Cover to the bars", 1)
    if survey.kind == "chloride":
        if readings and all(each.depth_mm is not None for each in readings):
            return _profiles(survey)
        return _points(survey, survey.threshold, "Threshold", 1)
    on_grid = all(each.position_m is not None and each.offset_m is not None for each in readings)
    if on_grid and len({each.offset_m for each in readings}) > 1:
        return _map(survey, readings)
    return _points(survey, survey.threshold, "Threshold", -1)
