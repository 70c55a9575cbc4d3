"""Bridge files of slabs, with the same bars each way on each face unless a test changes them."""

import math

from engine.bridge import bridge_from_data
from engine.loading import default_loading
from engine.rating.assessment import build_deck


def section(depth=400, bottom=(25, 150), top=(25, 150), cover=50):
    layers = (("bottom", bottom, depth - cover), ("top", top, cover))
    return {
        "member": "slab",
        "shape": {"type": "rectangle", "width_mm": 1000, "depth_mm": depth},
        "concrete": "concrete",
        "bars": [
            {"name": name, "diameter_mm": bars[0], "spacing_mm": bars[1], "depth_mm": at, "steel": "steel"}
            for name, bars, at in layers
            if bars
        ],
    }


def walls(corners, sides, **keys):
    return [{"from_m": corners[i], "to_m": corners[(i + 1) % len(corners)], **keys} for i in sides]


def slab(span=6, width=5, skew=0, *, main=None, across=None, sides=(3, 1), support=None, **deck):
    """By default it spans along the road between its two ends."""
    verge = 0.75 * (width >= 4)
    shift = round(width * math.tan(math.radians(skew)), 4)
    corners = [[0, 0], [span, 0], [span + shift, width], [shift, width]]
    bars = [{"section": "main", "angle_deg": 0}, {"section": "across", "angle_deg": 90}]
    return {
        "format": 1,
        "reference": "T-1",
        "name": "Invented slab",
        "year_built": 1975,
        "materials": {
            "concrete": {"type": "concrete", "fcu_mpa": 40, "basis": "characteristic"},
            "steel": {
                "type": "reinforcement",
                "fy_mpa": 410,
                "basis": "characteristic",
                "surface": "deformed_type_2",
            },
        },
        "sections": {"main": main or section(), "across": across or main or section()},
        "deck": {
            "analysis": "plate",
            "outline_m": corners,
            "line_supports": walls(corners, sides, **support or {}),
            "zones": [{"reinforcement": bars}],
            "end_supports": {"anchorage_force_kn": 900},
            "carriageways": [{"from_m": verge, "to_m": width - verge}],
            "permanent_loads": [
                {"type": "self_weight", "unit_weight_kn_m3": 25},
                {"type": "surfacing", "name": "unit", "load_kn_m2": 1},
            ],
            **deck,
        },
    }


def deck_of(data):
    return build_deck(bridge_from_data(data), default_loading())
