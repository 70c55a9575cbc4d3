"""Plans of a plate with contours: of the influence surface that governs, of the moments, and of the capacity factor."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import shapely
from scipy.spatial import Delaunay

from engine.analysis.plate.analysis import PlateAnalysis
from engine.analysis.plate.layout import SlabLayout, polygons
from engine.analysis.plate.sites import ALLOWANCE, MomentSite
from engine.analysis.surfaces.applied import Applied
from engine.mechanics.arrays import Floats
from engine.rating.surfaces.findings import Placement
from engine.results.pictures import Figure, Mark

_FACTORS = (0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5, 10)
_CONTOURS = 7


def in_plan(kind: Any, role: Any, places: Any, label: str = "") -> Mark:
    """From places in m."""
    points = np.rint(1e3 * np.reshape(places, (-1, 2))).tolist()
    return Mark(kind=kind, role=role, points=tuple(map(tuple, points)), label=label)


def slab_marks(analysis: PlateAnalysis, applied: Applied) -> Iterator[Mark]:
    """What lies under the contours: the slab, the live load that is spread on it, and its supports."""
    layout = analysis.model.layout
    yield in_plan("area", "concrete", layout.outline.exterior.coords[:-1])
    spread = shapely.union_all([load.shape for load, _ in analysis.loads(applied) if load.shape.area])
    yield from (in_plan("area", "soil", each.exterior.coords[:-1]) for each in polygons(spread))
    yield from (in_plan("line", "guide", each.line.coords) for each in layout.joints)
    for shape in (each.shape for each in layout.bearings):
        yield in_plan("area" if shape.area else "line", "permanent", shapely.get_coordinates(shape))
    left, near, right, far = (round(each, 2) + 0 for each in layout.outline.bounds)
    gap = max((right - left) / 25, (far - near) / 11)
    yield in_plan(
        "dimension", "guide", [left, near - gap, right, near - gap], f"x from {left:g} to {right:g} m"
    )
    yield in_plan(
        "dimension", "guide", [right + gap, near, right + gap, far], f"y from {near:g} to {far:g} m"
    )


def wheel_marks(analysis: PlateAnalysis, applied: Applied) -> Iterator[Mark]:
    places = (analysis.lattice.in_plan(each.along, each.across) for each in applied.wheels if each.load)
    yield from (
        in_plan("dot", "steel", e) for e in places if shapely.contains_xy(analysis.model.layout.outline, *e)
    )


def load_key(analysis: PlateAnalysis, applied: Applied) -> str:
    """Sentences for a title, on how the live load is drawn."""
    marks = (*wheel_marks(analysis, applied), *slab_marks(analysis, applied))
    words = {"steel": "Black dots are wheels. ", "soil": "Spread live load is buff. "}
    return "".join(sentence for role, sentence in words.items() if any(each.role == role for each in marks))


def round_levels(values: Floats) -> Floats:
    rough = max(np.ptp(values), 1e-9) / _CONTOURS
    size = 10 ** math.floor(math.log10(rough))
    step = next(each * size for each in (1, 2, 5, 10) if each * size >= rough)
    found: Floats = step * np.arange(math.ceil(values.min() / step), math.floor(values.max() / step) + 1)
    return found[found != 0]


def contours(
    layout: SlabLayout, places: Floats, values: Floats, levels: Iterable[float], role: str
) -> Iterator[Mark]:
    """Straight between the places. The longest line of each level is labelled."""
    triangles = Delaunay(places, qhull_options="QJ").simplices
    triangles = triangles[shapely.contains_xy(layout.outline, *places[triangles].mean(axis=1).T)]
    ends = np.sort(np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=-1), axis=-1)
    for number, level in enumerate(levels):
        first, last = ends[(values[ends] > level).sum(axis=-1) == 1].T
        share = ((level - values[first]) / (values[last] - values[first]))[:, None]
        pieces = (places[first] + share * (places[last] - places[first])).reshape(-1, 2, 2)
        lines = (
            shapely.get_parts(shapely.line_merge(shapely.multilinestrings(pieces))).tolist()
            if len(pieces)
            else []
        )
        lines = sorted(
            (each.simplify(0.015) for each in lines if each.length > 0.2), key=lambda each: -each.length
        )
        yield from (in_plan("line", role, each.coords) for each in lines)
        for longest in lines[:1]:
            # Neighbouring labels stand at different places along their lines.
            at = longest.interpolate(0.2 + 0.6 * (0.38 * number % 1), normalized=True)
            yield in_plan("text", role, at.coords, f"{level:.3g}".replace("-", "−"))


def moment_contours(layout: SlabLayout, places: Floats, moments: Floats) -> Iterator[Mark]:
    """Of the greater principal moment in sagging, and in hogging, from M_x, M_y and M_xy by place."""
    m_x, m_y, m_xy = moments
    sagging, hogging = (m_x + m_y) / 2 + np.outer([1, -1], np.hypot((m_x - m_y) / 2, m_xy))
    levels = round_levels(np.append(sagging, hogging))
    yield from contours(layout, places, sagging, levels[levels > 0], "resistance")
    yield from contours(layout, places, hogging, levels[levels < 0], "demand")


def _moments(analysis: PlateAnalysis, applied: Applied, rows: Sequence[int]) -> Floats:
    """With every permanent load at its full factor."""
    model = analysis.model
    forces = model.forces @ [analysis.road.gamma_f3 * each.gamma for each in model.loads]
    shape = model.plate.solve(forces + model.plate.forces([load for load, _ in analysis.loads(applied)]))
    found: Floats = ALLOWANCE * (analysis.weights.rows @ shape)[5 * np.array(rows) + np.arange(3)[:, None]]
    return found


def placement_figures(analysis: PlateAnalysis, placement: Placement, factors: Floats) -> list[Figure]:
    """`factors` are the least at each site."""
    layout, lattice, found, applied = (
        analysis.model.layout,
        analysis.lattice,
        placement.finding,
        placement.applied,
    )
    slab, wheels = [*slab_marks(analysis, applied)], [*wheel_marks(analysis, applied)]
    here = in_plan(
        "dot", "demand", (found.place.along + layout.slope * (found.place.across or 0), found.place.across)
    )
    along, lines = placement.loaded.surfaces[[0]].sampled(2)
    places = lattice.in_plan(along[:, None], lattice.knots).reshape(-1, 2)
    on = shapely.intersects_xy(layout.outline, *places.T)
    ordinates = lines[:, 0].ravel()[on]
    surface = contours(layout, places[on], ordinates, round_levels(ordinates), "resistance")
    sites = [each for each in analysis.sites.every if isinstance(each, MomentSite)]
    rows, centres = [each.segments[0] for each in sites], np.array([each.window.centre for each in sites])
    moments = moment_contours(layout, centres, _moments(analysis, applied, rows))
    bending = factors[rows].clip(max=2 * _FACTORS[-1])
    capacity = [
        *contours(layout, centres, bending, (each for each in _FACTORS if each > 1), "resistance"),
        *contours(layout, centres, bending, (each for each in _FACTORS if each <= 1), "demand"),
    ]
    unit, title = found.words.quantity.unit, placement.case.title
    return [
        Figure(
            title=f"{title}: the influence surface that governs, in {unit} for 1 kN. {load_key(analysis, applied)}"
            "The red dot is the check",
            marks=(*slab, *surface, *wheels, here),
        ),
        Figure(
            title=f"{title}: principal moments under that traffic, in kNm/m, with hogging red and negative",
            marks=(*slab, *moments, *wheels, here),
        ),
        Figure(
            title=f"{title}: elastic factor in bending, with each place under its own worst traffic. Red is 1 or less",
            marks=(*(each for each in slab if each.role != "soil"), *capacity, here),
        ),
    ]
