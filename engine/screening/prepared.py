"""Everything about a line beam that does not depend on the vehicle, in a form that is quick to store and load."""

from __future__ import annotations

import json
import math
import zlib
from dataclasses import astuple, dataclass, fields
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from engine.analysis.line_beam.uplift import Uplift
from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.checks.table import FailureMode
from engine.loading import LoadingSet
from engine.loading.accompanying import step_of
from engine.loading.special import Speed, clear_distance
from engine.loading.worked import with_loads_worked
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.beam import Beam
from engine.members.member import Member
from engine.members.stations import BESIDE, Stations
from engine.rating.line_beam.deck import LineBeamDeck
from engine.screening.places import Places
from engine.screening.symmetry import halved

#: Rises whenever what is stored changes, so that older copies are made again.
FORMAT = 4
#: Steps of the first search in the shortest span, for sections and for the vehicle.
COARSE_STEPS = 8
SPEEDS: tuple[Speed, Speed] = ("normal", "low")
_LEVELS = 2047
#: A reserve that nothing reaches, and that single precision can still divide.
_UNLIMITED = 1e20


@dataclass(frozen=True)
class Prepared:
    """The last axis of an array runs over the stations, as in `Places`."""

    share: float
    members: tuple[str, ...]
    #: For each mode: its effect, and the name of its check.
    checks: tuple[tuple[str, str], ...]
    #: As in `Places`.
    curved: Flags
    supports: Floats
    knots: Floats
    reactions: Floats
    x: Floats
    traffic_x: Floats
    member: Indices
    linked: Flags
    #: By condition, part of it and mode.
    conditions: Floats
    #: By condition and mode: how far the reserve may dip below a straight line to the next station.
    dip: Floats
    #: Traffic beside the vehicle, by sign and effect.
    beside: Floats
    #: Traffic in its lane, by station, end, sign, effect and free steps: whole numbers of `unit`, rounded up.
    ends: NDArray[np.uint16]
    unit: Floats
    #: The most that can stand at both ends together, by speed, sign and effect.
    most: Floats
    #: The few sections at which the vehicle is first placed, and the member of each.
    nodes: Floats
    node_member: Indices
    #: The node to the left of each station, and how far the station is towards the next.
    left: Indices
    along: Floats
    #: The fields of `uplift`.
    free: Indices
    weight: Floats
    lift_beside: Floats
    lift_in_lane: Floats

    @property
    def uplift(self) -> Uplift:
        return Uplift(self.free, self.weight, self.lift_beside, self.lift_in_lane)

    @cached_property
    def beam(self) -> Beam:
        return Beam.solved(self.supports, self.knots, self.reactions)

    @cached_property
    def shortest(self) -> float:
        return float(np.diff(self.supports).min())

    def to_bytes(self) -> bytes:
        values = [getattr(self, each.name) for each in fields(self)]
        words, arrays = values[:3], values[3:]
        head = json.dumps([words, [(each.dtype.str, each.shape) for each in arrays]]).encode()
        return zlib.compress(b"".join([head, b"\n", *(each.tobytes() for each in arrays)]))

    @classmethod
    def from_bytes(cls, stored: bytes) -> Prepared:
        data = zlib.decompress(stored, bufsize=16 * len(stored))
        at = data.index(b"\n") + 1
        (share, members, checks), layout = json.loads(data[:at])
        arrays = []
        for kind, shape in layout:
            flat = np.frombuffer(data, kind, math.prod(shape), at)
            arrays.append(flat.reshape(shape))
            at += flat.nbytes
        return cls(share, tuple(members), tuple(map(tuple, checks)), *arrays)


