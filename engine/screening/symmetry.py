"""A vehicle is tried in both directions, so half of a symmetrical deck stands for the whole."""

from dataclasses import replace

import numpy as np

from engine.mechanics.beam import Beam
from engine.screening.places import Places

#: In a mirror, shear changes its sign.
_MIRRORED = np.array([1, -1, 1])[:, None, None]


def _same_beam(beam: Beam, places: Places) -> bool:
    x = places.stations.traffic_x
    return beam.symmetrical and np.allclose(x + x[::-1], beam.length, rtol=0, atol=1e-7)


def _same_conditions(places: Places) -> bool:
    """Whether every mode is the mirror image of some mode."""
    own = places.conditions
    mirror = own[..., ::-1] * _MIRRORED
    close = np.isclose(own[:, :, :, None], mirror[:, :, None], rtol=1e-6, atol=1e-9)
    return bool(close.all(axis=(0, 1, 4)).any(axis=1).all())


def halved(beam: Beam, places: Places) -> Places:
    """The left half of a symmetrical deck, with the worse of each two places' traffic; any other deck whole."""
    stations, linked = places.stations, places.stations.linked[:-1]
    if not (np.array_equal(linked, linked[::-1]) and _same_beam(beam, places) and _same_conditions(places)):
        return places
    beside, ends = places.beside[..., ::-1].copy(), places.ends[::-1, ..., ::-1].copy()
    beside[:, 1], ends[:, :, 1] = beside[::-1, 1].copy(), ends[:, ::-1, 1].copy()
    # Whole threes of intervals are kept, as far as the one that reaches the middle.
    starts = np.flatnonzero(linked)[::3]
    count = starts[stations.x[starts] < beam.length / 2 - 1e-7][-1] + 4
    half = replace(stations[:count], linked=np.append(linked[: count - 1], False))
    arrays = (
        places.conditions,
        places.resistance,
        np.maximum(places.beside, beside),
        np.maximum(places.ends, ends),
    )
    return Places(half, places.modes, places.curved, *(each[..., :count] for each in arrays))
