"""A resistance that depends on several actions at once, as flat limits on the safe side of its surface.

Each limit is on a weighted sum of the actions, so it has an influence surface of its own and its actions stay
coexistent.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.checks.check import Check, Parts, Quantity, Tabulate, Words, Working
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import LIMIT
from engine.members.member import Member
from engine.record import Sheet, Term, total

_NAMES = ("compression in kN", "shear in kN", "sagging moment in kNm", "torque in kNm")


@dataclass(eq=False)
class CombinedCheck(Check):
    stated: Words
    limits: Floats
    #: Writes the clauses out for the actions given, before the condition factor.
    resistance: Callable[[Sheet, Floats], object]
    where: tuple[tuple[Member, float], ...] = ()

    def __post_init__(self) -> None:
        self.effect = self.stated.effect

    def on(self, member: Member, x: float) -> CombinedCheck:
        """The check of a section, at a place that has it."""
        limits = (
            self.limits * [1, 1, 1, 1, member.condition_factor]
            if member.condition_factor < 1
            else self.limits
        )
        return replace(self, limits=limits, where=((member, x),))

    @property
    def words(self) -> Words:
        return self.stated

    @property
    def sections(self) -> Sequence[tuple[Member, float]]:
        return self.where

    def working(self, actions: Floats, *, failed: bool) -> Working:
        sheet, (member, x) = Sheet(), self.where[0]
        note = "The factor is a lower bound, from flat faces inside the resistance, so they may fall short of it."
        sheet.remark(self.stated.clause, "Effects at the capacity factor", note)
        if member.condition_factor < 1:
            note = "The effects below are divided by it."
            sheet.given("2.12.1", "Condition factor", "F_c", member.condition_factor, note=note)
        self.resistance(sheet, actions / member.condition_factor)
        return Working([sheet.calculation(f"{self.stated.title}: {member.builder(x).title} at {x:.2f} m")])

    def break_down(self, sheet: Sheet, weights: Floats, traffic: Floats) -> None:
        used = np.flatnonzero(weights).tolist()
        if np.abs(weights[used]).tolist() != [1]:
            parts = [
                Term(f"k_{'NVMT'[i]}", float(weights[i])) * Term("NVMT"[i], float(traffic[i])) for i in used
            ]
            note = "With their signs, " + ", ".join(f"{'NVMT'[i]} is the {_NAMES[i]}" for i in used) + "."
            unit = self.stated.quantity.unit
            sheet.step(
                self.stated.clause, "What makes up the traffic's part", "E_q", total(parts), unit, note=note
            )

    def second_limit(self, sheet: Sheet, pair: int, first: Parts, tabulate: Tabulate) -> tuple[Term, Term]:
        second, unit = self.limits[pair, 1], self.stated.quantity.unit
        sums = tabulate(sheet, second[:LIMIT], Quantity("sum for the reinforcement", "S", unit))
        limit = sheet.given(self.stated.clause, "Limit on that sum", "S_0", second[LIMIT], unit)
        return limit - sums.fixed, sums.traffic


def mirrored(pairs: Iterable[tuple[Floats, Floats]], *actions: int) -> Floats:
    """Pairs that were written for magnitudes of some actions, with every sign of them."""
    found = np.array(list(pairs))
    for action in actions:
        other = found[found[:, :, action].any(axis=1)]
        other[:, :, action] *= -1
        found = np.concatenate([found, other])
    return found + 0
