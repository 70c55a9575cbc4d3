"""Changes to a line beam's elastic effects: plastic rotation at supports (4.5), and rounded hogging (4.15.2).

A hinge's rotation stays when the traffic has gone, so it leaves the same moments under every load. Each
hinge's change counts wherever it is adverse (4.7). It relieves only hogging, and only beside that hinge.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.cs455.redistribution import hogging_reduction
from engine.mechanics.arrays import Floats
from engine.mechanics.beam import net_of_haunch
from engine.record import SILENT, Sheet, Term


@dataclass(frozen=True)
class Adjustment:
    supports: Floats
    #: The sagging moment that each hinge leaves at each support.
    moments: Floats
    #: For each hinge, the length whose hogging it relieves.
    reaches: Floats
    #: Of the internal bearings, in m; nil for no reduction.
    breadth: float
    #: The least factored permanent reaction at each support, before redistribution.
    reactions: Floats
    taper: Callable[[Floats], Floats]

    def _shears(self) -> Floats:
        """By hinge, from the left cantilever to the right."""
        return np.pad(np.diff(self.moments) / np.diff(self.supports), ((0, 0), (1, 1)))

    def changes(self, x: Floats) -> Floats:
        """By effect, hinge and section."""
        moments = np.array([np.interp(x, self.supports, each) for each in self.moments]).reshape(-1, len(x))
        shears = self._shears()[:, np.searchsorted(self.supports, x)]
        return net_of_haunch(np.stack([moments, shears]), self.taper(x))

    def added(self, x: Floats) -> Floats:
        """By sign, effect and section."""
        changes = self.changes(x)
        return np.stack([np.maximum(sign * changes, 0).sum(axis=1) for sign in (1, -1)])

    def added_reactions(self) -> Floats:
        """By sign and support."""
        return np.stack([np.maximum(sign * np.diff(self._shears()), 0).sum(axis=0) for sign in (1, -1)])

    def shed(self, x: Floats) -> Floats:
        """The hogging moment that is redistributed, by hinge and section."""
        within = (self.reaches[:, :1] < x) & (x < self.reaches[:, 1:])
        result: Floats = np.maximum(self.changes(x)[0], 0) * within
        return result

    def rounding(self, sheet: Sheet, x: Floats) -> Term:
        nearest = 1 + np.abs(x - self.supports[1:-1, None]).argmin(axis=0)
        reaction = np.maximum(self.reactions - self.added_reactions()[1], 0)[nearest]
        distance = np.abs(x - self.supports[nearest])
        if sheet.keep:
            reaction, distance = reaction[0], distance[0].round(4)
        return hogging_reduction(sheet, Term("R", reaction), Term("t", self.breadth), Term("u", distance))

    def relief(self, x: Floats) -> Floats:
        """What comes off the hogging moment in the check of bending."""
        result: Floats = self.shed(x).sum(axis=0) + (self.rounding(SILENT, x).value if self.breadth else 0)
        return result

    def edges(self) -> list[float]:
        """Further critical positions."""
        offsets = self.breadth * np.linspace(-0.5, 0.5, 9)
        return [*self.reaches.ravel().tolist(), *(self.supports[1:-1, None] + offsets).ravel().tolist()]

    def applied(
        self, sheet: Sheet, elastic: Term, x: float, effect: int, sign: int, *, hogging: bool
    ) -> Term:
        """A permanent effect with these changes, for the working. `hogging` marks the check of hogging moment."""
        at, letter, unit = np.array([x]), "MV"[effect], ("kNm", "kN")[effect]
        if added := float(self.added(at)[int(sign < 0), effect, 0]):
            note = "From the moments left at the supports, which vary in straight lines between them."
            elastic += sheet.given("4.6, 4.7", "Added by redistribution", f"{letter}_r", added, unit, note)
        if hogging and (shed := float(self.shed(at).sum())):
            elastic -= sheet.given("4.5", "Hogging that is redistributed", "M_p", shed, unit)
        if hogging and self.breadth and self.rounding(SILENT, at).value[0]:
            elastic -= self.rounding(sheet, at)
        return elastic
