"""A resistance that depends on several effects at once, as flat faces on the safe side of its surface.

Each face is a limit on a weighted sum of the effects, so it has an influence surface of its own and its
effects stay coexistent. Effects are N, V, M and T in kN and m, with compression and sagging positive.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from engine.mechanics.arrays import Floats
from engine.record import Sheet, Term, total

N, V, M, T, LIMIT = range(5)
_NAMES = ("compression in kN", "shear in kN", "sagging moment in kNm", "torque in kNm")


def face(*, n: float = 0, v: float = 0, m: float = 0, t: float = 0, limit: float = 0) -> Floats:
    """It is passed when so much of each effect exceeds the limit."""
    return np.array([n, v, m, t, limit], dtype=float)


ALWAYS = face(limit=-1)


@dataclass(frozen=True, eq=False)
class Rule:
    """The section fails where both faces of any pair are passed. The first is the effect that is reported."""

    effect: str
    check: str
    clause: str
    #: What the first face's sum is called, with its letter and unit.
    sense: str
    letter: str
    unit: str
    #: By pair, first or second, and weight or limit. The limits are before the condition factor.
    faces: Floats
    #: Writes the clauses out for the effects given.
    working: Callable[[Sheet, Floats], object]


def mirrored(pairs: Iterable[tuple[Floats, Floats]], *effects: int) -> Floats:
    """Pairs that were written for magnitudes of some effects, with every sign of them."""
    found = np.array(list(pairs))
    for effect in effects:
        other = found[found[:, :, effect].any(axis=1)]
        other[:, :, effect] *= -1
        found = np.concatenate([found, other])
    return found + 0


def working_at(sheet: Sheet, rule: Rule, effects: Floats, condition: float) -> None:
    """The clauses for the effects at failure, which the condition factor raises."""
    note = "The factor is a lower bound, from flat faces inside the resistance, so they may fall short of it."
    sheet.remark(rule.clause, "Effects at the capacity factor", note)
    if condition < 1:
        sheet.given(
            "2.12.1", "Condition factor", "F_c", condition, note="The effects below are divided by it."
        )
    rule.working(sheet, effects / condition)


def weighted(sheet: Sheet, rule: Rule, title: str, symbol: str, weights: Floats, effects: Floats) -> Term:
    """One face's sum, for some effects."""
    used = np.flatnonzero(weights[:LIMIT]).tolist()
    parts = [Term(f"k_{'NVMT'[i]}", float(weights[i])) * Term("NVMT"[i], float(effects[i])) for i in used]
    note = ", ".join(f"{'NVMT'[i]} is the {_NAMES[i]}" for i in used)
    return sheet.step(rule.clause, title, symbol, total(parts), rule.unit, note=f"With their signs, {note}.")
