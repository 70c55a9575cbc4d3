"""A plate's loads, against its reactions and the moments in its elements."""

import itertools
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.affinity import affine_transform

from engine.analysis.plate.model import PlateModel
from engine.analysis.statics.sheet import Span, Statics
from engine.mechanics.arrays import Floats
from engine.mechanics.plate.elastic import SAMPLED
from engine.mechanics.plate.slab import Load

#: The moments in the elements are approximate, so their sum may be out by this share.
_TOLERANCE = 0.03
#: Supports that are closer than this along the deck, in m, end the same span.
_SHORTEST = 1.0
_POINTS, _FAR = 200, 1e4


def _slope(model: PlateModel) -> float:
    """Of the cuts, which lie at x = along + slope × y: that of the first line support to cross the deck."""
    for each in model.plate.slab.line_supports:
        run, across = np.subtract(each.line.coords[-1], each.line.coords[0]).tolist()
        if abs(run) < 4 * abs(across):
            return float(run / across)
    return model.layout.slope


def _left_of(loads: Sequence[Load], slope: float, cuts: Floats) -> Floats:
    """By cut: the weight to its left, and the moment of that weight about it."""
    found = np.zeros((2, len(cuts)))
    for shape, size in loads:
        parts = affine_transform(shape, (1, -slope, 0, 1, 0, 0)) & shapely.box(-_FAR, -_FAR, cuts, _FAR)
        on = ~shapely.is_empty(parts)
        sizes = (np.ones(len(cuts)), shapely.length(parts), shapely.area(parts))[
            shapely.get_dimensions(shape)
        ]
        found[0, on] += size * sizes[on]
        found[1, on] += size * sizes[on] * (cuts[on] - shapely.get_x(shapely.centroid(parts[on])))
    return found


def _in_elements(model: PlateModel, moments: Floats, slope: float, along: float) -> float:
    """The moment across the whole slab on a cut. `moments` is by M_x, M_y or M_xy, triangle and sample."""
    layout, found = model.layout, 0.0
    cut = layout.outline & shapely.LineString([(along + slope * y, y) for y in (-_FAR, _FAR)])
    for piece in (each for each in shapely.get_parts(cut) if each.length):
        y = np.linspace(piece.bounds[1], piece.bounds[3], 2 * _POINTS + 1)
        triangles, shares = model.plate.mesh.locate(np.column_stack([along + slope * y, y])[1::2], 0.01)
        means = (moments[:, triangles] * (shares @ np.linalg.inv(SAMPLED))).sum(axis=2).mean(axis=1)
        found += float(means @ [1, slope**2, 2 * slope] * np.ptp(y))
    return found


def _ends(model: PlateModel, axis: Floats) -> list[float]:
    """Of the spans. A slab on one line of supports is taken from edge to edge."""
    layout, found = model.layout, list[float]()
    for each in sorted(float(axis @ e.shape.centroid.coords[0]) for e in layout.bearings):
        found += [each] if not found or each - found[-1] > _SHORTEST else []
    corners = (np.array(layout.outline.exterior.coords) @ axis).tolist()
    return found if len(found) > 1 else [min(corners), max(corners)]


def plate_statics(model: PlateModel, convergence: str) -> Statics:
    plate, slope, shapes = model.plate, _slope(model), model.plate.solve(model.forces)
    shape, reactions, axis = shapes.sum(axis=1), plate.reactions @ shapes, np.array([1, -slope])
    moments = np.reshape([each @ shape for each in plate.moments], (3, -1, 3))
    springs, upward = plate.spring_places @ axis, reactions.sum(axis=1)
    clamps, couples = (each @ axis for each in plate.clamping(shape))
    spans = []
    for start, end in itertools.pairwise(_ends(model, axis)):
        cuts = np.array([start, (start + end) / 2, end])
        weights, turning = np.stack([_left_of(each.parts, slope, cuts) for each in model.loads], axis=1)
        passed = cuts + np.array([1e-3, 0, -1e-3])
        held = (cuts[:, None] - springs).clip(0) @ upward - (clamps < passed[:, None]) @ couples
        left, _, right = (held - turning.sum(axis=0)).tolist()
        spans.append(
            Span(
                end - start,
                weights[:, 2] - weights[:, 0],
                turning @ [0.5, -1, 0.5],
                (left, _in_elements(model, moments, slope, float(cuts[1])), right),
                float(held @ [0.5, -1, 0.5]),
            )
        )
    whole = np.array([_left_of(each.parts, slope, np.array([_FAR]))[0, 0] for each in model.loads])
    method = (
        "At mid-span, the elements' moments are summed across the slab, on a line parallel to the supports. "
        "The moments at the ends of the span follow from the reactions."
    )
    size = f"The plate has {len(plate.mesh.triangles):,} triangles, with sides of about {1e3 * model.size:.0f} mm."
    return Statics(
        [each.title for each in model.loads],
        whole,
        reactions.sum(axis=0),
        spans,
        f"{size} {convergence}",
        method,
        "Supports within the span",
        _TOLERANCE,
    )
