"""Mill Lane on a slender column that governs it, and the same column alone. Both are invented."""

from engine.bridge import bridge_from_data
from tests.engine.bridges import case
from tests.engine.elements.support import MATERIALS, alone, bearing, column

SLENDER = {"name": "Pier <b>1</b>", "buckling_x": {"effective_height_m": 8}}


def on_a_pier(**traffic):
    data = case()
    data["materials"] |= {name: MATERIALS[name] for name in ("c30", "hy")}
    data["materials"]["hy"] = data["materials"]["hy"] | {"year": 1975}
    data["traffic"] |= traffic
    reactions = {"reactions": [{"support": 1, "share": 7, "x_mm": 100}]}
    elements = [column(**SLENDER, loads=reactions), bearing(loads={"reactions": [{"support": 2}]})]
    return bridge_from_data(data | {"elements": elements})


def pier_alone():
    return bridge_from_data(alone(column(**SLENDER)) | {"reference": "T-P", "name": "Test pier"})
