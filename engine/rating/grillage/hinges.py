"""The moments that plastic hinges over the internal supports leave in a grillage (4.5 to 4.7)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect
from engine.rating.grillage.check import Check


@dataclass(frozen=True, eq=False)
class Hinges:
    """Any of them may form or not. So each adds to an effect where it is adverse, and relieves only itself."""

    #: By support and row of the grid's forces.
    forces: Floats
    #: By support and line, from and to: where the section is that of the hinge.
    reaches: Floats

    def changes(self, effects: Sequence[Effect]) -> Floats:
        """By support and effect."""
        rows = [(index, row, weight) for index, each in enumerate(effects) for row, weight in each.forces]
        index, row, weight = np.reshape(rows, (-1, 3)).T
        parts = self.forces[:, row.astype(int)] * weight
        return np.array([np.bincount(index.astype(int), each, len(effects)) for each in parts])

    def added(self, effects: Sequence[Effect]) -> Floats:
        result: Floats = self.changes(effects).clip(0).sum(axis=0)
        return result

    def reliefs(self, checks: Sequence[Check]) -> Floats:
        """By support and check."""
        places = np.array([each.hogging_at for each in checks])
        start, end = np.moveaxis(self.reaches[:, [each.line or 0 for each in checks]], -1, 0)
        result: Floats = (-self.changes([each.action for each in checks])).clip(0)
        return result * ((start <= places) & (places <= end))
