"""Seeded, invented line-beam bridges: slabs, voided slabs and tee beams of one to three spans."""

import random
from typing import Any

Data = dict[str, Any]
#: The year up to which each pair of concrete and steel strengths, in MPa, is drawn.
ERAS = ((1945, 20, 230), (1964, 25, 250), (1980, 30, 410), (2100, 40, 460))
FORMS = {"rectangle": "slab", "voided_slab": "voided_slab", "tee": "beam_and_slab"}


def _section(draw: random.Random, kind: str, span: float, fy: int, continuous: bool) -> tuple[Data, float]:
    """A section proportioned loosely to its span, so that some pass and some do not, and its width in m."""
    depth = round(span * 1000 / draw.uniform(11, 17) / 25) * 25 + (150 if kind == "tee" else 50)
    width = draw.choice((1400, 1600, 1800)) if kind == "tee" else 1000
    moment = (depth * 0.02 + 4) * span**2 / 8 * 1.2 + width / 1000 * span * (20 + 1.3 * span)
    area = moment * 1e6 / (0.75 * fy * (depth - 70)) * draw.uniform(0.9, 2) * (0.8 if continuous else 1)
    diameter = next((each for each in (20, 25, 32) if area < 9 * 0.785 * each**2), 40)
    count = min(max(round(area / (0.785 * diameter**2)), 4), 10)
    amount = {"count": count} if kind == "tee" else {"spacing_mm": round(200 / count) * 5}
    bars = [{"name": "main", "diameter_mm": diameter, **amount, "depth_mm": depth - 70, "steel": "steel"}]
    if continuous:
        bars.append({**bars[0], "name": "top", "depth_mm": 65})
    shape: Data = {"type": kind, "width_mm": width, "depth_mm": depth}
    section: Data = {"member": "slab", "shape": shape, "concrete": "concrete", "bars": bars}
    if kind == "voided_slab":
        shape["void_diameter_mm"] = min(round(depth * 0.55), 650)
    if kind == "tee":
        shape |= {"flange_width_mm": shape.pop("width_mm"), "flange_depth_mm": 200, "web_width_mm": 600}
        section["member"] = "beam"
    if kind != "rectangle":
        links = {"diameter_mm": 12, "legs": draw.choice((2, 4)), "spacing_mm": draw.choice((150, 200, 250))}
        section["links"] = {"name": "links", **links, "steel": "steel"}
    return section, width / 1000


def bridge_file(number: int, seed: int = 455) -> Data:
    """The data of one bridge file. The same number and seed always give the same bridge."""
    draw = random.Random(f"{seed}:{number}")
    year = draw.randrange(1925, 2000)
    fcu, fy = next((fcu, fy) for until, fcu, fy in ERAS if year <= until)
    kind = draw.choices(list(FORMS), (6, 1, 3))[0]
    span = round(draw.uniform(*{"rectangle": (3, 11), "voided_slab": (11, 17), "tee": (8, 18)}[kind]), 1)
    side = round(span * draw.uniform(0.7, 1), 1)
    spans = draw.choices(([span], [span, side], [side, span, side]), (14, 3, 3))[0]
    length = round(sum(spans), 1)
    section, width = _section(draw, kind, span, fy, len(spans) > 1)
    data: Data = {
        "format": 1,
        "reference": f"INV-{number:06}",
        "name": f"Invented bridge {number}",
        "year_built": year,
        "traffic": {"flow": draw.choice(("low", "medium", "high")), "surface": draw.choice(("good", "poor"))},
        "materials": {
            "concrete": {"type": "concrete", "fcu_mpa": fcu, "basis": "characteristic"},
            "steel": {"type": "reinforcement", "fy_mpa": fy, "basis": "characteristic"},
        },
        "sections": {"deck": section},
        "deck": {
            "analysis": "line_beam",
            "spans_m": spans,
            "lane_share": round(width / 2.5, 2),
            "regions": [{"from_m": 0, "to_m": length, "section": "deck"}],
            "end_supports": {"bearing_edge_mm": 150, "anchorage_force_kn": 1200},
            "permanent_loads": [
                {"type": "self_weight", "unit_weight_kn_m3": 24},
                {"type": "surfacing", "load_kn_m": round(width * draw.uniform(1.8, 4), 1)},
            ],
        },
    }
    if len(spans) > 1:
        data["deck"]["internal_supports"] = {"bearing_edge_mm": 250}
    if draw.random() < 0.15:
        left = round(section["bars"][0]["diameter_mm"] * draw.uniform(0.8, 0.97), 1)
        place = {"from_m": round(spans[0] * 0.3, 1), "to_m": round(spans[0] * 0.6, 1)}
        remaining = {"x_mm": left, "y_mm": left}
        data["deterioration"] = [
            {"type": "local_corrosion", "label": "D1", "bars": "main", **place, "remaining": remaining}
        ]
    return data


def form_of(data: Data) -> str:
    """The register's word for a generated bridge's form."""
    return FORMS[data["sections"]["deck"]["shape"]["type"]]
