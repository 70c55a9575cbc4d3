"""Half joints, and models that are statically indeterminate. Values are model-calculated by the method of joints."""

import copy
import math
from pathlib import Path

import pytest

from engine.bridge import bridge_from_data, read_bridge
from engine.loading import default_loading
from engine.loading.cases import level_case
from engine.rating import rate
from engine.rating.elements.element import rated_elements
from tests.engine.bridges import area_of, fixture, rated
from tests.engine.decks import FEW_VEHICLES
from tests.engine.details.elements import FYD, checks, file_of, forces, refusal
from tests.engine.details.test_strut_and_tie import FCD, FIXED, NU, TIE, beam, node, strut, tie
from tests.engine.grillage.test_hinges_and_haunches import HINGES, haunched_slab

LINKS = {"name": "links", "diameter_mm": 12, "legs": 4, "spacing_mm": 200, "steel": "bars"}


def bars(name, count, diameter, **keys):
    return {"name": name, "steel": "bars", "count": count, "diameter_mm": diameter, **keys}


HELD = {"spacing_mm": 150, "end": FIXED}
MAIN = bars("main", 7, 32, depth_mm=60, **HELD)
HORIZONTAL = bars("u", 4, 16, depth_mm=50, length_mm=1400, **HELD)
HANGERS = bars("hangers", 14, 12, distance_mm=80)
DIAGONAL = bars("diagonal", 3, 16, angle_deg=45, distance_mm=50, far_end=FIXED, **HELD)
#: In kN. B lies inside the hangers' bend, 35 + 12 mm up, so the lever arm is 303 mm and the shear span 230 mm.
ORTHOGONAL = area_of(4, 16) * FYD / 1e3 * 303 / 230
INCLINED = area_of(3, 16) * FYD / 1e3 * math.sin(math.pi / 4)
#: H is 179.3 mm up. The chord falls from it to E, which is 47 mm up and one lever arm, 713 mm, past the face.
ALONE = INCLINED * (1 + 132.3 / 863)


def nib(**keys):
    return {"depth_mm": 400, "length_mm": 300, "load_distance_mm": 150, "main": MAIN, **keys}


def joint(*, horizontal=HORIZONTAL, hangers=HANGERS, diagonal=None, **keys):
    sizes = {
        "thickness_mm": 1000,
        "depth_mm": 820,
        "cover_mm": 35,
        "bearing_mm": 150,
        "bearing_breadth_mm": 1000,
    }
    lower = nib(horizontal=horizontal, hangers=hangers, diagonal=diagonal)
    common = {"type": "half_joint", "name": "joint", "concrete": "c30", "links": LINKS, "horizontal_ratio": 0}
    return copy.deepcopy({**common, **sizes, "lower": lower, "loads": forces(), **keys})


def carried(element):
    (part,) = rated_elements(bridge_from_data(file_of(element)), default_loading())
    return 100 * part.findings(level_case("3t"))[0].factor


def defect(kind, **keys):
    return {"deterioration": [{"type": kind, "from_m": 0, "to_m": 1, **keys}]}


@pytest.mark.parametrize(
    ("element", "expected"),
    [
        (joint(), ORTHOGONAL),
        # The force acts on the bearing's face, 50 mm above the bars.
        (joint(horizontal_ratio=0.2), area_of(4, 16) * FYD / 1e3 / (240 / 303 + 0.2)),
        (joint(hangers=HANGERS | {"count": 6}), area_of(6, 12) * FYD / 1e3),
        (joint(**defect("local_corrosion", bars="u", section_loss_pct=40)), 0.6 * ORTHOGONAL),
        (joint(**defect("general_corrosion", bars="u")), 0.7 * ORTHOGONAL),
        # With 60 mm of the soffit gone, the hangers' bends stand clear of the concrete.
        (joint(**defect("delamination", face="bottom", depth_mm=60)), 0),
        (
            joint(bearing_mm=40, bearing_breadth_mm=300, horizontal=HORIZONTAL | {"depth_mm": 150}),
            0.85 * NU * FCD * 12,
        ),
    ],
)
def test_horizontal_bars_and_hangers(element, expected):
    assert 0.985 * expected <= carried(element) <= expected + 1e-6


