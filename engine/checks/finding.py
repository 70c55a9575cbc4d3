"""What the search finds of one check, at one place, under one loading."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from engine.checks.check import Check, Words, Working
from engine.loading.cases import LoadCase
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import LARGEST_FACTOR
from engine.place import NOWHERE, Place
from engine.results.pictures import InfluenceLine, InfluenceSurface
from engine.results.traffic import NO_TRAFFIC, Traffic

MUCH_TO_SPARE = 2


@dataclass(frozen=True, eq=False)
class Finding:
    """Effects and the resistance are in the unit of `words`, positive in the sense checked."""

    words: Words
    factor: float
    resistance: float = 0.0
    permanent: float = 0.0
    traffic: float = 0.0
    accompanying: float = 0.0
    placed: Traffic = NO_TRAFFIC
    place: Place = NOWHERE
    check: Check | None = None
    coexistent_torque: float | None = None
    #: What follows is worked out only for the findings that are printed.
    working: Callable[[LoadCase], Working] = lambda case: Working(())
    #: The actions that the factor leaves alone, and those that it multiplies.
    actions: Callable[[], Floats] | None = None
    influence_line: Callable[[], InfluenceLine | None] = lambda: None
    influence_surface: Callable[[], InfluenceSurface | None] = lambda: None
    #: Why the loading could not be checked, if it could not. The factor is then nil.
    not_assessed: str = ""
    #: The analysis's own record of the loads that it placed, for `engine.export`.
    loads: object = None

    @property
    def kind(self) -> str:
        """Its effect, but with hogging apart from sagging."""
        return "hogging" if self.words.quantity.hogging else self.words.effect

    @property
    def demand(self) -> float:
        return self.permanent + self.accompanying + self.traffic

    @property
    def adequacy(self) -> float:
        """The resistance may be that at failure, so the adequacy is never let pass where the factor fails."""
        adequacy = self.resistance / self.demand if self.demand > 1e-9 else LARGEST_FACTOR
        return adequacy if (adequacy >= 1) == (self.factor >= 1) else self.factor

    def rank(self) -> tuple[float, ...]:
        """Of equal factors: a check that was made, the most overloaded, and then the leftmost and nearest."""
        factor, place = round(min(self.factor, LARGEST_FACTOR), 5), self.place
        return factor, bool(self.not_assessed), round(self.adequacy, 3), place.along, place.across or 0


def not_assessed(reason: str) -> Finding:
    return Finding(Words("none", f"Not assessed: {reason}", ""), 0, not_assessed=reason)


def worst_of_each(findings: Iterable[Finding]) -> list[Finding]:
    """For each effect in each member, the lowest. The worst comes first."""
    found: dict[tuple[str, str], Finding] = {}
    for each in sorted(findings, key=Finding.rank):
        found.setdefault((each.place.member, each.kind), each)
    return list(found.values())


def listed(findings: Iterable[Finding]) -> list[Finding]:
    """The worst of each kind in each member. Of sagging and hogging, the better is left out if it has much to spare."""
    found, seen = [], set()
    for each in worst_of_each(findings):
        if (each.place.member, each.words.effect) not in seen or each.factor < MUCH_TO_SPARE:
            found.append(each)
        seen.add((each.place.member, each.words.effect))
    return found


def lowered(found: Sequence[Finding], others: Iterable[Finding]) -> list[Finding]:
    """Each of the others takes the place of the findings of its member and effect, where it is the lower."""

    def group(each: Finding) -> tuple[str, str]:
        return each.place.member, each.kind

    least = {group(each): each.factor for each in worst_of_each(found)}
    lower = [each for each in others if each.factor < least.get(group(each), math.inf)]
    replaced = set(map(group, lower))
    return sorted([*lower, *(each for each in found if group(each) not in replaced)], key=Finding.rank)
