"""A check is one clause at one place. Every analysis is asked the same thing of it: its capacity factor."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.mechanics.arrays import Floats
from engine.mechanics.limits import M
from engine.members.member import Member
from engine.record import Calculation, Sheet, Term
from engine.results.pictures import Figure


class Quantity(NamedTuple):
    """What a working calls a sum of actions."""

    name: str = "effect"
    letter: str = ""
    unit: str = ""
    #: Of a moment. A member's hogging is listed apart from its sagging.
    hogging: bool = False


_UNNAMED = Quantity()


@dataclass(frozen=True)
class Words:
    #: Such as `moment`, `shear`, `axial` or `bearing`.
    effect: str
    title: str
    clause: str
    #: Within an element, such as "at its foot".
    part: str = ""
    quantity: Quantity = _UNNAMED


@dataclass(frozen=True)
class Working:
    calculations: Sequence[Calculation]
    figures: Sequence[Figure] = ()


class Parts(NamedTuple):
    """Of an effect: what the capacity factor leaves alone, and what it multiplies."""

    fixed: Term
    traffic: Term


#: An analysis writes out how the loads give a weighted sum of the actions.
Tabulate = Callable[[Sheet, Floats, Quantity], Parts]


def limit_on(*, n: float = 0, v: float = 0, m: float = 0, t: float = 0, limit: float = 0) -> Floats:
    """The limit is exceeded when n·N + v·V + m·M + t·T > limit."""
    return np.array([n, v, m, t, limit], dtype=float)


#: The second limit of a check that needs only one.
ALWAYS = limit_on(limit=-1)
SHEAR = Quantity("shear", "V", "kN")


def moment_on(face: str) -> Quantity:
    return Quantity(f"{face} moment", "M", "kNm", face == "hogging")


class Check:
    """It fails where both limits of any pair are exceeded. The first limit is on the effect that is reported."""

    effect: str
    #: By pair, first or second, and weight or limit. They hold the condition factor.
    limits: Floats
    #: Whether each action in a limit takes its own worst permanent loads; if not, their sum does.
    actions_apart = False
    #: Whether each pair only bounds a range of checks, which `finer` divides.
    is_bound = False

    @property
    def words(self) -> Words:
        raise NotImplementedError

    @property
    def hogs(self) -> bool:
        return self.effect == "moment" and bool(self.limits[0, 0, M] < 0)

    @property
    def sections(self) -> Sequence[tuple[Member, float]]:
        """The members that give its resistance, and where along them. The first is the one that is named."""
        return ()

    def family(self, pair: int) -> Hashable:
        """What the same limit has in common from one section to the next."""
        return self.limits[pair, :, :-1].round(9).tobytes()

    def finer(self, pair: int) -> Sequence[Check]:
        raise NotImplementedError

    def closer(self, actions: Floats) -> Check:
        """If its second limit only touches a curve, the check whose limit touches it nearest these actions."""
        return self

    def working(self, actions: Floats, *, failed: bool) -> Working:
        """That of the resistance, under the actions at failure or, if it never fails, under the traffic."""
        raise NotImplementedError

    def break_down(self, sheet: Sheet, weights: Floats, traffic: Floats) -> None:
        """Show how the traffic's actions make up a weighted sum that an analysis found all at once."""

    def coexistent(self, sheet: Sheet, first: Parts, tabulate: Tabulate) -> None:
        """Write out the other actions that go with a failure of the first limit."""

    def second_limit(self, sheet: Sheet, pair: int, first: Parts, tabulate: Tabulate) -> tuple[Term, Term]:
        """Write out the second limit. Give what the fixed loads leave of it, and the traffic's effect on it."""
        raise NotImplementedError


def with_condition(sheet: Sheet, member: Member, resistance: Term, unit: str) -> None:
    if member.condition_factor < 1:
        reduced = Term("F_c", member.condition_factor) * resistance
        sheet.step("2.12.1", "Resistance with the condition factor", "R", reduced, unit)
