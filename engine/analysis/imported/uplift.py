"""Whether an imported beam may lift off a support, from the shears on its two sides."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.analysis.imported.loads import Factoring
from engine.analysis.imported.positions import Rows
from engine.bridge.imported import SAME_POSITION, ImportedMember
from engine.loading.cases import LoadCase
from engine.loading.combinations import Loads
from engine.mechanics.limits import LIMIT, V

#: A smaller lift, in kN, is the rounding of the rows.
_NEGLIGIBLE = 0.05
#: A row this share of the span from a support, or nearer, is taken to give the shear there.
_NEAR = 0.1
#: As does one this near, in m, in however short a span.
_NEAR_M = 1.0


class Doubt(NamedTuple):
    """A support that the rows do not show to stay down."""

    place: str
    #: Whether they give its reaction. If not, it cannot be checked.
    lifts: bool


def uplift(
    given: ImportedMember, rows: Rows, factoring: Factoring, case: LoadCase, multiple: float
) -> Iterator[Doubt]:
    """Loads between a support and its nearest rows only press it down, so distant rows can clear it but not lift it."""

    def greatest(x: float, sign: int) -> float:
        weights, permanent = sign * np.eye(LIMIT)[V], Loads(factoring.permanent(rows[x]))
        found = ((permanent + each).extreme(weights) for each in factoring.traffic(rows[x], case))
        return max(
            (max(weights @ each.at(0), weights @ each.at(multiple)) for each in found), default=-math.inf
        )

    # A member with axial force is part of a frame, whose shear is no reaction.
    framed = any(row.n_kn for each in rows.values() for row in each)
    marks = sorted({0, *(each.at_m for each in given.supports), given.length_m})
    for support in (each for each in given.supports if not each.held_down):
        at, place = support.at_m, f"{support.at_m:g} m along {given.name}"
        spans = [pair for pair in itertools.pairwise(marks) if at in pair]
        pull, near, known = 0.0, True, not framed and (support.kind == "end" or len(spans) == 2)
        for start, end in spans:
            # Right over a support between two spans, a row does not say which side it belongs to.
            low, high = (
                x + side * SAME_POSITION * (1 if x in marks[1:-1] else -1)
                for x, side in ((start, 1), (end, -1))
            )
            if (
                x := min((x for x in rows if low < x < high), key=lambda x: abs(x - at), default=None)
            ) is None:
                known = False
            else:
                pull += greatest(x, 1 if at == end else -1)
                near &= abs(x - at) <= max(_NEAR * (end - start), _NEAR_M) + SAME_POSITION
        if not known or pull > _NEGLIGIBLE:
            yield Doubt(place, known and near)
