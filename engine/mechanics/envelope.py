"""The exact peak effects of one set of axles crossing a beam in both directions.

Between the positions at which an axle passes a support, an end or the section, an effect is a polynomial of at
most the fourth degree in the vehicle's position. Each such stretch is fitted exactly and its peak solved for,
so no result depends on a step.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.mechanics.arrays import Floats
from engine.mechanics.beam import Beam, Influence

_BESIDE = 1e-7
_NODES = (1 - np.cos(np.linspace(0, np.pi, 5))) / 2
_FIT = np.linalg.inv(np.vander(_NODES, increasing=True))
_TRIALS = np.linspace(0, 1, 17)


@dataclass(frozen=True)
class Peak:
    """A peak, with the moment and shear that act together there."""

    moment: float
    shear: float
    section: float
    axles_at: tuple[float, ...]


@dataclass(frozen=True)
class Envelope:
    moment_max: Peak
    moment_min: Peak
    shear_max: Peak
    shear_min: Peak


def _highest(coefficients: Floats) -> tuple[int, float]:
    """Which of many quartics rises highest between 0 and 1, and where."""
    c0, c1, c2, c3, c4 = coefficients
    t = _TRIALS[(np.vander(_TRIALS, 5, increasing=True) @ coefficients).argmax(axis=0)]
    low, high = np.maximum(t - _TRIALS[1], 0), np.minimum(t + _TRIALS[1], 1)
    for _ in range(4):
        slope = c1 + t * (2 * c2 + t * (3 * c3 + t * 4 * c4))
        bend = np.minimum(2 * c2 + t * (6 * c3 + t * 12 * c4), -1e-12)
        t = np.clip(t - slope / bend, low, high)
    best = int((c0 + t * (c1 + t * (c2 + t * (c3 + t * c4)))).argmax())
    return best, float(t[best])


def envelope(
    beam: Beam, loads: Sequence[float], spacings: Sequence[float], at: float | None = None
) -> Envelope:
    """Peaks anywhere on the beam, or at one section, in which case both sides of a support are tried."""
    weights, behind = np.array(loads, dtype=float), np.cumsum([0, *spacings])
    places = beam.supports if at is None else np.array([at])
    fixed = np.concatenate([places - _BESIDE, places + _BESIDE])
    fixed = fixed[(fixed > 0) & (fixed < beam.length)]
    # Each case is a stretch of travel with a section that either stays put or rides under an axle.
    cases = []
    for offsets in (behind, -behind):
        events = np.unique(np.append(beam.knots, places)[:, None] - offsets)
        wide = np.diff(events) > 10 * _BESIDE
        start, end = events[:-1][wide] + 3 * _BESIDE, events[1:][wide] - 3 * _BESIDE
        riders = offsets + _BESIDE if at is None else offsets[:0]
        origin, rides = np.concatenate([fixed, riders]), np.arange(len(fixed) + len(riders)) >= len(fixed)
        section = origin + rides * start[:, None]
        i, j = np.nonzero((section > 0) & (section < beam.length))
        cases.append((start[i], end[i] - start[i], origin[j], rides[j], np.tile(offsets, (len(i), 1))))
    start, travel, origin, rides, offsets = (np.concatenate(each) for each in zip(*cases, strict=True))

    def effects(position: Floats, rows: slice) -> tuple[Floats, Floats, Floats]:
        sections = (origin[rows] + rides[rows] * position).ravel()
        axles = (offsets[rows].T[:, None] + position).reshape(len(weights), -1)
        return weights @ Influence(beam, sections).ordinates(axles), sections, axles

    samples = effects(start + travel * _NODES[:, None], slice(None))[0].reshape(2, len(_NODES), -1)
    peaks = []
    for coefficients in _FIT @ samples:
        for sign in (1, -1):
            row, t = _highest(sign * coefficients)
            values, sections, axles = effects(np.array([[start[row] + t * travel[row]]]), slice(row, row + 1))
            peaks.append(
                Peak(values[0, 0].item(), values[1, 0].item(), sections.item(), tuple(axles[:, 0].tolist()))
            )
    return Envelope(*peaks)
