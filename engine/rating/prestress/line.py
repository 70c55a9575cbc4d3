"""Section 8's findings for a line beam."""

import numpy as np

from engine.loading import LEVELS
from engine.rating.line_analysis import LineAnalysis
from engine.rating.permanent import Permanent
from engine.rating.prestress.report import with_prestress
from engine.rating.prestress.standing import StandingChecks
from engine.rating.prestress.stresses import Moments, in_service, traffic_share
from engine.rating.result import RatingResult


def with_line_prestress(result: RatingResult, line: LineAnalysis) -> RatingResult:
    prestress, traffic = line.deck.prestress, line.traffic
    if prestress is None:
        return result
    # With each interval halved, a smooth peak is missed by about 0.1% of the whole moment.
    stations, loading = (
        line.stations.divided(np.flatnonzero(line.stations.linked), 2),
        in_service(traffic.loading),
    )
    stations = stations[np.append(np.diff(stations.x) > 0, True)]
    peaks = traffic.peaks(stations.traffic_x, np.ones((len(traffic.trains), len(stations)), dtype=bool))
    moving = {
        level: traffic_share(traffic.loading)
        * peaks[[e.level in LEVELS[i:] for e in traffic.trains]].max(axis=(0, 1))[:, 0]
        for i, level in enumerate(LEVELS)
    }
    early = (
        loading.factors.concrete.value * loading.factors.gamma_f3.value * prestress.early_moments(stations.x)
    )
    permanent = Permanent(line.deck, traffic.beam, loading).worst(stations.x)[:, 0]
    checks = [
        c
        for way in line.limits.ways
        if isinstance(way, StandingChecks)
        for each in way.checks.values()
        for c in each
    ]
    service = Moments("", prestress, stations.x, early, permanent, moving)
    return with_prestress(result, line.deck.bridge, {prestress: ""}, [service], checks)
