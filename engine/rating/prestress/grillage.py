"""Section 8's findings for the beams of a grillage."""

import numpy as np

from engine.loading import LEVELS
from engine.rating.grillage.model import Model
from engine.rating.grillage.weights import Weights
from engine.rating.prestress.report import with_prestress
from engine.rating.prestress.state import LinePrestress
from engine.rating.prestress.stresses import Moments, in_service, traffic_share, with_factors
from engine.rating.result import RatingResult


def with_grillage_prestress(result: RatingResult, model: Model) -> RatingResult:
    lines = [(line, line.member.deck.prestress) for line in model.lines[: model.deck.members]]
    if not any(prestress for _, prestress in lines):
        return result
    analysis, loading = model.analysis, in_service(model.loading)
    structure = with_factors(loading, surfacing=0, superimposed=0, fill=0, relieving=0)
    weights, factor = [Weights(model.mesh, each) for each in (loading, structure)], loading.factors
    names: dict[LinePrestress, list[str]] = {}
    service = []
    for line, prestress in lines:
        if prestress is None:
            continue
        names.setdefault(prestress, []).append(line.name.lower())
        stations = line.stations()
        x = np.array([each.x for each in stations])
        effects = [[actions["moment", sign] for sign in (1, -1)] for actions in map(line.actions, stations)]
        surfaces = [analysis.surfaces(each) for each in effects]
        permanent, shared = (np.array([each.worst(surface) for surface in surfaces]).T for each in weights)
        # A beam carried its own weight before the deck could share it out.
        own = factor.concrete.value * factor.gamma_f3.value * prestress.early_moments(x)
        permanent[0] += np.maximum(own - shared[0], 0)
        peaks = analysis.of([each for pair in effects for each in pair])[1][..., -1].reshape(-1, len(x), 2)
        moving = {level: traffic_share(model.loading) * peaks[i].T for i, level in enumerate(LEVELS)}
        service.append(Moments(line.name, prestress, x, np.maximum(own, shared[0]), permanent, moving))
    everyone = {
        each: "every beam" if len(names) == 1 and len(v) == len(lines) else ", ".join(v)
        for each, v in names.items()
    }
    return with_prestress(result, model.bridge, everyone, service)
