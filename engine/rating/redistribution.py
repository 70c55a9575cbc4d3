"""How much of the moment to redistribute (4.5): no more than improves the rating."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from engine.mechanics.arrays import Floats
from engine.rating.statements import option_statement
from engine.record import Calculation, Notices

#: Redistribution adds to some shears, so less of it than bending would like may serve better.
_PARTS = (0.25, 0.5, 0.75, 1)


@dataclass(frozen=True)
class Redistribution:
    working: Calculation
    #: In words, the hogging that is shed at each support that rotates.
    taken: Sequence[str]
    #: The number of each support that may not rotate, with the clause and the reason.
    refused: Sequence[tuple[int, str, str]]

    def notices(self) -> Notices:
        refusals = [
            option_statement(
                "no-redistribution", str(number), clause=clause, support=str(number), reason=reason
            )
            for number, clause, reason in self.refused
        ]
        key = "redistribution" if self.taken else "redistribution-unused"
        return Notices(warnings=refusals, assumptions=[option_statement(key, taken=" and ".join(self.taken))])


def best_for_bending(traffic: Floats, demands: Floats, reserves: Floats) -> Floats:
    """The shares of each hinge's capacity that give the greatest factor in bending, and no more than that needs.

    Arrays are by section; `demands`, which is what the whole capacity adds, is by hinge first.
    """
    # It is slow to import, and only this option needs it.
    from scipy.optimize import linprog

    count = len(demands)
    found = linprog(
        [-1, *[1e-4] * count], np.vstack([traffic, demands]).T, reserves, bounds=[(0, 1e3), *[(0, 1)] * count]
    )
    return np.clip(found.x[1:], 0, 1) if found.success else np.zeros(count)


def best_shares(
    count: int,
    for_bending: Callable[[int], Floats],
    factors: Callable[[Floats], Iterable[float]],
    *,
    on_foot: bool,
) -> Floats:
    """`for_bending` gives the shares that suit the level of an index; `factors`, each level's with some shares."""

    def merit(shares: Floats) -> tuple[int, float, int]:
        """How many levels are lost, the negated factor of the one that decides, and its index. Less is better."""
        found = list(factors(shares))
        lost = sum(each < 1 for each in found)
        deciding = max(lost - 1, 0)
        if on_foot and found[0] < 1:
            lost, deciding = len(found), 0
        elif on_foot:
            deciding = lost
        return lost, -round(found[deciding], 3), deciding

    best, tried = np.zeros(count), set()
    least = merit(best)
    while (level := least[2]) not in tried:
        tried.add(level)
        shares = for_bending(level)
        for part in _PARTS if shares.any() else ():
            if (found := merit(part * shares)) < least:
                best, least = part * shares, found
    return best
