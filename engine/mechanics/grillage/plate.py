"""A long strip of elastic plate that spans across, under a square patch of load.

Each wave along the strip gives a beam-like equation across it, which has a closed solution. The waves are then
summed, as a Fourier integral. Lengths are in m, and the answers are for each metre of the strip.
"""

from typing import Literal

import numpy as np

from engine.mechanics.arrays import Floats

Edge = Literal["pinned", "fixed", "free"]
Force = Literal["moment", "shear"]

_PATCH_POINTS = 24
#: Beyond this many spans along the strip, a load has no effect.
_REACH = 6


def _derivatives(k: Floats, distance: Floats, direction: Floats | float, a: float, b: float) -> Floats:
    """(a + b k r) exp(−k r) and three derivatives in k y, where r is a distance that grows in `direction`."""
    r = k * distance
    decay = np.exp(-r)
    first, fall = (a + b * r) * decay, b * decay
    return np.stack([first, direction * (fall - first), first - 2 * fall, direction * (3 * fall - first)])


def _waves(
    span: float, edges: tuple[Edge, Edge], poisson: float, k: Floats, at: float, loads: Floats
) -> Floats:
    """At a section, 4k³D times the deflection and three derivatives, by derivative, wave and load."""

    def from_loads(y: float) -> Floats:
        return _derivatives(k[:, None], np.abs(y - loads), np.where(y > loads, 1.0, -1.0), 1, 1)

    def from_edges(y: float) -> Floats:
        terms = [(np.array(r), way, a, 1 - a) for r, way in ((y, 1), (span - y, -1)) for a in (1, 0)]
        return np.stack([_derivatives(k, *each) for each in terms], axis=-1)

    nil_moment, nil_reaction = (-poisson, 0, 1, 0), (0, poisson - 2, 0, 1)
    conditions = {
        "pinned": ((1, 0, 0, 0), nil_moment),
        "fixed": ((1, 0, 0, 0), (0, 1, 0, 0)),
        "free": (nil_moment, nil_reaction),
    }
    matrix, known = (
        np.concatenate(
            [np.tensordot(conditions[edge], part(y), 1) for edge, y in zip(edges, (0, span), strict=True)]
        ).swapaxes(0, 1)
        for part in (from_edges, from_loads)
    )
    result: Floats = from_loads(at) - np.einsum(
        "dkc,kcl->dkl", from_edges(at), np.linalg.solve(matrix, known)
    )
    return result


def strip_influence(
    span: float,
    edges: tuple[Edge, Edge],
    force: Force,
    at: float,
    patch: float,
    poisson: float,
    along: Floats,
    across: Floats,
) -> Floats:
    """The sagging moment or the shear at `at` from the first edge, for 1 kN on a patch at each place.

    `along` is the distance from the section, with a column for each of `across`. Load beyond a supported edge
    goes straight to the support. Beside a free edge the patch narrows, so that it stays centred.
    """
    room = np.maximum(span - across, 0) if edges[1] == "free" else np.inf
    spread = (np.arange(_PATCH_POINTS) + 0.5) / _PATCH_POINTS - 0.5
    loads = across[:, None] + np.minimum(patch, 2 * room + 0 * across)[:, None] * spread
    # The longest wave must outreach the load's effect, and the shortest resolve the patch.
    step = 2.4 / (_REACH * span)
    k = step * (np.arange(int(40 / min(patch, span) / step)) + 0.5)
    w = _waves(span, edges, poisson, k, at, loads.clip(0, span * (1 - 1e-9)).ravel())
    waves = (poisson * w[0] - w[2]) / (4 * k[:, None]) if force == "moment" else (w[1] - w[3]) / 4
    on_strip = (loads > 0) & (loads <= span + 1e-6)
    means = (waves.reshape(len(k), *loads.shape) * on_strip).mean(axis=-1)
    means *= np.sinc(k * patch / (2 * np.pi))[:, None] * step / np.pi
    summed = np.einsum("kpl,kl->pl", np.cos(k[:, None, None] * along), means)
    return np.where(np.abs(along) <= _REACH * span, summed, 0)
