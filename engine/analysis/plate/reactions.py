"""A plate's reactions: for the result, for the elements that it loads, and where traffic can lift it."""

from collections.abc import Iterator

import numpy as np

from engine.analysis.plate.analysis import PlateAnalysis
from engine.analysis.surfaces.bearing_loads import COARSE, Peaks, SurfaceReactions, outward
from engine.bridge.elements.base import DeckReaction
from engine.bridge.elements.crosshead import BearingSum
from engine.errors import InputError
from engine.loading.cases import LoadCase
from engine.loading.deck.envelope import TRAFFIC_FACTORS
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.grillage.effects import Effect
from engine.mechanics.plate.slab import LineSupport
from engine.results.parts import Reaction


class PlateReactions(SurfaceReactions):
    analysis: PlateAnalysis

    def _springs(self, number: int | None, members: tuple[int, ...] = ()) -> Indices:
        plate, bearings = self.analysis.model.plate, self.analysis.model.layout.bearings
        own = [
            i for i, e in enumerate(bearings) if e.number == number and (not members or e.member in members)
        ]
        if not own:
            raise InputError(f"on a plate, support {number} has no bearing of its own under those members")
        return np.flatnonzero(np.isin(plate.owners, own))

    def _sum(self, bearings: list[int], weights: Floats) -> Effect:
        return self.analysis.reaction(bearings, weights)

    def _survey(self, given: DeckReaction) -> Peaks:
        if isinstance(given, BearingSum):
            raise InputError("a crosshead takes its loads from a grillage, and not from a plate")
        springs = self._springs(given.support, given.members)
        if given.centre_m is None:
            return None, *self.analysis.of(
                [self.analysis.reaction(springs.tolist(), sign) for sign in (-1, 1)]
            )
        places = self.analysis.model.plate.spring_places[springs]
        # Along the support, from where it crosses that position across the deck.
        stretch = (
            np.hypot(*np.ptp(places, axis=0)) / max(np.ptp(places[:, 1]), 1e-9) if len(places) > 1 else 1
        )
        arms = (places[:, 1] - given.centre_m) * stretch
        middle, reach = (arms.max() + arms.min()) / 2, max(np.ptp(arms) / 2, 1e-3)
        return self._round(springs.tolist(), np.column_stack([np.ones(len(arms)), arms]), middle, reach)

    def known(self) -> Iterator[Reaction]:
        analysis, layout = self.analysis, self.analysis.model.layout
        for bearing, springs in zip(layout.bearings, self._by_bearing(), strict=True):
            permanent, curves = analysis.of([analysis.reaction(springs.tolist(), sign) for sign in (-1, 1)])
            centre, moving = bearing.shape.centroid.coords[0], COARSE * curves[..., -1] * (-1, 1)
            yield Reaction(
                support=bearing.number,
                member=bearing.member,
                position_m=round(layout.along(centre), 4),
                across_m=None if isinstance(bearing.held, LineSupport) else round(centre[1], 4),
                permanent_kn=outward(*permanent * (-1, 1)),
                traffic_kn={level: outward(*moving[case]) for case, level in enumerate(analysis.road.levels)},
            )

    def _by_bearing(self) -> list[Indices]:
        model = self.analysis.model
        return [np.flatnonzero(model.plate.owners == each) for each in range(len(model.layout.bearings))]

    def _free_parts(self) -> Iterator[tuple[str, Indices]]:
        """Each bearing that nothing holds down; and each half of the length of a wall that bears on the slab."""
        model = self.analysis.model
        for bearing, springs in zip(model.layout.bearings, self._by_bearing(), strict=True):
            springs = springs[model.plate.touching[springs]]
            if bearing.held.held_down or not len(springs):
                continue
            places = model.plate.spring_places[springs]
            along = places[:, axis := int(np.ptp(places, axis=0).argmax())]
            first = along <= (along.min() + along.max()) / 2
            names = ("near half", "far half") if axis else ("left half", "right half")
            if first.all():
                yield bearing.title, springs
            else:
                yield from (
                    (f"{bearing.title} ({name})", springs[own])
                    for name, own in zip(names, (first, ~first), strict=True)
                )

    def lifted(self, case: LoadCase, multiple: float) -> tuple[str, ...]:
        """In words, where traffic may lift what bears under the permanent load."""
        if not (parts := [*self._free_parts()]):
            return ()
        permanent, curves = self.analysis.of([self.analysis.reaction(each.tolist(), -1) for _, each in parts])
        pulls = (np.interp(1, TRAFFIC_FACTORS, each[:-1]) for each in curves[self.analysis.cases.index(case)])
        return tuple(
            name
            for (name, _), fixed, pull in zip(parts, permanent, pulls, strict=True)
            if fixed + COARSE * multiple * pull > 0
        )
