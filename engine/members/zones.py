"""Divide a deck into lengths within which the damage is the same, and the section too unless it is a haunch."""

from __future__ import annotations

import bisect
import functools
import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from engine.bridge import sections as given
from engine.bridge.deck import Region
from engine.bridge.deterioration import Deterioration, TendonDefect
from engine.mechanics.arrays import Floats, Indices
from engine.members.damage import Damage, damage_at
from engine.members.haunches import Haunch
from engine.members.sections import SectionBuilder

#: Positions closer than this, in m, are one position.
SAME_PLACE = 1e-4


def distinct(positions: list[float], length: float, fixed: list[float] | None = None) -> list[float]:
    """The positions that lie on the deck, in order, with its ends. Those in `fixed` are kept exactly."""
    kept = sorted({0.0, length, *(fixed or [])})
    for x in positions:
        at = bisect.bisect(kept, x)
        if 0 < at < len(kept) and min(x - kept[at - 1], kept[at] - x) > SAME_PLACE:
            kept.insert(at, x)
    return kept


@dataclass(frozen=True, eq=False)
class Zone:
    start: float
    end: float
    builder: SectionBuilder
    damage: Damage
    #: In a haunch, `builder` is that of its shallower end.
    haunch: Haunch | None = None

    def builder_at(self, x: float) -> SectionBuilder:
        return self.haunch.builder(min(max(x, self.start), self.end)) if self.haunch else self.builder

    def slices(self) -> list[Zone]:
        """Lengths of one section each, which stand in for its weight and its stiffness."""
        if not self.haunch:
            return [self]
        cuts = itertools.pairwise(self.haunch.cuts(self.start, self.end))
        return [Zone(a, b, self.builder_at((a + b) / 2), self.damage) for a, b in cuts]

    @functools.cached_property
    def intact(self) -> bool:
        return self.damage == self.builder.sound()

    @property
    def rigidity(self) -> float:
        builder = self.builder
        if builder.topping is None:
            return self.damage.concrete.modulus * builder.profile.inertia
        degraded = self.damage.concrete.modulus / builder.concrete.modulus
        return degraded * builder.precast.modulus * builder.stages.whole.inertia

    def bars(self, name: str) -> given.BarLayer | None:
        return next((each for each in self.builder.given.bars if each.name == name), None)


class Zones(list[Zone]):
    def __init__(
        self,
        regions: Sequence[Region],
        length: float,
        defects: Mapping[int, Deterioration],
        builders: Mapping[str, SectionBuilder],
        haunches: Mapping[Region, Haunch],
    ) -> None:
        edges = [x for each in regions for x in (each.from_m, each.to_m)]
        # However short a defect is, it gets a zone of its own. What a tendon loses is left to the prestress.
        records = {index: widened(e) for index, e in defects.items() if not isinstance(e, TendonDefect)}
        edges += [x for each in records.values() for x in (each.from_m, each.to_m)]
        self.edges = distinct(edges, length)
        regions = sorted(regions, key=lambda each: each.from_m)
        for start, end in itertools.pairwise(self.edges):
            middle = (start + end) / 2
            region = [each for each in regions if each.from_m <= middle][-1]
            haunch = haunches.get(region)
            builder = haunch.shallowest if haunch else builders[region.section]
            damage = damage_at(middle, records, builder.given, builder.concrete, on_deck=True)
            self.append(Zone(start, end, builder, damage, haunch))

    def at(self, x: float) -> Zone:
        """Beyond an end of the deck, the zone at that end."""
        return self[bisect.bisect(self.edges, x, 1, len(self)) - 1]

    def each(self, x: Floats) -> Iterator[tuple[Zone, Indices]]:
        """The zones that some positions lie in, each with the indices of its own."""
        index = np.array(self.edges[1:-1]).searchsorted(x, "right")
        return ((self[i], (index == i).nonzero()[0]) for i in np.bincount(index).nonzero()[0].tolist())


def widened(record: Deterioration) -> Deterioration:
    if record.to_m - record.from_m >= 10 * SAME_PLACE:
        return record
    return record.model_copy(
        update={"from_m": record.from_m - 5 * SAME_PLACE, "to_m": record.to_m + 5 * SAME_PLACE}
    )
