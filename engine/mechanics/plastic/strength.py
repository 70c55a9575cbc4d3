"""What a slab resists in each direction, by Johansen's criterion."""

from typing import NamedTuple

import numpy as np

from engine.mechanics.arrays import Floats

#: Each layer's resistance in kNm/m, and the angle of its bars in degrees from x towards y.
Layers = tuple[tuple[float, float], ...]


class Strength(NamedTuple):
    """The resistance in direction θ is Σ m·cos²(α − θ). A face may have no layers."""

    sagging: Layers
    hogging: Layers

    def moments(self) -> Floats:
        """By face, sagging first: the M_x, M_y and M_xy that reach the resistance in every direction."""
        found = np.zeros((2, 3))
        for face, layers in zip(found, self, strict=True):
            for resistance, angle in layers:
                cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
                face += resistance * np.array([cos * cos, sin * sin, cos * sin])
        return found


def product(first: Floats, second: Floats) -> Floats:
    """What multiplies M_x, M_y and M_xy to give first·M·second. With one direction twice, that is the moment in it."""
    x, y, other_x, other_y = first[..., 0], first[..., 1], second[..., 0], second[..., 1]
    return np.stack([x * other_x, y * other_y, x * other_y + y * other_x], axis=-1)
