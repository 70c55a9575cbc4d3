"""The traffic under which a slab collapses soonest.

The shape of a collapse is an influence surface, so the ordinary sweep finds the worst traffic for it. Each solution
adds its shape to a pool. The traffic that any shape of the pool says is worst is solved next, until none is worse.
"""

import functools
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import NamedTuple

import numpy as np
import shapely

from engine.analysis.grillage.layout import wheel_spread
from engine.analysis.plate.analysis import PlateAnalysis
from engine.analysis.plate.yielding import Yielding
from engine.analysis.surfaces.applied import Applied
from engine.errors import SolverError
from engine.loading.cases import LoadCase
from engine.loading.deck.placing import Placing
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.surfaces import Surfaces
from engine.mechanics.limits import LARGEST_FACTOR, factor_at_limit
from engine.mechanics.plastic.lower import LowerBound, lower_bound
from engine.mechanics.plastic.mechanism import Mechanism, Panels, mechanism
from engine.mechanics.plastic.plan import extent, plan_of
from engine.mechanics.plastic.upper import upper_bound
from engine.mechanics.plate.slab import Load

#: The lower bound is divided by this, for the positions of the traffic that were not solved.
ALLOWANCE = 1.02
#: Traffic is solved if a shape says that it is worse than the worst so far by this share.
_WORSE = 0.005
#: Every mesh is refined, if that raises the first lower bound by this share.
_GAIN = 0.025
#: A loading that has not settled after so many solutions has no plastic result.
_MOST = 30
#: In m, between the places at which the work of a permanent load is sampled.
_SAMPLED = 0.3


def _sampled(loads: Sequence[Load]) -> tuple[Floats, Floats]:
    """Places on them, and the weight at each."""
    places, weights = [], []
    for shape, size in loads:
        left, near, right, far = shape.bounds
        x, y = (
            np.linspace(a, b, 2 * math.ceil((b - a) / _SAMPLED) + 3)[1::2]
            for a, b in ((left, right), (near, far))
        )
        grid = np.reshape(np.meshgrid(x, y), (2, -1))
        on = grid.T[shapely.intersects_xy(shape.buffer(1e-6), *grid)]
        places.append(on if len(on) else np.array(shape.representative_point().coords))
        weights.append(np.full(len(places[-1]), size * extent(shape) / len(places[-1])))
    return np.vstack(places), np.concatenate(weights)


@dataclass(frozen=True, eq=False)
class Trial:
    """One position of the traffic, with a factor on each part of the permanent load that includes γf3."""

    applied: Applied
    gammas: tuple[float, ...]

    def key(self) -> object:
        return (
            self.applied.arrangement.kind,
            tuple(self.applied.wheels),
            self.applied.arrangement.patches,
            self.gammas,
        )


class Collapse(NamedTuple):
    trial: Trial
    #: Factored: by part, the permanent loads; the traffic that accompanies; and that which the factor multiplies.
    permanent: list[list[Load]]
    accompanying: list[Load]
    live: list[Load]
    bound: LowerBound

    @property
    def fixed(self) -> list[Load]:
        return [*itertools.chain(*self.permanent), *self.accompanying]

    @property
    def factor(self) -> float:
        return min(self.bound.factor / ALLOWANCE, LARGEST_FACTOR)


class _Shape(NamedTuple):
    surface: Surfaces
    placing: Placing
    gammas: tuple[float, ...]
    #: The work that is left for traffic to do.
    reserve: float