def _dips(reserve: Floats, starts: Indices) -> Floats:
    """From the second differences among each three intervals, which `Stations.closer` spaces evenly.

    Where a mode cannot occur its reserve is unlimited, and the step up to that is no curvature.
    """
    cells = starts.reshape(-1, 3)
    finite = np.where(np.abs(reserve) < _UNLIMITED, reserve, np.nan)
    bends = np.nan_to_num(np.diff(finite[..., cells[:, :1] + np.arange(4)], 2))
    dip = np.zeros_like(reserve)
    dip[..., cells] = np.stack([bends[..., 0], bends.max(axis=-1), bends[..., 1]], axis=-1).clip(0) / 8
    return np.where(dip > 1e-6 * np.abs(reserve), dip, 0)


def _most(beam: Beam, ends: Floats, clear: float) -> Floats:
    """Whatever the vehicle's length, the two free parts and two clear distances fit on the deck."""
    steps = np.arange(ends.shape[3])
    alone = min(max(math.floor((beam.length - clear) / step_of(beam)) + 1, 0), steps[-1])
    shared = np.clip(math.floor((beam.length - 2 * clear) / step_of(beam)) + 2 - steps[1:], 0, alone)
    both = ends[0][:, :, 1 : alone + 1] + ends[1][:, :, shared[:alone]]
    most: Floats = np.maximum(both.max(axis=2, initial=0), ends[1][:, :, alone])
    return most


def _nodes(deck: Member, stations: Stations) -> tuple[Floats, Indices, Indices, Floats]:
    step = np.diff(deck.layout.supports).min() / COARSE_STEPS
    parts = [
        np.linspace(m.start + BESIDE, m.end - BESIDE, math.ceil((m.end - m.start) / step - 1e-6) + 1)
        for m in deck.spans
    ]
    nodes, member = np.concatenate(parts), np.repeat(np.arange(len(parts)), [len(each) for each in parts])
    first, last = (member.searchsorted(stations.span, side) for side in ("left", "right"))
    left = np.clip(nodes.searchsorted(stations.traffic_x) - 1, first, last - 2)
    along = (stations.traffic_x - nodes[left]) / (nodes[left + 1] - nodes[left])
    return nodes[: left[-1] + 2], member[: left[-1] + 2], left, along.clip(0, 1).astype(np.float32)


def _check(mode: FailureMode) -> tuple[str, str]:
    names = {
        "moment": f"{mode.face} moment",
        "unlinked": "shear, with links ruled out by the longitudinal steel",
    }
    return mode.effect, names.get(mode.kind, mode.effect).capitalize()


def prepare(bridge: Bridge, loading: LoadingSet) -> Prepared:
    bridge = with_loads_worked(bridge, loading)
    assert isinstance(bridge.deck, LineBeam)
    deck = LineBeamDeck(bridge, bridge.deck, loading)
    line, beam = deck.line, deck.line.beam
    places = halved(beam, Places.of(line, deck.checks, deck.other_traffic))
    stations, starts = places.stations, np.flatnonzero(places.stations.linked)
    ends = places.ends.clip(0).astype(float)
    conditions = places.conditions.clip(max=_UNLIMITED)
    unit = ends.max(axis=3) / _LEVELS
    counts = np.ceil(ends / np.maximum(unit[:, :, :, None], 1e-30) - 1e-6)
    most = [_most(beam, counts * unit[:, :, :, None], clear_distance(loading, speed)) for speed in SPEEDS]
    return Prepared(
        deck.other_traffic.shares.vehicle,
        tuple(each.name for each in line.member.spans[: stations.span[-1] + 1]),
        tuple(_check(deck.checks.modes[each]) for each in places.modes),
        places.curved,
        beam.supports,
        beam.knots,
        beam.reactions,
        stations.x,
        stations.traffic_x,
        stations.span,
        stations.linked,
        conditions.astype(np.float32),
        _dips(conditions[:, 2], starts).astype(np.float32),
        places.beside.astype(np.float32),
        np.moveaxis(counts, -1, 0).astype(np.uint16),
        unit.astype(np.float32),
        np.array(most, dtype=np.float32),
        *_nodes(line.member, stations),
        *astuple(Uplift.of(line)),
    )
