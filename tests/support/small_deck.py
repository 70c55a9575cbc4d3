"""An invented grillage that is quick to rate: three tee beams under one lane."""

from engine.bridge import bridge_from_data


def small_deck_data():
    def layer(name, diameter, depth, **amount):
        return {"name": name, "diameter_mm": diameter, "depth_mm": depth, "steel": "steel", **amount}

    tee = {"flange_width_mm": 1500, "flange_depth_mm": 220, "web_width_mm": 400, "depth_mm": 800}
    return {
        "format": 1,
        "reference": "DECK-1",
        "name": "Invented deck",
        "year_built": 1968,
        "traffic": {"special_vehicles": ["SV80"]},
        "materials": {
            "concrete": {"type": "concrete", "fcu_mpa": 35, "basis": "characteristic"},
            "steel": {"type": "reinforcement", "fy_mpa": 410, "basis": "characteristic"},
        },
        "sections": {
            "beam": {
                "member": "beam",
                "shape": {"type": "tee", **tee},
                "concrete": "concrete",
                "bars": [layer("main", 32, 730, count=6)],
                "links": {"name": "links", "diameter_mm": 12, "legs": 2, "spacing_mm": 150, "steel": "steel"},
            },
            "deck-slab": {
                "member": "slab",
                "shape": {"type": "rectangle", "width_mm": 1000, "depth_mm": 220},
                "concrete": "concrete",
                "bars": [
                    layer("slab-top", 16, 40, spacing_mm=125),
                    layer("slab-bottom", 16, 180, spacing_mm=125),
                ],
            },
        },
        "deck": {
            "analysis": "grillage",
            "form": "beam_and_slab",
            "spans_m": [8],
            "width_m": 4.5,
            "members": 3,
            "edge_cantilevers": {"near_m": 0.75, "far_m": 0.75},
            "carriageways": [{"from_m": 0.5, "to_m": 4}],
            "regions": [{"from_m": 0, "to_m": 8, "section": "beam"}],
            "transverse": {"section": "deck-slab"},
            "end_supports": {"anchorage_force_kn": 1200},
            "permanent_loads": [
                {"type": "self_weight", "unit_weight_kn_m3": 24},
                {"type": "surfacing", "load_kn_m2": 2.3},
            ],
        },
    }


def small_deck(**traffic):
    data = small_deck_data()
    return bridge_from_data(data | {"traffic": data["traffic"] | traffic})
