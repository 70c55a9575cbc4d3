"""A site is a place on a grillage with the actions that act there, each as an effect with its own surface."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass

from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect, combined
from engine.place import Place
from engine.record import Sheet

#: Gives the traffic's factored value of any effect.
TrafficOn = Callable[[Effect], float]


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

    def summed(self, weights: Floats) -> Effect:
        return combined((effect, float(weights[index])) for index, effect in self.effects.items())

    def slack(self, *, corner: bool) -> float:
        """By what share a factor might be lower between this and its neighbours."""
        return 0

    def describe(self, sheet: Sheet) -> None:
        """Write out any size that the resistance depends on."""

    def break_down(self, sheet: Sheet, weights: Floats, traffic: TrafficOn) -> None:
        """Show how the analysis makes up the effect that is checked."""