def test_the_horizontal_bars_are_limited_by_bond_at_the_tip():
    end = {"held_by": "bond", "length_mm": 200}
    # k_cov = 0.4 × (0.5 + 35 / 16) is over 1. The nib has room for 75 + 150 − 35 mm of the 200.
    force = 0.7 * math.sqrt(30) / 1.4 * 4 * math.pi * 16 * 190 / 1e3
    assert carried(joint(horizontal=HORIZONTAL | {"end": end})) == pytest.approx(force * 303 / 230, rel=5e-3)


def test_the_horizontal_bars_keep_their_cover_when_the_soffit_goes():
    """B rises by 5 mm, and 70% of the hangers is still enough."""
    found = carried(joint(**defect("delamination", face="bottom", depth_mm=40)))
    assert 0.9 < found / (ORTHOGONAL * 298 / 303) <= 1


def test_diagonal_bars_alone():
    assert 0.99 * ALONE <= carried(joint(horizontal=None, hangers=None, diagonal=DIAGONAL)) <= 1.001 * ALONE


@pytest.mark.slow
def test_the_bars_act_together_only_while_they_are_ductile():
    # An upper bound: the nib turns about B, which is 256.5 mm from the diagonal bars.
    mechanism = ORTHOGONAL + INCLINED * math.sqrt(2) * 256.5 / 230
    assert 0.95 * mechanism <= carried(joint(diagonal=DIAGONAL)) <= mechanism
    pitted = joint(diagonal=DIAGONAL, **defect("local_corrosion", bars="diagonal", section_loss_pct=1))
    slipping = joint(diagonal=DIAGONAL | {"end": {"held_by": "bond", "length_mm": 150}})
    for each in (pitted, slipping):
        assert carried(each) == pytest.approx(ORTHOGONAL, rel=0.01)
    assert any(each.key.startswith("nib-single") for each in rated(file_of(slipping)).assumptions)


def test_the_diagonal_bars_are_left_when_the_hangers_have_gone():
    gone = joint(diagonal=DIAGONAL, **defect("local_corrosion", bars="hangers", section_loss_pct=100))
    assert carried(gone) == pytest.approx(ALONE, rel=0.01)


def test_the_weaker_nib_governs():
    upper = nib(horizontal=HORIZONTAL | {"name": "upper u", "count": 2}, hangers=HANGERS)
    found = checks(joint(upper=upper))[TIE]
    assert (found.place, 100 * found.capacity_factor) == (
        "joint, upper nib, tie A–D",
        pytest.approx(ORTHOGONAL / 2, rel=0.01),
    )


def test_links_that_corrosion_makes_ineffective_leave_it_unassessed():
    result = rated(file_of(joint(**defect("local_corrosion", bars="links", section_loss_pct=95))))
    assert result.levels["3t"].capacity_factor == 0
    assert any("5.11 is for members with effective shear" in each.text for each in result.not_assessed)


@pytest.mark.parametrize(
    ("element", "words"),
    [
        (joint(hangers=None), "needs horizontal bars with hangers"),
        (joint(upper=nib(diagonal=DIAGONAL, length_mm=320)), "faces 300 mm apart"),
        (joint(lower=None), "expected lower, upper or both"),
        (joint(bearing_mm=320), "between the face and the tip of the lower nib"),
        (joint(horizontal=HORIZONTAL | {"end": {"held_by": "running_on"}}), "held by bond or a fixing"),
        (joint(hangers=HANGERS | {"distance_mm": 550}), "hangers lies at 23.4°, and CS 455 5.13.2"),
        (joint(hangers=None, diagonal=DIAGONAL | {"angle_deg": 64}), "elements[0].lower: no model suits it"),
        (joint(loads=forces(vx_kn=5)), "a node takes n_kn alone"),
        (joint(**defect("local_corrosion", bars="z", section_loss_pct=5)), "no steel named z"),
    ],
)
def test_refusals(element, words):
    assert words in refusal(file_of(element))


