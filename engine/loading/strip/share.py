"""A line beam's share of a lane, from its carriageway: over a lane for a slab, and by statics for a beam."""

import math
from dataclasses import dataclass
from typing import get_args

from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.bridge.drawn.working import Derived, figure
from engine.bridge.grillage import Band, Footway
from engine.errors import InputError
from engine.loading.model import LoadingSet
from engine.loading.soil import Covering
from engine.loading.strip.across import Across, Kind

_PATH = ("deck", "carriageway_width_m")
_TRAFFIC = {"single": "single vehicles", "convoy": "convoys"}


@dataclass(frozen=True)
class _Road:
    """A load spreads no further than the kerbs."""

    carriageways: tuple[Band, ...]
    footways: tuple[Footway, ...] = ()
    joints_m: tuple[float, ...] = ()
    lane_share: None = None

    def width(self) -> tuple[float, float]:
        return 0, self.carriageways[0].to_m


def _of_a_slab(across: Across[_Road, Covering | None], kind: Kind, depth: float) -> tuple[float, str]:
    """The greatest pressure across the road, on the strip's breadth."""
    worst = across.pressed(kind, depth)[0]
    axles = f"{figure(worst.load)} axle{'' if worst.load == 1 else 's'}"
    return across.share(
        kind, depth
    ), f"{figure(across.strip)} m of strip × {axles} / {figure(worst.width)} m of road"


def _of_a_beam(across: Across[_Road, Covering | None], kind: Kind, road: float) -> tuple[float, str]:
    """With a wheel over it, and the slab simply supported between it and its neighbours."""
    spacing, wheels = across.strip, across.lorries(kind, across.lanes(kind, road))
    arrangements = [
        [(e.load, abs(e.at - over.at)) for e in wheels if abs(e.at - over.at) < spacing] for over in wheels
    ]
    share, near = max((sum(load * (1 - x / spacing) for load, x in each), each) for each in arrangements)
    terms = (
        f"{figure(load)} × (1 − {figure(x)} / {figure(spacing)})" if x else figure(load) for load, x in near
    )
    return share, " + ".join(terms)


def lane_share(bridge: Bridge, deck: LineBeam, breadth: float, loading: LoadingSet) -> Derived:
    """The line beam has one share for all its traffic, so it is the greater of a single vehicle's and a convoy's."""
    road, slab = deck.carriageway_width_m or 0, deck.is_a_slab(bridge.sections)
    widest = min(loading.model_1.convoy_lanes.width_m.value, road) if slab else road / 2
    if breadth > widest + 1e-9:
        what = (
            "a strip no wider than a lane" if slab else "an inner beam, no broader than half the carriageway"
        )
        message = (
            f"a share is derived only for {what}, and this is {breadth:g} m; give one, or use a grillage"
        )
        raise InputError(message, _PATH)
    cover = Covering(deck.cover, deck.spans_m, loading) if deck.cover else None
    try:
        across = Across(_Road((Band(from_m=0, to_m=road),)), breadth, loading, cover)
    except InputError as error:
        raise InputError(error.problems[0].message, _PATH) from None
    found = {
        kind: _of_a_slab(across, kind, cover.depth if cover else 0)
        if slab
        else _of_a_beam(across, kind, road)
        for kind in get_args(Kind)
    }
    sums = " and ".join(f"{how} for {_TRAFFIC[kind]}" for kind, (_, how) in found.items())
    share = math.ceil(max(each for each, _ in found.values()) * 1e3 - 1e-6) / 1e3
    return Derived(("deck", "lane_share"), share, f"the greater of {sums}")
