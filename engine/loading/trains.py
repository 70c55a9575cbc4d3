"""The vehicles of model 1 as rows of axles: both directions, and every variant."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.loading.files import once_a_set
from engine.loading.model import LoadingSet, Vehicle

#: The greatest step between the spacings that are tried, where a vehicle's spacing can vary.
_SPACING_STEP_M = 0.6


@dataclass(frozen=True)
class Layout:
    """Where the axles are, from the leftmost, and the least distance from one vehicle to the next."""

    offsets: tuple[float, ...]
    pitch: float


@dataclass(frozen=True)
class Train:
    name: str
    level: str
    heading: Literal["left", "right"]
    #: From the leftmost axle, in kN.
    loads: tuple[float, ...]
    layout: Layout
    overhang: float


def _variants(vehicle: Vehicle) -> Iterator[tuple[str, tuple[float, ...], tuple[float, ...]]]:
    axles, (first, *rest) = vehicle.axles_kn, vehicle.spacings_m
    longest = vehicle.longest_first_spacing_m or first
    for spacing in np.linspace(first, longest, math.ceil((longest - first) / _SPACING_STEP_M) + 1).tolist():
        yield vehicle.name, axles, (spacing, *rest)
        if vehicle.swap_axles:
            yield (
                f"{vehicle.name} (axles 2 and 3 swapped)",
                (axles[0], axles[2], axles[1], *axles[3:]),
                (spacing, *rest),
            )


@once_a_set
def trains(loading: LoadingSet) -> tuple[Train, ...]:
    """In pairs: each heading left, and then right."""
    found = []
    for vehicle in loading.model_1.vehicles:
        for name, axles, spacings in _variants(vehicle):
            pitch = sum(spacings) + 2 * vehicle.overhang_m + loading.model_1.convoy_gap_m.value
            left, right = (
                Layout(tuple(itertools.accumulate(each, initial=0.0)), pitch)
                for each in (spacings, spacings[::-1])
            )
            found.append(Train(name, vehicle.level, "left", axles, left, vehicle.overhang_m))
            found.append(Train(name, vehicle.level, "right", axles[::-1], right, vehicle.overhang_m))
    return tuple(found)
