"""What the reactions of every kind of deck share.

A special vehicle displaces traffic from its own lane, so the greatest reaction is a convex curve in the
multiple C of the vehicle. One straight line bounds it from C = 1 upward, and any chord that ends at 1 bounds it
between its ends. They meet on the curve at C = 1, so a verdict does not depend on which is used.
"""

from collections.abc import Callable, Sequence

import numpy as np

from engine.bridge.elements.base import DeckReaction
from engine.loading.cases import LoadCase
from engine.loading.combinations import Action, Group
from engine.mechanics.arrays import Floats


def placed(given: DeckReaction, force: float, moment: float = 0) -> Floats:
    """The effects of a reaction, and of its own moment along the support."""
    return given.share * np.array([force, 0, 0, moment + force * given.y_mm / 1e3, force * given.x_mm / 1e3])


def extremes(given: DeckReaction, what: str, pair: Sequence[float], *, accompanying: bool = False) -> Group:
    """`pair` is the least reaction and the greatest."""
    times = f" × {given.share:g}" if given.share != 1 else ""
    times += "".join(f", at {key} = {at:g} mm" for key, at in (("x", given.x_mm), ("y", given.y_mm)) if at)
    return tuple(
        Action(
            f"{given.title}, {word} {what}: {round(value, 1) + 0:.1f} kN{times}",
            placed(given, value),
            accompanying=accompanying,
        )
        for word, value in (("greatest", pair[1]), ("least", pair[0]))
    )


def bounded(loading: LoadCase, peaks_at: Callable[[float], Floats], alone: Floats) -> tuple[Floats, Floats]:
    """The fixed and the multiplied part, from the peaks at any multiple of the vehicle, and those of it alone."""
    together = peaks_at(1)
    if (start := loading.chord_from) is None:
        return np.maximum(together - alone, 0), alone
    slope = np.maximum(together - peaks_at(start), 0) / (1 - start)
    return np.maximum(peaks_at(start) - start * slope, 0), slope


def traffic_words(loading: LoadCase) -> str:
    if loading.kind != "special":
        return "traffic reaction" if loading.kind == "level" else "reaction to the lane load"
    displaces = "" if loading.chord_from is None else ", less the traffic that it displaces"
    return f"reaction to the vehicle{displaces}"
