"""Invented plates, all made from the demonstration's."""

from engine.bridge import bridge_data
from tests.support.world import bridge


def by_outline(**deck):
    data = bridge_data(bridge("plastic-slab"))
    return data | {"deck": data["deck"] | deck}


def by_spans(**deck):
    data = by_outline()
    shared = ("analysis", "end_supports", "carriageways", "permanent_loads")
    spans = {
        "form": "solid_slab",
        "spans_m": [5],
        "width_m": 5,
        "members": 5,
        "regions": [{"from_m": 0, "to_m": 5, "section": "main"}],
        "transverse": {"section": "distribution"},
    }
    return data | {"deck": {key: data["deck"][key] for key in shared} | spans | deck}
