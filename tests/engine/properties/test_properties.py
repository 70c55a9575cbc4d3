"""What must hold of any bridge. `make properties` sets how many are tried, and the first seed."""

import copy
import json
import os
import random

import pytest

from engine.bridge import bridge_from_data
from engine.rating import rate
from engine.studies.inputs import StudyInputs
from engine.studies.study import study
from tests.engine.decks import FEW_VEHICLES, governing
from tests.engine.properties import changes
from tests.engine.properties.generate import KINDS

CASES, FIRST = int(os.environ.get("SPANRATE_CASES", 8)), int(os.environ.get("SPANRATE_FIRST", 1))
#: Of each hundred bridges. The slowest kinds have fewest.
SHARES = {"line_beam": 30, "elements": 27, "imported": 24, "footbridge": 12, "prestressed": 4, "grillage": 3}


#: Where a property does not hold, and why.
KNOWN = {
    ("grillage", 19): "The bound on shear with hogging is 5% lower on the coarse mesh",
    ("grillage", 42): "The edge zone beside a pier is 7% lower on the coarse mesh",
    ("elements", 254): "A slender wall's factor is steep, and passes the cap of 5 within the move",
    ("line_beam", 452): "Less top steel lengthens the lever arm of the truss, which gains 2%",
    ("imported", 407): "A defect that holds no position takes the worse of the effects on each side",
}


def seeds(share):
    return range(FIRST, FIRST + max(CASES * share // 100, 1))


def factors(data):
    """Under normal traffic and any special vehicle, and of each element. Nothing over 5 matters."""
    if data.get("deck", {}).get("analysis") == "grillage":
        return {"deck": min(governing(data, FEW_VEHICLES).capacity_factor, 5)}
    result = rate(bridge_from_data(data), FEW_VEHICLES, detail=False)
    levels = result.levels if result.footbridge else ("normal_traffic", "7.5t")
    found = {level: result.levels[level].capacity_factor for level in levels}
    found |= {name: each.reserve_factor for name, each in result.special_vehicles.items()}
    found |= {each.name: each.cases["normal_traffic"].capacity_factor for each in result.elements}
    return {key: min(value, 5) for key, value in found.items()}


def within(share):
    """The allowance is on the factor plus one, since a factor near nil is a small difference of large effects."""
    return lambda before, after: abs(after - before) <= share * (before + 1)


def no_higher(share):
    return lambda before, after: after <= before + share * (before + 1)


PROPERTIES = {
    changes.alike: within(0.003),
    changes.worse: no_higher(0.003),
    # Less steel has a longer lever arm, which helps a little in Equations 5.6d and 5.9.1.
    changes.lighter: no_higher(0.01),
    changes.moved: within(0.03),
    changes.finer: lambda before, after: abs(after - before) <= max(0.05 * before, 0.02),
}


def generated(kind, seed):
    # Through JSON, so that no two places share one mapping.
    return json.loads(json.dumps(KINDS[kind](random.Random(f"{kind} {seed}"))))


def changed(data, kind, seed, *options):
    pick, data = random.Random(f"{kind.__name__} {seed}"), copy.deepcopy(data)
    found = sorted(kind(pick, data, *options), key=lambda each: each[0])
    if not found:
        return None, None
    name, change = pick.choice(found)
    change()
    return name, data


def steep_but_smooth(before, half, after):
    """A slender column's factor is steep. It has no step if half of a move gives about half of the change."""
    return abs(2 * half - before - after) <= abs(after - before) / 2 + 0.002


@pytest.mark.parametrize(
    ("kind", "seed"), [(kind, seed) for kind, share in SHARES.items() for seed in seeds(share)]
)
def test_a_change_moves_the_rating_as_it_should(kind, seed):
    data = generated(kind, seed)
    before, faults = factors(data), []
    for change in (
        changes.alike,
        changes.lighter if seed % 3 == 2 else changes.worse,
        changes.moved,
        changes.finer,
    ):
        name, other = changed(data, change, seed)
        after = factors(other) if other else before
        wrong = [key for key in before if not PROPERTIES[change](before[key], after[key])]
        if wrong and change == changes.moved:
            half = factors(changed(data, change, seed, 0.5)[1])
            wrong = [key for key in wrong if not steep_but_smooth(before[key], half[key], after[key])]
        faults += [f"{change.__name__}, {name}: {key} {before[key]} to {after[key]}" for key in wrong]
    if faults and (kind, seed) in KNOWN:
        pytest.xfail(KNOWN[kind, seed])
    assert faults == []


def thinner(data):
    """Surfacing of 100 mm becomes 50."""
    for _, part in changes.parts(data):
        if part.get("type") == "surfacing":
            part["load_kn_m"] /= 2
        if part.get("surfacing_mm"):
            part["surfacing_mm"] = 50


#: What each of a study's alternatives says that it does, done to the file.
WORKS = {
    "surface": lambda data: data["traffic"].update(surface="good"),
    "surfacing": thinner,
    "lanes": lambda data: data["deck"].update(lane_share=0.25),
    "truss": lambda data: data["deck"].update(shear_method="variable_angle_truss"),
    "repair:#1": lambda data: data["deterioration"].pop(0),
}


@pytest.mark.parametrize("seed", seeds(1))
def test_a_studys_promise_is_a_fresh_rating(seed):
    data = generated("line_beam", seed)
    data["deck"]["lane_share"] *= 1.25 * max(factors(data)["normal_traffic"], 1)
    if seed % 2:
        data["sections"]["thin"] = {
            "member": "slab",
            "concrete": "concrete",
            "shape": {"type": "rectangle", "width_mm": 1000, "depth_mm": 130},
            "bars": [
                {"name": "mesh", "diameter_mm": 10, "spacing_mm": 150, "depth_mm": 95, "steel": "steel"}
            ],
        }
        cover = {"section": "thin", "cross_section": "thin", "tension_face": "bottom", "free_edges": "none"}
        data["elements"] = [{"type": "wheel_punching", "name": "Cover", "surfacing_mm": 100} | cover]
    inputs = StudyInputs(surfacing_now_mm=100, surfacing_mm=50, lane_share=0.25)
    promises = [
        each for each in study(bridge_from_data(data), inputs, FEW_VEHICLES).alternatives if each.key in WORKS
    ]
    assert len(promises) >= 2
    for promise in promises:
        after = copy.deepcopy(data)
        WORKS[promise.key](after)
        assert (
            min(promise.standing.capacity_factors["normal_traffic"], 5) == factors(after)["normal_traffic"]
        ), promise.key
