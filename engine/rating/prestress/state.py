"""A member's prestress, ready to be asked about any position along it."""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from engine.bridge.prestress import SegmentJoint
from engine.bridge.tendons import Tendon
from engine.cs455.prestress.cables import ADDITIONAL_STRAIN, Cable
from engine.loading import LoadingSet
from engine.mechanics.arrays import Flags, Floats
from engine.mechanics.beam import Influence
from engine.mechanics.tendon import restraint
from engine.rating.permanent import Permanent
from engine.rating.prestress.bonding import Bonding
from engine.rating.prestress.breaks import Breaks
from engine.rating.prestress.forces import Forces
from engine.rating.prestress.runs import Run, lay_runs
from engine.rating.prestress.scope import check_member
from engine.rating.prestress.sections import Sections
from engine.rating.zones import Zone, distinct
from engine.record import SILENT

if TYPE_CHECKING:
    from engine.rating.line_deck import LineDeck

#: A joint between segments is taken to reach this far on each side, in m.
JOINT = 5e-4
#: What a precast unit carries alone.
EARLY_LOADS = ("self_weight", "concrete")
_CELLS = 200

Cables = Callable[[Zone, Floats], list[Cable]]


class LinePrestress:
    def __init__(self, deck: LineDeck, loading: LoadingSet) -> None:
        self.deck, self.given, self.loading = deck, deck.bridge.prestress, loading
        self.runs = lay_runs(deck)
        check_member(deck, self.runs)
        self.beam = deck.beam()
        self.weights = Permanent(deck, self.beam, loading)
        bounds = self.given.bounds
        self.bounds = (bounds.lower_pct / 100, bounds.upper_pct / 100) if bounds else (1.0, 1.0)
        #: Whether each span first stood alone, as a precast unit.
        self.staged = any(not run.late for run in self.runs) or any(e.topping for e in deck.builders.values())
        f_ci = self.given.transfer_strength_mpa
        self.bondings = {run: Bonding(run, f_ci) for run in self.runs if run.pre_tensioned}
        self.forces = Forces(self) if self.runs[0].given.stressing else None
        self.sections, self.breaks = Sections(self), Breaks(self)
        self.breaks.find()

    def _released(self, x: Floats, moments: Callable[[Floats], Floats]) -> Floats:
        """With a hinge over each internal support, if the member was built in stages."""
        supports = self.beam.supports
        if not self.staged or len(supports) == 2:
            return moments(x)
        found: Floats = moments(x) - np.interp(x, supports, np.pad(moments(supports[1:-1]), 1))
        return found

    def early_moments(self, x: Floats) -> Floats:
        """From the weight of the structure, in kNm with no factor."""
        return self._released(x, lambda at: self.weights.moments(at, *EARLY_LOADS))

    def transfer_moments(self, x: Floats) -> Floats:
        """In Nmm: from the precast unit's weight, and from the whole section's."""
        starts, ends, areas = np.array(
            [(e.start, e.end, e.builder.stages.precast.area) for e in self.deck.zones]
        ).T
        loads = areas / 1e6 * self.weights.unit_weight
        unit = self._released(x, lambda at: loads @ Influence(self.beam, at).areas(starts, ends)[0])
        return 1e6 * np.array([unit, self._released(x, lambda at: self.weights.moments(at, "self_weight"))])

    def share(self, run: Run, x: Floats) -> Floats:
        """Of its prestress, what a run has passed to the concrete."""
        found: Floats = self.bondings[run].share(x) if run.pre_tensioned else run.covers(x).astype(float)
        return found

    def full_stress(self, run: Run, zone: Zone, x: Floats) -> Floats:
        """After losses, and once it is all transmitted."""
        if self.forces:
            return np.interp(x, self.forces.x, self.forces.stress[run])
        return np.full(np.shape(x), run.tendons[zone].prestress_mpa, dtype=float)

    def stresses(self, run: Run, start: float, end: float) -> Floats:
        """As `full_stress`, at places spread between two."""
        x = np.linspace(start, end, 41).clip(run.start + 1e-3, run.end - 1e-3)
        zones = [(zone, rows) for zone, rows in self.deck.zones.each(x) if zone in run.tendons]
        return np.concatenate([self.full_stress(run, zone, x[rows]) for zone, rows in zones])

    @functools.cached_property
    def additional_strains(self) -> dict[Run, float]:
        """Table 8.17.1. The whole run must lie near the soffit, and within one span unless it cannot slide."""
        found = {}
        for run in self.runs:
            half = min(zone.builder.profile.depth for zone in run.tendons) / 2e3
            short = any(e.start - half <= run.start and run.end <= e.end + half for e in self.deck.members)
            low = all(zone.builder.profile.depth <= 1.1 * run.depths_in(zone).min() for zone in run.tendons)
            found[run] = ADDITIONAL_STRAIN * (low and (short or run.given.held_at_deviators))
        return found

    def _ignored(self, run: Run) -> list[tuple[float, float]]:
        """8.17.2: beside the anchorages of unbonded tendons, except at a simply supported end."""
        found = []
        for x in (run.start, run.end):
            half = self.deck.zones.at(x).builder.profile.depth / 2e3
            left, right = (e.x + e.inward * (-np.inf if e.cantilevered else half) for e in self.deck.ends)
            found.append((max(x - half, left), min(x + half, right)))
        return [(start, end) for start, end in found if start < end]

    def unbonded(self, run: Run) -> float:
        return 1 if run.tendon.bond != "bonded" else self.breaks.ungrouted[run]

    def _figures(self, run: Run, zone: Zone, x: Floats, *, sound: bool) -> Floats:
        """The bonded and the unbonded area, the depth, stress, angle, bond limit and additional strain."""
        stress, area = self.full_stress(run, zone, x), run.tendon.area_mm2
        left = 1 - (0 if sound else self.breaks.share_lost(run, x))
        # Wires that are lost are taken from the bonded tendons first.
        unbonded = np.minimum(self.unbonded(run), left) + 0 * x
        bonded = left - unbonded
        for start, end in self._ignored(run) if unbonded.any() else ():
            unbonded = unbonded * ~((start < x) & (x < end))
        limit = self.bondings[run].limit(SILENT, x, stress) if run.pre_tensioned else np.inf
        figures = run.depth(zone, x), stress * self.share(run, x), run.angle(x), limit
        strain = self.additional_strains[run] if unbonded.any() else 0
        return np.array(np.broadcast_arrays(area * bonded, area * unbonded, *figures, strain))

    def cables(self, zone: Zone, x: Floats, *, sound: bool = False) -> list[Cable]:
        """The same list all along a zone. A tendon has no area where it does not run."""
        found = []
        for tendon in zone.builder.given.tendons:
            runs = [run for run in self.runs if run.given.tendons == tendon.name and zone in run.tendons]
            figures = np.array([0, 0, tendon.depth_mm, 0, 0, np.inf, 0])[:, None] + 0 * x
            for run in runs:
                if (rows := run.covers(x)).any():
                    figures[:, rows] = self._figures(run, zone, x[rows], sound=sound)
            bonded, unbonded, depth, stress, angle, limit, strain = figures
            steel, late = self.deck.materials.steels[tendon.steel], any(run.late for run in runs)
            cable = Cable(tendon, steel, bonded, depth, stress, angle, limit, late=late)
            found += [cable] if tendon.bond == "bonded" else []
            if tendon.bond != "bonded" or any(map(self.unbonded, runs)):
                found.append(replace(cable, area=unbonded, bonded=False, additional_strain=strain))
        return found

    def depths_near(self, tendon: Tendon, x: Floats, reach: float) -> Floats:
        """A tendon's least and greatest depth within `reach` of each position."""
        found = np.full((2, len(x)), tendon.depth_mm)
        for run in self.runs:
            if run.line and run.given.tendons == tendon.name and (rows := run.covers(x)).any():
                depths = run.line.depth(np.add.outer([-reach, 0, reach], x[rows]))
                found[:, rows] = depths.min(axis=0), depths.max(axis=0)
        return found

    def joint_at(self, x: float) -> SegmentJoint | None:
        return next((each for each in self.given.joints if abs(each.at_m - x) <= JOINT), None)

    def transmitting(self, x: Floats) -> Flags:
        """Within a transmission length from the end of a pre-tensioned unit."""
        found = np.zeros(len(x), dtype=bool)
        for run, bonding in self.bondings.items():
            for place, end in zip((run.given.from_m, run.given.to_m), bonding.ends, strict=True):
                found |= np.abs(x - place) <= (end.length or 0) / 1e3
        return found

    def transmission_edges(self) -> list[float]:
        return [
            place + inward * (end.length or 0) / 1e3
            for run, bonding in self.bondings.items()
            for inward, end in zip((1, -1), bonding.ends, strict=True)
            for place in ((run.start, run.given.from_m) if inward > 0 else (run.end, run.given.to_m))
        ]

    @functools.cached_property
    def edges(self) -> list[float]:
        """Where a tendon starts, turns or breaks, and each joint."""
        found = [x + side * JOINT for x in (e.at_m for e in self.given.joints) for side in (-1, 1)]
        found += self.transmission_edges()
        for run in self.runs:
            found += [
                run.start,
                run.end,
                *(x for each in self.breaks.lost[run] for x in (each.start, each.end)),
            ]
            found += [x for pair in self._ignored(run) for x in pair] if self.unbonded(run) else []
            found += [each.at_m for each in run.given.profile if not each.level]
        return distinct(found, self.deck.length)

    def restraint(self, moment: Callable[[Zone, Floats], Floats]) -> Floats:
        """The moments at the supports, in kNm, that hold the member against a free moment in Nmm."""
        supports = self.beam.supports
        if len(supports) == 2:
            return np.zeros(2)
        spread = np.linspace(supports[:-1], supports[1:], _CELLS + 1).ravel()
        cuts = np.unique([*spread, *self.edges, *self.deck.zones.edges])
        x = (cuts[:-1] + cuts[1:]) / 2
        free, rigidity = np.zeros((2, len(x)))
        for zone, rows in self.deck.zones.each(x):
            free[rows], rigidity[rows] = moment(zone, x[rows]), zone.rigidity
        return restraint(supports, x, np.diff(cuts), rigidity, free) / 1e6

    def secondary(self, cables: Cables | None = None, *, early: bool = True) -> Floats:
        """4.4. Without `early`, tendons that were stressed on the precast units are left out."""

        def primary(zone: Zone, x: Floats) -> Floats:
            acting = [each for each in (cables or self.cables)(zone, x) if early or each.late]
            return sum((e.force * (zone.builder.stages.whole.centroid - e.depth) for e in acting), 0 * x)

        return self.restraint(primary)

    def early_support_moments(self) -> Floats:
        """What the weight of the structure would give if the member had been cast in one."""
        return np.pad(self.weights.moments(self.beam.supports[1:-1], *EARLY_LOADS), 1)

    def _states(self, loading: LoadingSet, cables: Cables) -> list[tuple[str, Floats]]:
        """A member built in stages creeps from the state it was built in towards that of one cast whole."""
        secondary, bounds = self.secondary(cables), dict.fromkeys(self.bounds)
        found = [("Secondary effect of prestress (4.4)", each * secondary) for each in bounds]
        if self.staged:
            late, weight = self.secondary(cables, early=False), self.early_support_moments()
            found += [
                ("Each span carrying its own weight, as built (4.3)", each * late - gamma.value * weight)
                for each in bounds
                for gamma in (loading.factors.concrete, loading.factors.relieving)
            ]
        return found

    def locked(self, loading: LoadingSet, cables: Cables | None = None) -> list[tuple[str, Floats]]:
        """The moments at the supports that may stand. No relief is taken from wires that are thought lost."""
        if len(self.beam.supports) == 2:
            return []
        found = self._states(loading, cables or self.cables)
        if cables is None and any(self.breaks.lost.values()):
            found += self._states(loading, functools.partial(self.cables, sound=True))
        return found
