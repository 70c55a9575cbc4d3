"""Invented footbridges, made from road bridges."""

import copy

from engine.bridge.footbridge_rules import ROAD_KEYS

TRACTOR = {"name": "Tractor", "axles_kn": [40, 75], "spacings_m": [2.4], "track_m": 1.3, "contact_mm": 200}


def on_foot(data, vehicle=TRACTOR, width=2, **footbridge):
    """Its carriageways become footways. A line beam carries this width of the crowd."""
    data = copy.deepcopy(data) | {"traffic": {"footbridge": {"service_vehicle": vehicle} | footbridge}}
    deck = data["deck"]
    if deck["analysis"] == "line_beam":
        deck["footway_width_m"] = width
    if "carriageways" in deck:
        deck["footways"] = deck["carriageways"] + deck.get("footways", [])
    for key in (*ROAD_KEYS, *["lane_share"] * (vehicle is None)):
        deck.pop(key, None)
    return data
