"""The moments that plastic hinges over the internal supports leave in a grillage (4.5 to 4.7)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.analysis.surfaces.sites import Hogging
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect, values_of


@dataclass(frozen=True, eq=False)
class Hinges:
    """Any of them may form or not. So each adds to an effect where it is adverse, and relieves only itself."""

    #: By support and row of the grid's forces.
    forces: Floats
    #: By support and line, from and to: where the section is that of the hinge.
    reaches: Floats

    def changes(self, effects: Sequence[Effect]) -> Floats:
        """By support and effect."""
        return values_of(effects, self.forces)

    def added(self, effects: Sequence[Effect]) -> Floats:
        result: Floats = self.changes(effects).clip(0).sum(axis=0)
        return result

    def reliefs(self, hogging: Sequence[Hogging]) -> Floats:
        """By support and section."""
        effects, lines, places = zip(*hogging, strict=True)
        start, end = np.moveaxis(self.reaches[:, list(lines)], -1, 0)
        result: Floats = (-self.changes(effects)).clip(0)
        return result * ((start <= places) & (places <= end))
