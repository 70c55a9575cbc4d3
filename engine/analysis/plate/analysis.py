"""A plate with its sites and its road, ready for the traffic."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse

from engine.analysis.plate.influences import Influences, Lattice
from engine.analysis.plate.model import PlateModel
from engine.analysis.plate.sites import Sites
from engine.analysis.surfaces.analysis import SurfaceAnalysis
from engine.analysis.surfaces.applied import Applied
from engine.bridge.cover import Cover
from engine.bridge.grillage import Band, Footway, Grillage
from engine.bridge.traffic import Traffic
from engine.errors import InputError
from engine.loading.deck.road import Road
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect
from engine.mechanics.grillage.surfaces import Surfaces
from engine.mechanics.plate.slab import Load

#: The traffic stops so many times in the length of a window.
_STOPS = 4


class _Driven(NamedTuple):
    carriageways: Sequence[Band]
    footways: Sequence[Footway]
    cover: Cover | None
    spans_m: Sequence[float]
    #: Where an adverse length of model 2 may end.
    breaks: list[float]

    def supports(self) -> list[float]:
        return self.breaks


def _road(model: PlateModel, lattice: Lattice, traffic: Traffic) -> Road:
    layout, deck = model.layout, model.layout.deck
    if not deck.carriageways:
        raise InputError("missing; a road bridge needs a carriageway", ("deck", "carriageways"))
    points, middles = (
        lattice.basis.samples(6),
        [layout.along(e.shape.centroid.coords[0]) for e in layout.bearings],
    )
    breaks = [float(points[np.abs(points + lattice.origin - each).argmin()]) for each in middles]
    spans = deck.spans_m if isinstance(deck, Grillage) else [layout.shortest_span]
    driven = _Driven(deck.carriageways, deck.footways, deck.cover, spans, breaks)
    return Road(lattice, driven, model.loading, traffic, model.window / _STOPS, model.further_spread)


class PlateAnalysis(SurfaceAnalysis):
    weights: Influences

    def __init__(self, model: PlateModel, traffic: Traffic, tick: Callable[[], None] = lambda: None) -> None:
        self.model, self.lattice, self.sites = model, Lattice(model), Sites(model)
        super().__init__(_road(model, self.lattice, traffic), tick)
        rows = model.means.of(self.sites.windows)
        self._first_spring = rows.shape[0]
        self.weights = Influences(
            model, self.lattice, sparse.csr_array(sparse.vstack([rows, model.plate.reactions]))
        )

    def _surfaces(self, stations: Iterable[Sequence[Effect]]) -> list[Surfaces]:
        return [self.weights.surfaces(each) for each in stations]

    def reaction(self, springs: Sequence[int], weights: Floats | float = 1) -> Effect:
        """A sum of the upward forces in some of the springs that stand for the supports."""
        each = np.broadcast_to(weights, len(springs)).tolist()
        return Effect(
            0, tuple((self._first_spring + spring, w) for spring, w in zip(springs, each, strict=True))
        )

    def loads(self, applied: Applied, patch: float = 0) -> Iterator[tuple[Load, bool]]:
        """Factored, each with whether it only accompanies. A wheel is a point, or else a square of side `patch`."""
        lattice, outline, gammas = (
            self.lattice,
            self.model.layout.outline,
            self.road.gamma_f3 * np.array(applied.gammas),
        )
        for wheel in applied.wheels:
            place, pair = shapely.Point(lattice.in_plan(wheel.along, wheel.across)), int(wheel.accompanying)
            load, side = gammas[pair] * applied.flows[pair] * wheel.weight, patch + self.road.spread
            if not side:
                yield Load(place, load), wheel.accompanying
                continue
            area = place.buffer(side / 2, cap_style="square") & outline
            # What would pass an edge acts within it, unless the wheel itself is off the slab.
            if area.area > 1e-6:
                yield Load(area, load / (area.area if outline.covers(place) else side**2)), wheel.accompanying
        for each in applied.arrangement.patches:
            corners = lattice.in_plan(np.array(each.along)[[0, 1, 1, 0]], np.array(each.across)[[0, 0, 1, 1]])
            size = gammas[int(each.accompanying)] * each.load * each.lane_factor
            size /= each.across[1] - each.across[0] if each.kind in ("lane", "knife_edge") else 1
            shape = (
                shapely.LineString(corners[1:3]) if each.kind == "knife_edge" else shapely.Polygon(corners)
            )
            parts = shapely.get_parts(shape & outline).tolist()
            yield from (
                (Load(e, size), each.accompanying)
                for e in parts
                if e.geom_type == shape.geom_type and e.length
            )
