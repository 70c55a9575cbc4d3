"""The search: solve the candidates in the order of their bounds, until no bound can beat the worst found."""

from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple

from engine.checks.finding import Finding

#: Factors this close are equal, and `Finding.rank` chooses between them.
_EQUAL = 1e-5


class Candidate(NamedTuple):
    """A check at one place, under one loading."""

    #: Its factor is no lower. Below nil, it has none to spare, and a lower bound is a greater overload.
    bound: float
    solve: Callable[[], Finding]
    #: The member and the effect.
    group: Hashable = None


def search(candidates: Iterable[Candidate], *, by_member: bool = False) -> list[Finding]:
    """The worst finding or, `by_member`, the worst of each group. The lowest comes first."""
    found: dict[Hashable, Finding] = {}
    for each in sorted(candidates, key=lambda each: each.bound):
        group = each.group if by_member else None
        best = found.get(group)
        if best is None:
            found[group] = each.solve()
        elif each.bound <= best.factor + _EQUAL and (best.factor or each.bound >= 0):
            found[group] = min(best, each.solve(), key=Finding.rank)
    return sorted(found.values(), key=Finding.rank)
