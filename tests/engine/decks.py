"""Small invented decks for the grillage's tests."""

from pathlib import Path

import numpy as np
import yaml

from engine.bridge import bridge_from_data
from engine.loading import default_loading, loading_data, loading_from_data
from engine.loading.cases import level_case
from engine.rating import rate
from engine.rating.assessment import build_deck
from engine.rating.outcomes import outcome
from engine.rating.surfaces.findings import Loaded
from engine.rating.surfaces.rows import Row

BRIDGES = Path(__file__).parents[2] / "fixtures" / "bridges"
MATERIALS = {
    "concrete": {"type": "concrete", "fcu_mpa": 40, "basis": "characteristic"},
    "steel": {
        "type": "reinforcement",
        "fy_mpa": 410,
        "basis": "characteristic",
        "surface": "deformed_type_2",
    },
}


def _one_vehicle_a_level():
    whole = default_loading()
    vehicles = tuple(each for each in whole.model_1.vehicles if each.name in ("A", "I", "M", "N", "O"))
    return whole.model_copy(update={"model_1": whole.model_1.model_copy(update={"vehicles": vehicles})})


#: For what holds under any loading. It is several times as quick as the whole set.
FEW_VEHICLES = _one_vehicle_a_level()


def fixture(name):
    return yaml.safe_load((BRIDGES / f"{name}.yaml").read_text())


def case(name, **deck):
    """A file under tests/cases, with changes to its deck."""
    data = yaml.safe_load((Path(__file__).parents[1] / "cases" / f"{name}.yaml").read_text())
    return data | {"deck": data["deck"] | deck}


def strip(depth, bottom, top, prefix=""):
    """A metre of slab, with bars of these diameters at 150 mm."""
    layers = (("top", top, 50), ("bottom", bottom, depth - 50))
    return {
        "member": "slab",
        "shape": {"type": "rectangle", "width_mm": 1000, "depth_mm": depth},
        "concrete": "concrete",
        "bars": [
            {"name": prefix + name, "diameter_mm": size, "spacing_mm": 150, "depth_mm": at, "steel": "steel"}
            for name, size, at in layers
        ],
    }


def tee(flange, links=True):
    section = {
        "member": "beam",
        "shape": {
            "type": "tee",
            "flange_width_mm": flange,
            "flange_depth_mm": 220,
            "web_width_mm": 400,
            "depth_mm": 900,
        },
        "concrete": "concrete",
        "bars": [
            {"name": "top", "diameter_mm": 32, "count": 4, "depth_mm": 70, "steel": "steel"},
            {"name": "bottom", "diameter_mm": 32, "count": 5, "depth_mm": 830, "steel": "steel"},
        ],
    }
    steel = {"name": "links", "diameter_mm": 10, "legs": 2, "spacing_mm": 200, "steel": "steel"}
    return section | ({"links": steel} if links else {})


def _bridge(sections, spans, width, deck):
    given = {
        "analysis": "grillage",
        "spans_m": list(spans),
        "width_m": width,
        "carriageways": [{"from_m": 0, "to_m": width}],
        "regions": [{"from_m": 0, "to_m": sum(spans), "section": "main"}],
        "transverse": {"section": "across"},
        "end_supports": {"anchorage_force_kn": 2000},
        "permanent_loads": [{"type": "self_weight", "unit_weight_kn_m3": 24}],
    }
    return {
        "format": 1,
        "year_built": 1975,
        "materials": MATERIALS,
        "sections": sections,
        "deck": given | deck,
    }


def slab(spans=(8,), width=6, members=5, **deck):
    sections = {"main": strip(500, 32, 20), "across": strip(500, 20, 16, "cross-")}
    return _bridge(sections, spans, width, {"form": "solid_slab", "members": members, "divisions": 6} | deck)


def beams(spans=(10,), members=4, spacing=1.6, **deck):
    sections = {"main": tee(spacing * 1e3), "across": strip(220, 20, 20, "cross-")}
    edges = {"near_m": spacing / 2, "far_m": spacing / 2}
    given = {"form": "beam_and_slab", "members": members, "edge_cantilevers": edges, "divisions": 6}
    return _bridge(sections, spans, round(members * spacing, 6), given | deck)


def model(data, loading=None):
    return build_deck(bridge_from_data(data), loading or default_loading())


def under(built, effect, loads):
    """An effect under point loads, each (along, across, kN)."""
    along, across, weights = np.array(loads, dtype=float).T
    return float(weights @ built.analysis.surfaces([effect]).ordinates(along, across)[:, 0])


def rated(data, loading=FEW_VEHICLES, **options):
    return rate(bridge_from_data(data), loading, **options)


def governing(data, loading=None):
    """The worst check under normal traffic, without the rest of a rating."""
    built, case = model(data, loading), level_case("normal_traffic")
    built.narrow([case])
    return outcome(built.findings(case)[0])


def row(result, member, effect, level="normal_traffic"):
    """The worst, where sagging and hogging have one each."""
    rows = (each for each in result.levels[level].members if (each.member, each.effect) == (member, effect))
    return min(rows, key=lambda each: each.capacity_factor)


def member(data):
    """That of a line beam."""
    return model(data).member


def rows_of(built):
    """Every pair of limits on a grillage."""
    pairs = built.checks.between(0, built.given.length())
    return [Row(site, check, pair) for site, check in pairs for pair in range(len(check.limits))]


def placed(built, row, case, thorough=True):
    """The worst traffic of the case with that index, for a row's first limit alone."""
    return Loaded(built.analysis, row, (1, 0), thorough).worst(built.cases[case])


def narrow(spans, links, **traffic):
    """Two beams under one central lane, and the line beam that is half of it."""
    data = beams(spans, 2, 1.25, divisions=8)
    data["sections"]["main"], data["traffic"] = tee(1250, links), traffic
    data["sections"]["across"] = strip(220, 32, 32, "cross-")
    line = {key: data["deck"][key] for key in ("spans_m", "regions", "end_supports", "permanent_loads")}
    return data, data | {"deck": line | {"analysis": "line_beam", "lane_share": 0.5}, "traffic": {}}


def centred_loading():
    """Wheels so broad that they fill a 2.5 m carriageway."""
    data = loading_data(default_loading())
    data["model_1"]["wheels"]["contact_m"]["value"] = 0.7
    data["model_1"]["remaining_area_kn_m2"]["value"] = 0
    return loading_from_data(data)