class Search:
    def __init__(self, analysis: PlateAnalysis, yielding: Yielding) -> None:
        self.analysis, self.yielding, model = analysis, yielding, analysis.model
        self.layout, self.road, self.parts = model.layout, analysis.road, model.parts
        self._sampled = [_sampled(each.parts) for each in self.parts]
        #: The side of a wheel at the middle of the slab's depth, less what the road spreads it by already.
        self.patch = wheel_spread(
            self.layout.deck, model.loading, min(e.depth for e in self.layout.cells) / 2
        )
        self.patch -= 0 if self.road.cover else self.road.spread
        self._pool: list[_Shape] = []
        self._refinements: int | None = None
        #: Each mechanism that has been found, with its upper bound over the lower.
        self._mechanisms: list[tuple[Panels, float]] = []
        #: By loading, how many positions were solved.
        self.tried: dict[LoadCase, int] = {}

    def _shape(self, deflection: Callable[[Floats], Floats]) -> tuple[_Shape, Floats]:
        """With the work of each permanent part. Its surface is the mean deflection under a wheel."""
        lattice, shift = self.analysis.lattice, max(self.patch, 0) / math.sqrt(12)
        places = lattice.places + shift * np.array([*itertools.product((-1, 1), repeat=2)])[:, None]
        on = shapely.intersects_xy(self.layout.outline, places[..., 0], places[..., 1])
        values = np.zeros(on.shape)
        values[on] = deflection(places[on])
        means = values.sum(axis=0) / on.sum(axis=0).clip(1)
        surface = Surfaces(lattice.basis, lattice.knots, lattice.terms(means[None]))
        work = np.array([weights @ deflection(places) for places, weights in self._sampled])
        # A part that barely moves is taken as adverse, so that like shapes share their loads.
        gammas = self.road.gamma_f3 * self.analysis.model.gammas(work > -1e-3 * np.abs(work).max())
        placing = Placing(self.analysis.envelope, surface, thorough=False)
        return _Shape(surface, placing, tuple(gammas.tolist()), math.inf), work

    def solved(self, trial: Trial) -> Collapse:
        self.analysis.tick()
        permanent = [
            [Load(shape, gamma * size) for shape, size in part.parts]
            for part, gamma in zip(self.parts, trial.gammas, strict=True)
        ]
        loads = [*self.analysis.loads(trial.applied, self.patch)]
        live, accompanying = ([load for load, beside in loads if beside == each] for each in (False, True))
        fixed = [*itertools.chain(*permanent), *accompanying]
        solve = functools.partial(lower_bound, self.yielding.slab, self.yielding.strengths, fixed, live)
        if self._refinements is None:
            self._refinements = 2 * (solve(1).factor > (1 + _GAIN) * solve(0).factor)
        bound = solve(self._refinements)
        return Collapse(trial, permanent, accompanying, live, bound)

    def mechanism(self, found: Collapse) -> Mechanism:
        """One that was found for other traffic serves, if it comes as close to this lower bound as to its own."""
        slab, given = self.yielding.slab, (self.yielding.strengths, found.fixed, found.live)
        for panels, gap in self._mechanisms:
            known = mechanism(plan_of(slab), *given, panels)
            if sum(known.live_work) > 0 and known.factor <= (1 + _GAIN) * gap * found.bound.factor:
                return known
        new = upper_bound(slab, *given)
        self._mechanisms.append((new.panels, new.factor / max(found.bound.factor, 1e-9)))
        return new

    def _learn(self, found: Collapse) -> None:
        """The work that a shape can absorb is that which its own loads did."""
        if 0 < found.bound.factor < math.inf:
            shape, work = self._shape(found.bound.deflection)
            traffic, fixed = found.trial.applied.effects(shape.surface)[:, 0]
            reserve = (
                work @ np.subtract(found.trial.gammas, shape.gammas) + fixed + found.bound.factor * traffic
            )
            self._pool.append(shape._replace(reserve=float(reserve)))

    def _worst_on(self, shape: _Shape, case: LoadCase) -> Iterator[tuple[float, Trial]]:
        for arrangement in shape.placing.arrangements(case, min(shape.reserve, 1e9)):
            applied = Applied(self.road, case, arrangement)
            traffic, fixed = applied.effects(shape.surface)[:, 0]
            yield (
                float(factor_at_limit(min(shape.reserve, 1e9) - fixed, traffic)),
                Trial(applied, shape.gammas),
            )

    def _dents(self) -> Iterator[Floats]:
        """Where a local collapse might start: at each side of each panel, and in each region."""
        inner = self.layout.outline.buffer(-0.05)
        for panel in self.layout.panels:
            (x, y), slope = panel.centroid.coords[0], self.layout.slope
            corners = shapely.get_coordinates(panel)
            slope = slope or float(np.polyfit(corners[:-1, 1], corners[:-1, 0], 1)[0])
            for edge in (panel.bounds[1], panel.bounds[3]):
                yield np.array(
                    shapely.shortest_line(inner, shapely.Point(x + slope * (edge - y), edge)).coords[0]
                )
        regions = self.yielding.regions
        strongest = np.max([each.moments()[:, :2].sum(axis=1) for each in self.yielding.strengths], axis=0)
        shares = [
            (each.moments()[:, :2].sum(axis=1) / strongest.clip(1e-9))[0] for each in self.yielding.strengths
        ]
        for index in np.argsort(shares)[:4].tolist():
            if shares[index] < 0.9:
                yield np.array(regions[index][0].representative_point().coords[0])

    def _starts(self, case: LoadCase) -> Iterator[Trial]:
        """The traffic that deflects the elastic slab most at each dent."""
        plate = self.analysis.model.plate
        for place in self._dents():
            freedoms = plate.balanced(plate.forces([Load(shapely.Point(place), 1)])[:, None])[:, 0]

            def deflection(places: Floats, freedoms: Floats = freedoms) -> Floats:
                found: Floats = plate.deflections(*plate.mesh.locate(places, 0.01)) @ freedoms
                return found / np.abs(freedoms).max()

            if offers := [*self._worst_on(self._shape(deflection)[0], case)]:
                yield min(offers, key=itemgetter(0))[1]

    def worst(self, case: LoadCase, elastic: Applied) -> Collapse:
        """`elastic` is the traffic that is worst for the elastic plate. Raises `SolverError` if there is no result."""
        full = tuple(self.road.gamma_f3 * each.gamma for each in self.parts)
        waiting = [Trial(elastic, full), *(() if self._pool else self._starts(case))]
        solved: dict[object, Collapse] = {}
        offers: list[tuple[float, Trial]] = []
        asked = 0
        while waiting:
            for trial in waiting:
                if trial.key() not in solved:
                    found = solved[trial.key()] = self.solved(trial)
                    self._learn(found)
            worst = min(solved.values(), key=lambda each: each.bound.factor)
            if len(solved) > _MOST + 3 * len(self.layout.panels):
                raise SolverError("the search for the worst traffic did not settle")
            offers += (each for shape in self._pool[asked:] for each in self._worst_on(shape, case))
            asked, below = len(self._pool), (1 - _WORSE) * worst.bound.factor
            worse = [each for each in offers if each[0] < below and each[1].key() not in solved]
            waiting = [min(worse, key=itemgetter(0))[1]] if worse else []
        self.tried[case] = len(solved)
        return worst
