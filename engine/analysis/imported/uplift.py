"""Whether an imported beam may lift off a support, from the shears on its two sides."""

import math
from collections.abc import Iterator

import numpy as np

from engine.analysis.imported.loads import Factoring
from engine.analysis.imported.positions import Rows
from engine.bridge.imported import SAME_POSITION, ImportedMember
from engine.loading.cases import LoadCase
from engine.loading.combinations import Loads
from engine.mechanics.limits import LIMIT, V

#: A smaller lift, in kN, is the rounding of the rows.
_NEGLIGIBLE = 0.05


def lifted(given: ImportedMember, rows: Rows, factoring: Factoring, case: LoadCase) -> Iterator[str]:
    """The shears need not coexist. A member with axial force is part of a frame, whose shear is no reaction."""
    if any(row.n_kn for each in rows.values() for row in each):
        return

    def greatest(x: float, sign: int) -> float:
        weights, permanent = sign * np.eye(LIMIT)[V], Loads(factoring.permanent(rows[x]))
        found = ((permanent + each).extreme(weights) for each in factoring.traffic(rows[x], case))
        return max((max(weights @ each.at(0), weights @ each.at(1)) for each in found), default=-math.inf)

    for support in (each for each in given.supports if not each.held_down):
        # Right over an internal support, a row does not say which side it belongs to.
        gap = SAME_POSITION if 0 < support.at_m < given.length_m else -SAME_POSITION
        before = [x for x in rows if x < support.at_m - gap][-1:] if support.at_m > 0 else []
        after = [x for x in rows if x > support.at_m + gap][:1] if support.at_m < given.length_m else []
        # The reaction of an internal support at the end of a member is partly another member's.
        whole = support.kind == "end" or (before and after)
        if whole and sum(greatest(x, 1) for x in before) + sum(greatest(x, -1) for x in after) > _NEGLIGIBLE:
            yield f"{support.at_m:g} m along {given.name}"
