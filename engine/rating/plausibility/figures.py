"""Figures that are implausible whatever the rest of the file says."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from engine.bridge import Bridge
from engine.bridge.base import Part
from engine.bridge.cover import Cover
from engine.bridge.deterioration import Delamination, Pit, RemainingBar
from engine.bridge.elements.base import DeckReaction
from engine.bridge.elements.column import ColumnLinks, WallLinks
from engine.bridge.elements.punching import ShearRing, ShearRings
from engine.bridge.loads import Weight
from engine.bridge.sections import Links
from engine.errors import Path
from engine.rating.plausibility.places import parts
from engine.rating.plausibility.statements import doubt
from engine.record import Notice

#: Bars at closer centres than this, in mm, leave no room for aggregate.
LEAST_CENTRES = 50
#: The largest imperial bar is 2 inches, in mm.
LARGEST_BAR = 51
#: In kN or kNm. Normal traffic gives more on anything that it reaches.
_LIGHTEST_TRAFFIC = 5


class Slip(NamedTuple):
    """A figure whose size is over `low` and under `high` was probably meant to be `times` as much."""

    rule: str
    keys: str
    low: float
    high: float
    times: float = 1
    kinds: type | tuple[type, ...] = Part


_SLIPS = (
    Slip("fraction", "section_loss_pct links_loss_pct bending_pct relaxation_pct", 0, 1, 100),
    Slip("fraction", "affected_pct", 0, 1.001, 100),
    Slip("fraction-low", "anchored_pct", 0, 1.001, 100),
    Slip("metres", "depth_mm width_mm", 0, 0.1, 1e3, Pit),
    Slip("metres", "draw_in_mm", 0, 0.1, 1e3),
    Slip("metres", "x_mm y_mm", 0, 5, 1e3, DeckReaction),
    Slip("metres", "eccentricity_x_mm eccentricity_y_mm column_x_mm column_y_mm end_cover_mm", 0, 1, 1e3),
    Slip("metres", "support_distance_mm", 0, 20, 1e3),
    Slip("metres", "distance_mm", 0, 5, 1e3, ShearRing),
    Slip("metres-low", "x_mm y_mm", 0, 0.1, 1e3, RemainingBar),
    Slip("metres-low", "length_mm extension_mm cover_mm bearing_edge_mm surfacing_mm", 0, 1, 1e3),
    Slip(
        "centimetres", "spacing_mm leg_spacing_mm link_spacing_mm horizontal_spacing_mm", 0, LEAST_CENTRES, 10
    ),
    Slip("centimetres", "depth_mm", 0, 10, 10, Delamination),
    Slip("centimetres", "void_diameter_mm transmission_length_mm", 0, 150, 10),
    Slip("inches", "surfacing_mm", 1, 20, 1, Cover),
    Slip("inches", "fill_mm", 0, 50, 1, Cover),
    Slip("inches", "depth_mm", 0, 20, 1, Weight),
    Slip("strain", "creep_microstrain shrinkage_microstrain differential_shrinkage_microstrain", 0, 1, 1e6),
    Slip("radians", "skew_deg", 0, math.pi / 4 + 0.01, 180 / math.pi),
    Slip("diameter", "diameter_mm", 33, math.inf, 1, (Links, ColumnLinks, WallLinks, ShearRings)),
)
_BY_KEY = {
    key: [each for each in _SLIPS if key in each.keys.split()] for slip in _SLIPS for key in slip.keys.split()
}


def odd_figures(bridge: Bridge) -> Iterator[Notice]:
    for path, part in parts(bridge):
        for key, value in vars(part).items():
            for slip in _BY_KEY.get(key, ()):
                if value and isinstance(part, slip.kinds) and slip.low < abs(value) < slip.high:
                    yield doubt(slip.rule, (*path, key), value=value, meant=value * slip.times)


def light_traffic(path: Path, effects: Iterable[float]) -> Iterator[Notice]:
    if 0 < (most := max(map(abs, effects), default=0)) < _LIGHTEST_TRAFFIC:
        yield doubt("meganewtons", path, value=most)
