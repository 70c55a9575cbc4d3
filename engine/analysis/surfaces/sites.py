"""A site is a place on a deck with the actions that act there, each as an effect with its own surface."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect, combined
from engine.place import Place
from engine.record import Sheet

#: Gives the traffic's factored value of any effect.
TrafficOn = Callable[[Effect], float]


class Hogging(NamedTuple):
    """A beam's hogging moment, which a hinge may relieve. For any other effect `x` is off the deck."""

    effect: Effect
    line: int = 0
    x: float = -1


@dataclass(eq=False, kw_only=True)
class Site:
    place: Place
    #: By the index of each action.
    effects: Mapping[int, Effect]
    #: The pieces of the plan that it colours.
    segments: tuple[int, ...]
    #: Sites that lie close together share this, and the step of a sweep errs alike for them.
    family: Hashable
    #: The longitudinal member that it belongs to, from 0.
    line: int | None = None
    #: Whether model 2 applies to it; and whether a torque that it has is reported.
    along_the_deck: ClassVar[bool] = False
    reports_torque: ClassVar[bool] = False

    def summed(self, weights: Floats) -> Effect:
        return combined((effect, float(weights[index])) for index, effect in self.effects.items())

    def slack(self, *, corner: bool) -> float:
        """By what share a factor might be lower between this and its neighbours."""
        return 0

    def hogging(self, effect: Effect) -> Hogging:
        """For its hogging moment."""
        return Hogging(effect)

    def renamed(self) -> dict[str, Any]:
        """Any title and clause that stand in for those of its checks."""
        return {}

    def describe(self, sheet: Sheet) -> None:
        """Write out any size that the resistance depends on."""

    def break_down(self, sheet: Sheet, weights: Floats, traffic: TrafficOn) -> None:
        """Show how the analysis makes up the effect that is checked."""
