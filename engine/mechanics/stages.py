"""Elastic properties of a section that was built in two stages. Every depth is from the finished top face."""

from __future__ import annotations

import functools
from dataclasses import dataclass, replace
from typing import Any

from engine.mechanics.profile import Band, Profile


@dataclass(frozen=True)
class Properties:
    area: float
    centroid: float
    inertia: float

    def bending(self, depth: Any) -> Any:
        """The compression at a depth from a unit of sagging moment."""
        return (self.centroid - depth) / self.inertia

    def pressing(self, at: Any, depth: Any) -> Any:
        """The compression at a depth from a unit of thrust that acts at depth `at`."""
        return 1 / self.area + (self.centroid - at) * self.bending(depth)


def _combined(*parts: tuple[Profile, float]) -> Properties:
    area = sum(weight * each.area for each, weight in parts)
    centroid = sum(weight * each.area * each.centroid for each, weight in parts) / area
    inertia = sum(w * (e.inertia + e.area * (e.centroid - centroid) ** 2) for e, w in parts)
    return Properties(area, centroid, inertia)


def lowered(profile: Profile, by: float) -> Profile:
    return replace(profile, bands=tuple((a + by, b + by, *rest) for a, b, *rest in profile.bands))  # type: ignore[misc]


def _narrowed(profile: Profile, most: float) -> Profile:
    bands: list[Band] = []
    for top, bottom, first, last in profile.bands:
        if min(first, last) < most < max(first, last):
            middle = top + (bottom - top) * (most - first) / (last - first)
            bands.append((top, middle, min(first, most), most))
            top, first = middle, most
        bands.append((top, bottom, min(first, most), min(last, most)))
    return Profile(tuple(bands))


@dataclass(frozen=True, eq=False)
class Stages:
    """In a section that was cast in one, `unit` is the outline."""

    outline: Profile
    unit: Profile
    #: The in-situ concrete's modulus over the unit's.
    ratio: float = 1.0

    @property
    def composite(self) -> bool:
        return self.unit is not self.outline

    @property
    def top(self) -> float:
        return self.outline.bands[0][0]

    @property
    def unit_top(self) -> float:
        return self.unit.bands[0][0]

    @property
    def unit_bottom(self) -> float:
        return self.unit.bands[-1][1]

    @property
    def soffit(self) -> float:
        return self.outline.depth

    @functools.cached_property
    def precast(self) -> Properties:
        return _combined((self.unit, 1))

    @functools.cached_property
    def _uncracked(self) -> Profile:
        """Concrete that is cast under the unit has no prestress, so it is taken to have cracked."""
        under = self.soffit - self.unit_bottom > 1e-6
        return Profile(tuple(self.outline.between(self.top, self.unit_bottom))) if under else self.outline

    @functools.cached_property
    def whole(self) -> Properties:
        """Transformed to the unit's concrete."""
        return _combined((self._uncracked, self.ratio), (self.unit, 1 - self.ratio))

    @functools.cached_property
    def topping(self) -> Properties:
        return _combined((self._uncracked, 1), (self.unit, -1))

    def trimmed(self, top: float, bottom: float, sides: float) -> Stages:
        outline = lowered(self.outline.trimmed(top, bottom, sides), top)
        own = max(bottom - (self.soffit - self.unit_bottom), 0)
        unit = lowered(self.unit.trimmed(top, own, sides), top) if self.composite else outline
        return Stages(outline, unit, self.ratio)

    def narrowed(self, most: float) -> Stages:
        """With no flange wider than `most`."""
        outline = _narrowed(self.outline, most)
        return Stages(outline, _narrowed(self.unit, most) if self.composite else outline, self.ratio)
