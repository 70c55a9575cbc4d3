"""A long strip of elastic plate that spans across, under a square patch of load.

Each wave along the strip gives a beam-like equation across it, which has a closed solution. The waves are then
summed, as a Fourier integral. Lengths are in m, and the answers are for each metre of the strip.
"""

import functools
from typing import Literal

import numpy as np

from engine.mechanics.arrays import Floats

Edge = Literal["pinned", "fixed", "free"]
Force = Literal["moment", "shear"]

_PATCH_POINTS = 24
#: Beyond this many spans along the strip, a load has no effect.
_REACH = 6
#: Waves whose decays are found together.
_RUN = 32


def _derivatives(first: Floats, fall: Floats, turned: tuple[Floats, Floats]) -> Floats:
    """(a + b k r) exp(−k r) and three derivatives in k y, from itself and b exp(−k r).

    `turned` holds the same two, with the sign of the direction in which r grows.
    """
    return np.stack([first, turned[1] - turned[0], first - 2 * fall, 3 * turned[1] - turned[0]])


def _waves(
    span: float, edges: tuple[Edge, Edge], poisson: float, k: Floats, at: float, loads: Floats, shares: Floats
) -> Floats:
    """At a section, 4k³D times the deflection and three derivatives, by derivative, wave and patch.

    The positions and the `shares` of the loads are by patch and point.
    """

    @functools.cache
    def from_loads(y: float) -> Floats:
        distance, signed = np.abs(y - loads), np.where(y > loads, shares, -shares)
        weights = np.stack([shares, shares * distance, signed, signed * distance], axis=-1)
        # The waves are evenly spaced, so each decay is the product of one from each of two short tables.
        coarse, fine = (np.exp(-each[:, None] * distance[:, None]) for each in (k[::_RUN], k[:_RUN] - k[0]))
        sums = fine[:, None] @ (coarse[..., None] * weights[:, None])
        fall, arm, turned, turned_arm = sums.reshape(len(loads), -1, 4)[:, : len(k)].T
        return _derivatives(fall + k[:, None] * arm, fall, (turned + k[:, None] * turned_arm, turned))

    def from_edges(y: float) -> Floats:
        b, way, r = np.array([0, 1, 0, 1]), np.array([1, 1, -1, -1]), k[:, None] * [y, y, span - y, span - y]
        first, fall = (1 - b + b * r) * np.exp(-r), b * np.exp(-r)
        return _derivatives(first, fall, (way * first, way * fall))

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
    shares = ((loads > 0) & (loads <= span + 1e-6)) / _PATCH_POINTS
    w = _waves(span, edges, poisson, k, at, loads.clip(0, span * (1 - 1e-9)), shares)
    means = (poisson * w[0] - w[2]) / (4 * k[:, None]) if force == "moment" else (w[1] - w[3]) / 4
    means *= np.sinc(k * patch / (2 * np.pi))[:, None] * step / np.pi
    distances, which = np.unique(np.abs(along), return_inverse=True)
    reached = distances[distances <= _REACH * span]
    summed = np.pad(np.cos(reached[:, None] * k) @ means, ((0, len(distances) - len(reached)), (0, 0)))
    found: Floats = summed[which.reshape(along.shape), np.arange(len(across))]
    return found
