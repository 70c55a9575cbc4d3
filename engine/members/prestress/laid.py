"""Where a member's tendons lie, and how they pass their force to the concrete."""

from __future__ import annotations

import functools
from collections.abc import Callable

import numpy as np

from engine.bridge.prestress import SegmentJoint
from engine.bridge.tendons import Tendon
from engine.cs455.prestress.cables import ADDITIONAL_STRAIN
from engine.errors import InputError
from engine.mechanics.arrays import Flags, Floats
from engine.mechanics.beam import Influence
from engine.members.prestress.bonding import Bonding
from engine.members.prestress.parts import check_member
from engine.members.prestress.runs import Run, lay_runs
from engine.members.reinforced import ReinforcedMember
from engine.members.weights import Permanent

#: A joint between segments is taken to reach this far on each side, in m.
JOINT = 5e-4
#: What a precast unit carries alone.
EARLY_LOADS = ("self_weight", "concrete")


class LaidTendons:
    def __init__(self, member: ReinforcedMember) -> None:
        self.member, self.given, self.loading = member, member.bridge.prestress, member.loading
        self.runs = lay_runs(member)
        check_member(member, self.runs)
        self.beam = member.beam()
        if self.beam.hinges and not self.beam.determinate:
            message = (
                "prestress is not modelled where hinges leave a deck statically indeterminate (CS 455 4.4)"
            )
            raise InputError(message, ("deck", "hinges_m"))
        self.weights = Permanent(member, self.beam, self.loading)
        bounds = self.given.bounds
        self.bounds = (bounds.lower_pct / 100, bounds.upper_pct / 100) if bounds else (1.0, 1.0)
        #: Whether each span first stood alone, as a precast unit.
        self.staged = any(not run.late for run in self.runs) or any(
            e.topping for e in member.builders.values()
        )
        f_ci = self.given.transfer_strength_mpa
        self.bondings = {run: Bonding(run, f_ci) for run in self.runs if run.pre_tensioned}

    def _released(self, x: Floats, moments: Callable[[Floats], Floats]) -> Floats:
        """With a hinge over each internal support, if the member was built in stages."""
        supports = self.beam.supports
        if not self.staged or self.beam.determinate:
            return moments(x)
        found: Floats = moments(x) - np.interp(x, supports, np.pad(moments(supports[1:-1]), 1))
        return found

    def early_moments(self, x: Floats) -> Floats:
        """From the weight of the structure, in kNm with no factor."""
        return self._released(x, lambda at: self.weights.moments(at, *EARLY_LOADS))

    def transfer_moments(self, x: Floats) -> Floats:
        """In Nmm: from the precast unit's weight, and from the whole section's."""
        starts, ends, areas = np.array(
            [(e.start, e.end, e.builder.stages.precast.area) for e in self.member.zones]
        ).T
        loads = areas / 1e6 * self.weights.unit_weight
        unit = self._released(x, lambda at: loads @ Influence(self.beam, at).areas(starts, ends)[0])
        return 1e6 * np.array([unit, self._released(x, lambda at: self.weights.moments(at, "self_weight"))])

    def share(self, run: Run, x: Floats) -> Floats:
        """Of its prestress, what a run has passed to the concrete."""
        found: Floats = self.bondings[run].share(x) if run.pre_tensioned else run.covers(x).astype(float)
        return found

    @functools.cached_property
    def additional_strains(self) -> dict[Run, float]:
        """Table 8.17.1. The whole run must lie near the soffit, and within one span unless it cannot slide."""
        found = {}
        for run in self.runs:
            half = min(zone.builder.profile.depth for zone in run.tendons) / 2e3
            short = any(e.start - half <= run.start and run.end <= e.end + half for e in self.member.spans)
            low = all(zone.builder.profile.depth <= 1.1 * run.depths_in(zone).min() for zone in run.tendons)
            found[run] = ADDITIONAL_STRAIN * (low and (short or run.given.held_at_deviators))
        return found

    def _ignored(self, run: Run) -> list[tuple[float, float]]:
        """8.17.2: beside the anchorages of unbonded tendons, except at a simply supported end."""
        found = []
        for x in (run.start, run.end):
            half = self.member.builder(x).profile.depth / 2e3
            left, right = (e.x + e.inward * (-np.inf if e.cantilevered else half) for e in self.member.ends)
            found.append((max(x - half, left), min(x + half, right)))
        return [(start, end) for start, end in found if start < end]

    def depths_near(self, tendon: Tendon, x: Floats, reach: float) -> Floats:
        """A tendon's least and greatest depth within `reach` of each position."""
        found = np.full((2, len(x)), tendon.depth_mm)
        for run in self.runs:
            if run.line and run.given.tendons == tendon.name and (rows := run.covers(x)).any():
                depths = run.line.depth(np.add.outer([-reach, 0, reach], x[rows]))
                found[:, rows] = depths.min(axis=0), depths.max(axis=0)
        return found

    def bare_spans(self) -> list[str]:
        """Those whose section at the middle has tendons, though no run lies there."""
        middles = {
            each.name: (each.start + each.end) / 2 for each in self.member.spans if each.left and each.right
        }
        return [
            name
            for name, x in middles.items()
            if self.member.builder(x).given.tendons
            and not any(run.start <= x <= run.end for run in self.runs)
        ]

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
