"""Where a frame's members lie, and how thick they are. Lengths are in m."""

import functools

import numpy as np

from engine.bridge import Bridge
from engine.bridge.deck import breadth_of
from engine.bridge.frame import Frame, Placed
from engine.bridge.haunches import region_at, section_at
from engine.bridge.sections import Section
from engine.mechanics.arrays import Floats


class Geometry:
    def __init__(self, bridge: Bridge, deck: Frame) -> None:
        self.sections, self.deck, self.members = bridge.sections, deck, deck.members
        #: The roof or the arch, which carries the traffic.
        self.top = self.members[0]
        self.walls = sorted((each for each in self.members if each.upright), key=lambda each: each.x)
        self.base = next((each for each in self.members if each.role == "base"), None)
        self._arch = deck.arch_line() if deck.arch else None

    def section(self, member: Placed, along: float) -> Section:
        return section_at(region_at(member.regions, along), self.sections, along)

    def thickness(self, member: Placed, along: float) -> float:
        return self.section(member, along).shape.overall_depth() / 1e3

    @functools.cached_property
    def strip(self) -> float:
        """The width that is rated."""
        return breadth_of(self.top.regions, self.sections)

    @functools.cached_property
    def crown(self) -> float:
        """The Y of the underside of the cover."""
        middles = np.convolve(self.top.joints, [0.5, 0.5], "valid")
        return self.deck.height_m + min(self.thickness(self.top, each) for each in middles.tolist()) / 2

    def points(self, member: Placed, along: Floats) -> Floats:
        """X and Y, on the last axis."""
        if self._arch is not None:
            return np.stack([np.interp(along, self._arch[0], each) for each in self._arch[1:]], axis=-1)
        if member.upright:
            return np.stack([member.x + 0 * along, along], axis=-1)
        return np.stack([along, 0 * along + self.deck.height_m * (member is self.top)], axis=-1)

    def outward(self, member: Placed, along: Floats) -> Floats:
        """The direction from the centre line to the outer face."""
        ahead, behind = (self.points(member, (along + e).clip(0, member.length_m)) for e in (1e-3, -1e-3))
        run = (ahead - behind) / np.linalg.norm(ahead - behind, axis=-1, keepdims=True)
        found: Floats = member.outward * run[..., ::-1] * [-1, 1]
        return found

    def along_the_top(self, x: float) -> float:
        return x if self._arch is None else round(float(np.interp(x, self._arch[1], self._arch[0])), 6)

    def below_the_crown(self, x: Floats) -> Floats:
        """The depth of fill beside an arch, beneath the cover."""
        if self._arch is None or not self.deck.backfill:
            return 0 * x
        return self.deck.height_m - np.interp(x, self._arch[1], self._arch[2])

    def half_joints(self, member: Placed) -> list[float]:
        """At each of its joints, half the thickness of the member that it meets; nil at a foot or springing."""
        if member.upright:
            return [self.thickness(e, member.x) / 2 if e else 0 for e in (self.base, self.top)]
        level = self.deck.height_m * (member is self.top)
        return [self.thickness(each, level) / 2 for each in self.walls] or [0, 0]
