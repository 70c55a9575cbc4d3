"""A grillage's loads, against its influence surfaces."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.analysis.grillage.analysis import GrillageAnalysis
from engine.analysis.statics.sheet import Span, Statics, on_span
from engine.mechanics.grillage import effects
from engine.mechanics.grillage.basis import Basis
from engine.mechanics.grillage.effects import Effect
from engine.mechanics.grillage.grid import AT_A_HINGE, CrossBeam, Grid
from engine.mechanics.grillage.means import tributaries
from engine.mechanics.grillage.surfaces import Surfaces

#: A line load, in kN/m.
_TRIAL = 10.0


def _across(grid: Grid, along: float, side: int) -> list[Effect]:
    """On a cut parallel to the supports: the sum of the members' moments, and that of their torques."""
    return [
        effects.combined((effect(grid, line, along, side), 1) for line in range(len(grid.lines)))
        for effect in (effects.moment, effects.torque)
    ]


def _finer(grid: Grid) -> Grid:
    """With each bay halved, and the slab shared among twice as many cross beams."""
    parts = 1 + (np.diff(grid.along) > 3 * AT_A_HINGE)
    old, count = np.append(0, parts.cumsum()).tolist(), len(grid.along)
    along = np.interp(np.arange(old[-1] + 1), old, grid.along)
    slab = np.array([(each.bending, each.torsion) for each in grid.cross_beams[:count]])
    per_metre = slab / np.diff(tributaries(grid.along, 0, grid.length))
    # The lesser of two neighbours is never a wall.
    added = np.minimum(per_metre[:-1], per_metre[1:]) * np.diff(grid.along)[:, None] / 2
    beams = [CrossBeam(node, *each / 2) for node, each in zip(old, slab, strict=True)]
    beams += [CrossBeam(old[bay] + 1, *added[bay]) for bay in np.flatnonzero(parts > 1).tolist()]
    beams += [replace(each, node=old[each.node]) for each in grid.cross_beams[count:]]
    bearings = [replace(e, node=old[e.node], on=None if e.on is None else old[e.on]) for e in grid.bearings]
    rigidities, body = grid.rigidities.repeat(parts, axis=1), grid.body if grid.slab else None
    return Grid(along, grid.lines, grid.width, grid.slope, rigidities, beams, bearings, body)


def _edge_moment(grid: Grid, start: float, end: float, middle: float) -> float:
    """In the first line, under `_TRIAL` along a span of that line."""
    effect = effects.combined((effects.moment(grid, 0, middle, side), 0.5) for side in (-1, 1))
    surface = Surfaces.of([(Basis(grid, middle, local=False), [effect])])[0]
    return _TRIAL * float(surface.under(np.array([[start, end, *grid.lines[[0, 0]]]]))[0, 0])


def _convergence(grid: Grid, supports: Sequence[float]) -> str:
    start, end = max(itertools.pairwise(supports), key=lambda each: each[1] - each[0])
    middle = float(grid.along[np.abs(grid.along - (start + end) / 2).argmin()])
    before, after = (_edge_moment(each, start, end, middle) for each in (grid, _finer(grid)))
    return (
        f"The grid has {len(grid.lines)} lines along the deck and {len(grid.along)} across it, at most "
        f"{np.diff(grid.lines).max():.2f} m and {np.diff(grid.along).max():.2f} m apart. As a trial, the edge line "
        f"carries {_TRIAL:g} kN/m over the longest span. Its moment at {middle:.2f} m is {before:.2f} kNm, and "
        f"{after:.2f} kNm with twice as many cross beams. No more lines were tried along the deck."
    )


def grillage_statics(analysis: GrillageAnalysis) -> Statics:
    mesh, grid, weights = analysis.mesh, analysis.mesh.grid, analysis.weights
    owns = np.repeat(np.eye(len(weights.loads)), [len(each.parts) for each in weights.loads], axis=1)
    loads = np.array(
        [
            (e.start, e.end, e.load * (e.end - e.start or 1) * (e.far - e.near or 1))
            for each in weights.loads
            for e in each.parts
        ]
    )
    spans = []
    for start, end in itertools.pairwise(mesh.deck.supports()):
        cuts = (start, 1), ((start + end) / 2, 1), (end, -1)
        moments, (left, middle, right) = np.transpose(
            [weights.each_load(analysis.surfaces(_across(grid, *each))).sum(axis=0) for each in cuts]
        ).tolist()
        within, free = on_span(loads, start, end)
        twisting = -grid.slope * (middle - (left + right) / 2)
        spans.append(Span(end - start, owns @ within, owns @ free, moments, twisting))
    whole = analysis.surfaces([effects.reaction(grid, [*itertools.chain(*mesh.bearings.values())])])
    convergence = _convergence(grid, mesh.deck.supports())
    method = "Each is the sum over the longitudinal members, on a line parallel to the supports."
    titles = [each.name[:1].upper() + each.name[1:].replace("_", " ") for each in weights.loads]
    reactions = weights.each_load(whole)[:, 0]
    return Statics(titles, owns @ loads[:, 2], reactions, spans, convergence, method, "Torques × tan(skew)")
