"""Seeded draws of uncertain figures."""

import zlib

import numpy as np

from engine.forecast.inputs import CorrosionRate
from engine.mechanics.arrays import Floats

DRAWS = 20_000
#: The chance of lying beyond each edge of a band.
TAIL = 0.05


def generator(seed: int, name: str) -> np.random.Generator:
    """Each figure has a stream of its own, so adding a defect leaves the draws of the others as they were."""
    return np.random.default_rng([seed, zlib.crc32(name.encode())])


def rate_draws(rate: CorrosionRate, random: np.random.Generator) -> Floats | None:
    """Half lie evenly on each side of the assessor's rate, out to the least and the greatest."""
    if rate.least_pct_per_year is None or rate.greatest_pct_per_year is None:
        return None
    stops = (rate.least_pct_per_year, rate.pct_per_year, rate.greatest_pct_per_year)
    return np.interp(random.random(DRAWS), (0, 0.5, 1), stops)


def edges(draws: Floats, tail: float = TAIL) -> tuple[float, float]:
    low, high = np.quantile(draws, (tail, 1 - tail), method="nearest")
    return float(low), float(high)
