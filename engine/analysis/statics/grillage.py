"""A grillage's loads, against its influence surfaces."""

import itertools

import numpy as np

from engine.analysis.grillage.analysis import GrillageAnalysis
from engine.analysis.statics.sheet import Span, Statics, on_span
from engine.mechanics.grillage import effects
from engine.mechanics.grillage.effects import Effect
from engine.mechanics.grillage.grid import Grid


def _across(grid: Grid, along: float, side: int) -> list[Effect]:
    """On a cut parallel to the supports: the sum of the members' moments, and that of their torques."""
    return [
        effects.combined((effect(grid, line, along, side), 1) for line in range(len(grid.lines)))
        for effect in (effects.moment, effects.torque)
    ]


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
    residual = np.abs(whole.lines(grid.along) - 1).max()
    convergence = (
        f"The grid has {len(grid.lines)} lines along the deck and {len(grid.along)} across it, at most "
        f"{np.diff(grid.lines).max():.2f} m and {np.diff(grid.along).max():.2f} m apart. It is solved directly, "
        f"and exactly for each bar. A load of 1,000 kN at any node is balanced to {1e3 * residual:.3f} kN. "
        "No finer grid was tried for this deck."
    )
    method = "Each is the sum over the longitudinal members, on a line parallel to the supports."
    titles = [each.name[:1].upper() + each.name[1:].replace("_", " ") for each in weights.loads]
    reactions = weights.each_load(whole)[:, 0]
    return Statics(titles, owns @ loads[:, 2], reactions, spans, convergence, method, "Torques × tan(skew)")
