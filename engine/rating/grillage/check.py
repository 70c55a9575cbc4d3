"""A check is an effect and its resistance. Some fail only while a second condition is met as well."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple

from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect
from engine.rating.grillage.members import Member
from engine.record import Calculation, Sheet

if TYPE_CHECKING:
    from engine.rating.grillage.analysis import Analysis


class Tie(NamedTuple):
    """It is met when so much of a moment and of the check's own shear exceed a limit, in kN and m."""

    moment: Effect
    per_moment: float
    per_shear: float
    limit: float
    #: Such as "sagging moment".
    sense: str
    #: A face coming into tension, Equation 5.9.1, another clause's limit, or one on a sum of effects.
    kind: Literal["face", "links", "way", "sum"]
    clause: str


#: Gives an effect at failure. Its permanent part is its own greatest, or else that which goes with the check's.
Failure = Callable[[Effect, bool], float]


@dataclass(frozen=True)
class Words:
    check: str
    clause: str
    section: str
    place: str
    unit: str
    #: What the effect is called in the working.
    sense: str
    #: Its symbol, if that is not M for a moment or else V.
    letter: str = ""


@dataclass(eq=False, kw_only=True)
class Check:
    #: Positive where it is adverse.
    action: Effect
    resistance: float
    tie: Tie | None = None
    #: Such as `moment`, `shear` or `torsion`.
    effect: str
    member: str
    across: float
    #: The pieces of the plan that it colours.
    segments: tuple[int, ...]
    #: Checks of one kind that lie close together share this, and the step of a sweep errs alike for them.
    family: object
    #: The members that give the resistance.
    sources: tuple[Member, ...]
    #: The longitudinal member that it belongs to, from 0.
    line: int | None = None
    #: A bound stands for a range of checks, none of which is worse than it. `finer` replaces it.
    bound: bool = False
    torque: Effect | None = field(default=None, repr=False)

    @property
    def along(self) -> float:
        return self.action.along

    @property
    def along_the_deck(self) -> bool:
        return False

    @property
    def of_secondary_steel(self) -> bool:
        """Whether it tests steel that is there to share out the load, and not to span between supports."""
        return not self.along_the_deck and bool(self.action.forces)

    @property
    def hogging_at(self) -> float:
        """Its place, if it is a beam's hogging moment, which a hinge may relieve; else off the deck."""
        return -1

    def needs(self) -> list[Effect]:
        """The effects that its first estimate asks for."""
        return (
            [self.action, *(self.tie.moment.times(sign) for sign in (1, -1))] if self.tie else [self.action]
        )

    def lower_bound(self, analysis: Analysis) -> Floats | None:
        """By case, the multiple of a bound that is not a limit on its action."""
        return None

    def slack(self, tied: bool) -> float:
        """By what share one of `finer` might be worse than this. `tied` says that the tie matters."""
        return 0

    def finer(self) -> list[Check]:
        return []

    def words(self) -> Words:
        raise NotImplementedError

    def resistance_working(self, failure: Failure) -> Calculation:
        raise NotImplementedError

    def break_down(self, sheet: Sheet, traffic: Callable[[Effect], float]) -> None:
        """Show how the action is made up, given the traffic's factored value of any effect."""
