"""A line beam's loads, against its influence lines."""

import itertools

import numpy as np

from engine.analysis.statics.sheet import Span, Statics, on_span
from engine.mechanics.beam import Influence, ReactionInfluence
from engine.members.weights import Permanent

_INSIDE = 1e-7


def line_statics(permanent: Permanent) -> Statics:
    beam, parts = permanent.beam, permanent.parts
    titles = {each.group[0]: each.title for each in parts}
    owns = np.equal.outer([*titles], [each.group[0] for each in parts]) * 1.0
    loads = np.array([(e.start, e.end, e.load * (e.end - e.start or 1)) for e in parts])
    ends = list(itertools.pairwise(beam.supports.tolist()))
    cuts = np.array([(start + _INSIDE, (start + end) / 2, end - _INSIDE) for start, end in ends])
    moments = permanent.unfactored(Influence(beam, cuts.ravel()))[0].sum(axis=0).reshape(-1, 3).tolist()
    reactions = permanent.unfactored(ReactionInfluence(beam, np.arange(len(beam.supports))))[0].sum(axis=1)
    spans = []
    for (start, end), own in zip(ends, moments, strict=True):
        weights, free = on_span(loads, start, end)
        spans.append(Span(end - start, owns @ weights, owns @ free, own))
    convergence = "A line beam has no mesh: its influence lines are exact."
    if permanent.member.haunches:
        convergence += " Each haunch is taken as short steps of constant depth."
    method = "Sagging is positive. Each moment is the loads times its influence line."
    return Statics([*titles.values()], owns @ loads[:, 2], owns @ reactions, spans, convergence, method)
