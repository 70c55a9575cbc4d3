"""The sections within a haunch, and the shear that its sloping flange carries (5.4.1)."""

from __future__ import annotations

import functools
import math

import numpy as np
from numpy.polynomial import Chebyshev

from engine.bridge.deck import Region
from engine.bridge.haunches import between, share_at
from engine.mechanics.arrays import Floats
from engine.members.sections import SectionBuilder

#: For its weight and stiffness, a haunch is cut into slices over which neither changes by more than this share.
_SLICE = 0.12


class Haunch:
    def __init__(self, region: Region, start: SectionBuilder, end: SectionBuilder) -> None:
        self.region, self.ends = region, (start, end)
        self._sections = {each.name: each.given for each in self.ends}
        self.shallowest = min(self.ends, key=lambda each: each.profile.depth)
        self.builder = functools.cache(self._builder)

    def _with_share(self, share: float) -> SectionBuilder:
        start, end = self.ends
        builder = SectionBuilder(
            self.ends[share > 0.5].name, between(start.given, end.given, share), start.materials
        )
        builder.title = f"haunch from {start.name} to {end.name}, {builder.profile.depth:.0f} mm deep,"
        return builder

    def _builder(self, x: float) -> SectionBuilder:
        return self._with_share(float(np.clip(share_at(self.region, self._sections, x), 0, 1)))

    def cuts(self, start: float, end: float) -> list[float]:
        """The edges of the slices between two positions."""
        change = abs(math.log(self.builder(end).profile.inertia / self.builder(start).profile.inertia))
        count = math.ceil(change / _SLICE * (1 if self.region.curve == "straight" else 2))
        return [float(x) for x in np.linspace(start, end, max(count, 2) + 1)]

    @functools.cached_property
    def _lever_arm(self) -> Chebyshev:
        """Of the elastic concrete section, against the share of the change."""

        def arms(shares: Floats) -> Floats:
            return np.array([self._with_share(each).profile.lever_arm for each in shares.tolist()])

        return Chebyshev.interpolate(arms, 6, (0, 1))

    def taper(self, x: Floats) -> Floats:
        """k in 1/m, such that the web is left with a shear of V − kM: the lever arm's slope over its length.

        A fillet is no longer than it is deep, which is too short for its flange to act as a beam's, so it is a step.
        """
        if 1e3 * (self.region.to_m - self.region.from_m) <= max(each.profile.depth for each in self.ends):
            return 0 * x
        before, share, after = (share_at(self.region, self._sections, x + each) for each in (-0.5, 0, 0.5))
        found: Floats = self._lever_arm.deriv()(share) * (after - before) / self._lever_arm(share)
        return found
