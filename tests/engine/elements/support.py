"""Elements under given effects, as data that a test can change; and a column worked out by fibres."""

import math

import numpy as np
import pytest

from engine.bridge import bridge_from_data
from engine.errors import InputError
from engine.rating import rate, validate

MATERIALS = {
    "c30": {"type": "concrete", "fcu_mpa": 30, "basis": "characteristic"},
    "c20": {"type": "concrete", "fcu_mpa": 20, "basis": "characteristic"},
    "light": {
        "type": "concrete",
        "fcu_mpa": 30,
        "basis": "characteristic",
        "lightweight": {"density_kg_m3": 1800},
    },
    "hy": {"type": "reinforcement", "fy_mpa": 410, "basis": "characteristic", "surface": "deformed_type_2"},
    "strand": {"type": "prestressing", "fpu_mpa": 1800, "basis": "characteristic"},
}
#: The design strength of `hy`; and the factors on permanent concrete, adverse and relieving.
F_YD, ADVERSE, RELIEVING = 410 / 1.15, 1.15 * 1.1, 1.1
CONCRETE_KN_M3 = 2400 * 9.80665 / 1e3


def area(diameter, count=1):
    return count * math.pi * diameter**2 / 4


def loads(standing=None, **traffic):
    """Factored. Where the standing effects relieve, they fall to 1 / 1.15 of these."""
    return {
        "effects": [
            {"name": "G", "kind": "concrete", "factored": True, **(standing or {})},
            {"name": "Q", "kind": "traffic", "level": "normal_traffic", "factored": True, **traffic},
        ]
    }


def alone(*elements):
    return {"format": 1, "year_built": 1980, "materials": MATERIALS, "elements": list(elements)}


def rated(*elements):
    return rate(bridge_from_data(alone(*elements)))


def refusal(*elements, data=None):
    with pytest.raises(InputError) as caught:
        validate(bridge_from_data(data or alone(*elements)))
    return str(caught.value)


def checks(result, index=-1, level="normal_traffic"):
    return {each.effect: each for each in result.elements[index].cases[level].checks}


def worked(result, index=-1, title=""):
    """The value of each symbol in an element's working, within the calculations that have this in their title."""
    element = result.elements[index]
    case = element.cases[element.deciding_level]
    sheets = (result.calculations[key] for key in (*case.other_working, *case.working))
    return {step.symbol: step.value for sheet in sheets if title in sheet.title for step in sheet.steps}


def keys(notices):
    return [each.key.partition(":")[0] for each in notices]


def bearing(**changes):
    """Its resistance is 0.6 × 30 / 1.5 × 200 × 250 = 600 kN."""
    given = {
        "type": "bearing_stress",
        "name": "Bearing",
        "concrete": "c30",
        "contact_x_mm": 200,
        "contact_y_mm": 250,
    }
    return given | {"loads": loads({"n_kn": 200}, n_kn=100)} | changes


def row(name, x, y, count=2, diameter=25, **changes):
    """Along y, from −y to y."""
    given = {"name": name, "steel": "hy", "diameter_mm": diameter, "count": count, "restrained": True}
    return given | {"x_mm": x, "y_mm": -y, "to_y_mm": y} | changes


def column(**changes):
    """400 × 600, with a 25 mm bar 60 mm in from each corner."""
    return {
        "type": "column",
        "name": "Column",
        "concrete": "c30",
        "size_x_mm": 400,
        "size_y_mm": 600,
        "height_m": 3,
        "buckling_x": {"case": 3},
        "buckling_y": {"case": 3},
        "bars": [row("right", 140, 240), row("left", -140, 240)],
        "links": {"name": "links", "steel": "hy", "diameter_mm": 10, "spacing_mm": 200},
        "loads_at": "section",
        "loads": loads({"n_kn": 1000}, n_kn=500, my_knm=100),
    } | changes


CORNERS = [(x, y, area(25)) for x in (140, -140) for y in (240, -240)]


def _concrete(strain, strength=30 / 1.5):
    curved = 5500 * strength**0.5 * strain - 5500**2 / 2.68 * strain**2
    return np.where(strain >= 2.44e-4 * strength**0.5, 0.67 * strength, curved.clip(0)) * (strain > 0)


def bar_stress(strain):
    """Compression is positive, and stops growing at 0.002."""
    knees = [0, 0.8 * F_YD / 200e3, 0.002 + F_YD / 200e3]
    return np.sign(strain) * np.interp(np.abs(np.minimum(strain, 0.002)), knees, [0, 0.8 * F_YD, F_YD])


def fibres(axial_kn, angle_deg, bars=CORNERS, sizes=(400, 600), circular=False, steel=bar_stress):
    """Mx and My in kNm, with the compression face at this angle from +x: by a grid of fibres and bisection."""
    cells = (np.arange(160) + 0.5) / 160 - 0.5
    x, y = (each.ravel() for each in np.meshgrid(cells * sizes[0], cells * sizes[1]))
    inside = np.hypot(x, y) <= sizes[0] / 2 if circular else np.ones(len(x), dtype=bool)
    x, y, cell = x[inside], y[inside], sizes[0] * sizes[1] / 160**2
    c, s = math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))
    top = sizes[0] / 2 if circular else (abs(c) * sizes[0] + abs(s) * sizes[1]) / 2
    bx, by, ba = np.array(bars, dtype=float).T
    low, high = 1, 1e5
    for _ in range(40):
        depth = (low * high) ** 0.5
        in_concrete, in_bars = (0.0035 * (1 - (top - c * u - s * v) / depth) for u, v in ((x, y), (bx, by)))
        forces = np.concatenate([cell * _concrete(in_concrete), ba * (steel(in_bars) - _concrete(in_bars))])
        low, high = (depth, high) if forces.sum() < axial_kn * 1e3 else (low, depth)
    return forces @ np.concatenate([y, by]) / 1e6, forces @ np.concatenate([x, bx]) / 1e6