def test_a_joint_takes_its_hinge_and_one_nib_leaves_a_notice():
    data = fixture("half-joints")
    del data["elements"][1]["upper"], data["elements"][1]["deterioration"]
    result = rated(data)
    keys = {each.key for each in result.not_assessed}
    assert {"element-one-nib:2", "half-joint:West half joint"} <= keys
    assert not {"hinges", "element-one-nib:1"} & keys
    bearing = result.elements[0].cases["normal_traffic"].checks[0]
    # Half of the 11 m suspended span: 0.65 × 24 × 1.15 and 2.3 × 1.75, each × 1.1. It carries 555 kN.
    dead = 5.5 * 1.1 * (15.6 * 1.15 + 2.3 * 1.75)
    assert bearing.permanent_effect / bearing.resistance == pytest.approx(dead / 555, rel=0.01)


@pytest.mark.slow
def test_a_strip_of_a_grillage_loads_a_joint_with_its_mean_reaction_and_the_others_are_named():
    data = haunched_slab(hinges_m=HINGES)
    data["deck"]["members"] = 8
    data["materials"] |= file_of(joint())["materials"]
    data["elements"] = [joint(loads={"reactions": [{"hinge": 1, "members": [1]}]})]
    data["elements"][0]["upper"] = data["elements"][0]["lower"]
    result = rate(bridge_from_data(data), FEW_VEHICLES)
    row = next(e for e in result.reactions if (e.hinge, e.support, e.member) == (True, 1, 1))
    found = result.elements[0].cases["normal_traffic"].capacity_factor
    assert found == pytest.approx(
        (ORTHOGONAL - row.permanent_kn[1]) / row.traffic_kn["normal_traffic"][1], rel=0.02
    )
    doubts = {each.key.partition(":")[0]: each.text for each in result.doubts}
    assert "strip 2, strip 3" in doubts["element-one-nib"] and "strip 1" not in doubts["element-one-nib"]
    assert "0.5 m of deck" in doubts["doubt-reaction-share"]


def hung(**keys):
    """D hangs from A and B by 3-4-5 ties, and from C by an upright one: P = 1.2 T1 + T2."""
    nodes = [
        node("A", 300, 1200, "vertical"),
        node("B", 2700, 1200, "pinned"),
        node("C", 1500, 2100),
        node("D", 1500, 300),
    ]
    ties = [tie("AD", count=1, **keys), tie("BD", count=1), tie("CD", count=2), tie("AB")]
    return beam(
        outline_mm=[[0, 0], [3000, 0], [3000, 2400], [0, 2400]],
        nodes=nodes,
        struts=[strut("AC"), strut("BC")],
        ties=ties,
        forces=[{"nodes": ["D"], "loads": forces()}],
    )


def test_an_indeterminate_model_carries_what_its_ties_yield_at():
    bar = area_of(1, 20) * FYD / 1e3
    assert carried(hung()) == pytest.approx(3.2 * bar, abs=0.1)
    # Corroded, the best determinate model leaves out A–B, so that the upright carries as much as the pair.
    assert carried(hung(section_loss_pct=1)) == pytest.approx(2.4 * 0.99 * bar, abs=0.1)
    assert carried(hung(section_loss_pct=50)) == pytest.approx(2 * bar, abs=0.1)
    assert "truss-brittle:beam" in [e.key for e in rated(file_of(hung(section_loss_pct=1))).assumptions]


def test_supports_that_share_the_load_are_a_warning():
    element = beam()
    element["nodes"][1]["support"] = "pinned"
    assert {each.key: each.may_overstate for each in rated(file_of(element)).warnings}["truss-supports:beam"]


def test_a_nib_that_was_drawn_with_both_sets_of_bars_rates():
    path = Path(__file__).parents[2] / "cases" / "typical" / "half-joint-nib.yaml"
    result = rate(read_bridge(path.read_bytes()))
    assert "truss-shared:Nib (drawn upside down)" in [each.key for each in result.assumptions]
    assert 0.5 < result.elements[0].cases["normal_traffic"].capacity_factor < 1.5
