"""What must hold of any suspended span, half joint or crosshead. `make properties` sets how many are tried."""

import copy
import random

import pytest

from tests.engine.bridges import fixture
from tests.engine.details.test_half_joints import DIAGONAL, HANGERS, HORIZONTAL, carried, joint
from tests.engine.elements.test_crossheads import pier
from tests.engine.properties.generate import between, sometimes, stretch
from tests.engine.properties.test_properties import factors, no_higher, seeds, within


def suspended_span(pick):
    """With haunches of any length, a hinge within or beyond each, and corrosion anywhere."""
    data = fixture("half-joints")
    left, middle, right = (between(pick, *each) for each in ((10, 14), (16, 20), (10, 14)))
    haunch, piers, length = between(pick, 1.5, 4), (left, left + middle), round(left + middle + right, 2)
    cuts = [0, *(round(x + side * haunch, 2) for x in piers for side in (-1, 0, 1)), length]
    sections = [("span", None), ("span", "pier"), ("pier", "span")] * 2 + [("span", None)]
    data["deck"] |= {
        "spans_m": [left, middle, right],
        "hinges_m": [
            round(x + side * between(pick, 2, 4.5), 2) for x, side in zip(piers, (1, -1), strict=True)
        ],
        "regions": [
            {"from_m": start, "to_m": end, "section": first, "to_section": last}
            for start, end, (first, last) in zip(cuts, cuts[1:], sections, strict=False)
        ],
    }
    data["deck"]["end_supports"]["held_down"] = True
    corroded = {"type": "local_corrosion", "bars": pick.choice(["top", "bottom"]), "section_loss_pct": 35}
    return data | {"elements": [], "deterioration": [corroded | stretch(pick, length)]}


def mirrored(data):
    data = copy.deepcopy(data)
    deck, length = data["deck"], data["deck"]["regions"][-1]["to_m"]
    for each in (*deck["regions"], *data["deterioration"]):
        each["from_m"], each["to_m"] = round(length - each["to_m"], 2), round(length - each["from_m"], 2)
        if each.get("to_section"):
            each["section"], each["to_section"] = each["to_section"], each["section"]
    deck["spans_m"].reverse()
    deck["hinges_m"] = [round(length - x, 2) for x in reversed(deck["hinges_m"])]
    return data


def holds(rule, before, after):
    return [key for key in before if not rule(before[key], after[key])] == []


@pytest.mark.parametrize("seed", seeds(3))
def test_a_suspended_span(seed):
    data = suspended_span(random.Random(seed))
    before = factors(data)
    assert holds(within(0.003), before, factors(mirrored(data)))
    data["deterioration"][0]["section_loss_pct"] = 50
    assert holds(no_higher(0.003), before, before := factors(data))
    data["deck"]["hinges_m"][0] += 0.01
    assert holds(within(0.03), before, factors(data))


def half_joint(pick):
    depth = pick.randrange(600, 1400, 50)
    horizontal = HORIZONTAL | {"count": pick.randint(4, 8), "diameter_mm": pick.choice([16, 20])}
    hangers = HANGERS | {"count": pick.randint(8, 20), "distance_mm": pick.choice([60, 90, 120])}
    diagonal = DIAGONAL | {"count": pick.randint(3, 6), "angle_deg": pick.choice([45, 50, 60])}
    element = joint(
        horizontal=horizontal | {"length_mm": round(depth * between(pick, 1.3, 2))},
        hangers=hangers,
        diagonal=diagonal if sometimes(pick, 0.5) else None,
        depth_mm=depth,
        horizontal_ratio=pick.choice([0, 0.1, 0.2]),
    )
    element["lower"] |= {"depth_mm": depth // 2 - 10, "load_distance_mm": pick.choice([125, 150, 175])}
    return element


@pytest.mark.slow
@pytest.mark.parametrize("seed", seeds(2))
def test_a_half_joint(seed):
    """Its nodes are searched for, so a like joint may settle on a slightly different model."""
    pick = random.Random(seed)
    element = half_joint(pick)
    before = carried(element)
    assert carried(element | {"depth_mm": element["depth_mm"] + 10}) == pytest.approx(before, rel=0.05)
    bars = element["lower"][pick.choice(["horizontal", "hangers"])]
    loss = {"type": "local_corrosion", "bars": bars["name"], "section_loss_pct": 20, "from_m": 0, "to_m": 1}
    assert carried(element | {"deterioration": [loss]}) <= before
    bars["count"] *= 0.8
    assert 0.95 * 0.8 * before <= carried(element) <= 1.03 * before


def crosshead(pick):
    columns = sorted(pick.sample([1.2, 2.6, 3.7, 4.9], pick.choice([2, 2, 3])))
    bearings = [round(x + between(pick, -0.2, 0.2), 2) for x in (0.6, 2.1, 3.9, 5.4)]
    ends = {"column_tops": pick.choice(["fixed", "fixed", "pinned"])}
    return columns, bearings, ends


@pytest.mark.slow
@pytest.mark.parametrize("seed", seeds(2))
def test_a_crosshead(seed):
    columns, bearings, ends = crosshead(random.Random(seed))
    before = factors(pier(columns, bearings, **ends))
    turned = pier([round(6 - x, 2) for x in columns], [round(6 - x, 2) for x in bearings], **ends)
    assert holds(within(0.003), before, factors(turned))
    moved = pier(columns, [bearings[0] + 0.01, *bearings[1:]], **ends)
    assert holds(within(0.03), before, factors(moved))
    loss = {"type": "local_corrosion", "bars": "top", "section_loss_pct": 30, "from_m": 0.5, "to_m": 3}
    assert holds(no_higher(0.003), before, factors(pier(columns, bearings, deterioration=[loss], **ends)))
