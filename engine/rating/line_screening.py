"""One special vehicle over a line beam, without the rest of a rating.

`prepare` does everything that does not depend on the vehicle. What it gives can be stored, and holds for the
bridge file, loading set and engine version that it names.
"""

from __future__ import annotations

import io
import json
from dataclasses import dataclass

import numpy as np

from engine.bridge import Bridge, bridge_hash
from engine.bridge.deck import LineBeam
from engine.errors import InputError
from engine.loading import LoadingSet, loading_hash
from engine.loading.special import CASES, SpecialVehicle, Speed
from engine.mechanics.beam import Beam
from engine.rating.line_analysis import LineAnalysis
from engine.rating.line_places import Places
from engine.rating.line_special import LineSpecials
from engine.rating.line_special_search import SpecialSearch
from engine.rating.modes import MODES
from engine.rating.outcomes import rounded_down
from engine.rating.stations import Stations
from engine.record import Frozen
from engine.version import VERSION

#: Stations and positions are not refined around a smooth peak, so this much is taken off each factor.
_ALLOWANCE = 0.005


class Screened(Frozen):
    speed: Speed
    accompanied: bool
    reserve_factor: float
    effect: str
    check: str
    position_m: float
    place: str


@dataclass(frozen=True)
class Prepared:
    #: The engine version, the bridge file's hash and the loading set's.
    stamp: tuple[str, str, str]
    share: float
    members: tuple[str, ...]
    beam: Beam
    places: Places

    def to_bytes(self) -> bytes:
        places, beam, file = self.places, self.beam, io.BytesIO()
        file.write(json.dumps([self.stamp, self.share, self.members]).encode() + b"\n")
        stations, *arrays = vars(places).values()
        for each in (beam.supports, beam.knots, beam.reactions, *vars(stations).values(), *arrays):
            np.save(file, each, allow_pickle=False)
        return file.getvalue()

    @classmethod
    def from_bytes(cls, data: bytes) -> Prepared:
        file, arrays = io.BytesIO(data), []
        stamp, share, members = json.loads(file.readline())
        if stamp[0] != VERSION:
            raise InputError(f"this deck was prepared by engine {stamp[0]}; prepare it again with {VERSION}")
        while file.tell() < len(data):
            arrays.append(np.load(file, allow_pickle=False))
        places = Places(Stations(*arrays[3:8]), *arrays[8:])
        return cls(tuple(stamp), share, tuple(members), Beam.solved(*arrays[:3]), places)


def prepare(bridge: Bridge, loading: LoadingSet) -> Prepared:
    if not isinstance(bridge.deck, LineBeam):
        raise InputError("only a line beam can be prepared for screening", ("deck",))
    line = LineAnalysis(bridge, loading)
    specials = LineSpecials(line.traffic, line.limits, line.stations)
    stamp, members = (VERSION, bridge_hash(bridge), loading_hash(loading)), line.deck.members
    return Prepared(
        stamp, specials.shares.vehicle, tuple(m.name for m in members), line.traffic.beam, specials.places
    )


def screen(
    prepared: Prepared, vehicle: SpecialVehicle, cases: tuple[tuple[Speed, bool], ...] = CASES
) -> list[Screened]:
    """The vehicle must be built from the loading set that the deck was prepared with."""
    search, found = SpecialSearch(prepared.beam, prepared.places, vehicle, prepared.share), []
    for speed, accompanied in cases:
        least = search.least(speed, accompanied)
        mode, x = MODES[least.mode], float(least.station.x[0])
        found.append(
            Screened(
                speed=speed,
                accompanied=accompanied,
                reserve_factor=rounded_down(least.multiple * (1 - _ALLOWANCE)),
                effect=mode.effect,
                check=(f"{mode.face} moment" if mode.kind == "moment" else mode.effect).capitalize(),
                position_m=round(x, 3),
                place=f"{prepared.members[int(least.station.member[0])]}, {x:.2f} m from the left end",
            )
        )
    return found
