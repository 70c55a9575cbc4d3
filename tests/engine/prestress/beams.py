"""Small prestressed decks, as data that a test can change. A 400 by 800 beam weighs 7.68 kN/m."""

import numpy as np

from tests.engine import decks
from tests.engine.bridges import links, rated, rectangle

AREA, INERTIA, MODULUS = 320e3, 400 * 800**3 / 12, 400 * 800**2 / 6
ROOT = (50 / 1.5) ** 0.5
#: Equation 8.35 for 15 mm strand at 36 MPa.
TRANSMISSION = 600


def strands(name="strands", depth=680, count=10, **keys):
    kind = {"system": "pre_tensioned", "form": "strand", "diameter_mm": 15, "prestress_mpa": 1000}
    return {
        "name": name,
        "area_mm2": 140 * count,
        "count": count,
        "depth_mm": depth,
        "steel": "p",
        **kind,
        **keys,
    }


def cables(name="cable", depth=680, count=2, **keys):
    kind = {"system": "post_tensioned", "form": "strand", "diameter_mm": 15, "strands": 4, "duct_mm": 45}
    figures = {
        "name": name,
        "area_mm2": 700 * count,
        "count": count,
        "depth_mm": depth,
        "prestress_mpa": 1000,
    }
    return {**figures, "steel": "p", **kind, **keys}


def run(name="cable", start=0, end=12, **keys):
    return {"tendons": name, "from_m": start, "to_m": end, **keys}


def parabola(start=0, end=12, ends=400, middle=680):
    points = ((start, ends, False), ((start + end) / 2, middle, True), (end, ends, False))
    return [{"at_m": x, "depth_mm": depth, "level": level} for x, depth, level in points]


def jacked(**keys):
    friction = {"surface": "steel_on_steel"}
    usual = {
        "jacking_mpa": 1250,
        "relaxation_pct": 2,
        "jacked_from": "start",
        "draw_in_mm": 0,
        "friction": friction,
    }
    return usual | keys


def beam(*tendons, spans=(12,), section=None, deck=None, defects=(), **prestress):
    given = {"member": "beam", "shape": rectangle(400, 800), "concrete": "c", "tendons": list(tendons)}
    return {
        "format": 1,
        "year_built": 1970,
        "materials": {
            "c": {"type": "concrete", "fcu_mpa": 50, "basis": "characteristic"},
            "slab": {"type": "concrete", "fcu_mpa": 30, "basis": "characteristic"},
            "p": {"type": "prestressing", "fpu_mpa": 1700, "basis": "characteristic"},
            "mild": {"type": "reinforcement", "fy_mpa": 250, "basis": "characteristic"},
        },
        "sections": {"beam": given | {"links": links(10, 200)} | (section or {})},
        "deck": {
            "analysis": "line_beam",
            "spans_m": list(spans),
            "lane_share": 0.3,
            "regions": [{"from_m": 0, "to_m": sum(spans), "section": "beam"}],
            "permanent_loads": [
                {"type": "self_weight", "unit_weight_kn_m3": 24},
                {"type": "surfacing", "load_kn_m": 2},
            ],
            **(deck or {}),
        },
        "prestress": {"transfer_strength_mpa": 36, **prestress},
        "deterioration": list(defects),
    }


def composite(**keys):
    """The same beam under a slab of 1000 by 200."""
    shape = {
        "type": "tee",
        "flange_width_mm": 1000,
        "flange_depth_mm": 200,
        "web_width_mm": 400,
        "depth_mm": 1000,
    }
    return {"shape": shape, "in_situ": {"concrete": "slab", "depth_mm": 200}, **keys}


def corrosion(name="cable", loss=100, affected=25, start=5.9, end=6.1, **keys):
    figures = {"section_loss_pct": loss, "affected_pct": affected, "from_m": start, "to_m": end}
    return {"type": "tendon_corrosion", "tendons": name, **figures, **keys}


def grouting(name="cable", **keys):
    return {"type": "poor_grouting", "tendons": name, "from_m": 1, "to_m": 2, **keys}


def line(data):
    return decks.member(data)


def tendons_at(data, x, face="sagging"):
    return [each for each in line(data).section(x, face).layers if each.prestress]


def cable_at(deck, x):
    return deck.prestress.cables(deck.zones.at(x), np.array([x]))[0]


def normal(data):
    return rated(data).levels["normal_traffic"]


def worked(result, key):
    """The steps of one calculation, by symbol; a later one replaces an earlier."""
    return {step.symbol: step.value for step in result.calculations[key].steps}


def keys(notices):
    return {each.key.removeprefix("prestress-") for each in notices}
