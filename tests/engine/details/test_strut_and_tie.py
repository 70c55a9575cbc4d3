"""Strut-and-tie models. Values are model-calculated by the method of joints."""

import copy
import math

import pytest

from tests.engine.bridges import area_of, rated
from tests.engine.details.elements import FYD, MATERIALS, checks, file_of, forces, refusal

#: 0.85 × 24 / 1.5, and 1 − 24 / 250.
FCD, NU = 13.6, 0.904
LINKS = {"name": "links", "diameter_mm": 10, "legs": 2, "spacing_mm": 150, "steel": "bars"}
FIXED = {"held_by": "fixing"}
BARS = {"steel": "bars", "diameter_mm": 20, "count": 4, "start": FIXED, "end": FIXED}
TIE, STRUT, NODE, BEARING = "Yield of a tie", "Crushing of a strut", "Crushing of a node", "Bearing on a node"


def node(name, x, y, support="free", bearing=300):
    return {"name": name, "x_mm": x, "y_mm": y, "support": support, "bearing_mm": bearing}


def strut(ends, width=200, **keys):
    return {"start_node": ends[0], "end_node": ends[1], "width_mm": width, **keys}


def tie(ends, width=200, **keys):
    return strut(ends, width, **BARS | keys)


def beam(**keys):
    """A 3-4-5 triangle each side: for a load P, the struts carry P / 1.2 and the tie P / 1.5."""
    return copy.deepcopy(
        {
            "type": "strut_and_tie",
            "name": "beam",
            "concrete": "c30",
            "thickness_mm": 400,
            "links": LINKS,
            "outline_mm": [[0, 0], [3000, 0], [3000, 1150], [0, 1150]],
            "nodes": [node("A", 300, 100, "pinned"), node("B", 2700, 100, "vertical"), node("C", 1500, 1000)],
            "struts": [strut("AC"), strut("BC")],
            "ties": [tie("AB")],
            "forces": [{"nodes": ["C"], "loads": forces(150, 300)}],
            **keys,
        }
    )


def trapezium(*loads):
    nodes = [*beam()["nodes"][:2], node("C", 1200, 1000), node("D", 1800, 1000)]
    return beam(nodes=nodes, struts=[strut("AC"), strut("CD"), strut("DB")], forces=list(loads))


def test_a_deep_beam_step_by_step():
    found = checks(beam())
    assert (found[TIE].resistance, found[TIE].permanent_effect, found[TIE].traffic_effect) == pytest.approx(
        (area_of(4, 20) * FYD / 1e3, 100, 200)
    )
    assert found[TIE].capacity_factor == pytest.approx((437.09 - 100) / 200, abs=1e-3)
    assert (found[STRUT].resistance, found[STRUT].traffic_effect) == pytest.approx((0.6 * NU * FCD * 80, 250))
    assert found[NODE].resistance == pytest.approx(0.85 * NU * FCD * 80)
    assert (found[BEARING].resistance, found[BEARING].traffic_effect) == pytest.approx((NU * FCD * 120, 300))


def test_an_uncracked_strut_and_a_corroded_tie():
    found = checks(
        beam(struts=[strut(e, cracked=False) for e in ("AC", "BC")], ties=[tie("AB", section_loss_pct=25)])
    )
    assert (found[STRUT].resistance, found[TIE].resistance) == pytest.approx(
        (FCD * 80, 0.75 * 437.09), rel=1e-4
    )


def test_a_strut_is_no_wider_than_its_nodes():
    element = beam(struts=[strut("AC", 900), strut("BC", 900)])
    # The two share the bearing at C: 300 / (2 × 0.6).
    assert checks(element)[STRUT].resistance == pytest.approx(0.6 * NU * FCD * 0.4 * 250, rel=1e-3)
    # At A it is 100 × 0.6 + 200 × 0.8, on a bearing 300 mm broad.
    element["nodes"][0] |= {"bearing_mm": 100, "bearing_breadth_mm": 300}
    assert checks(element)[STRUT].resistance == pytest.approx(0.6 * NU * FCD * 0.3 * 220)


def test_ties_in_two_directions_weaken_a_node():
    nodes = [*beam()["nodes"], node("D", 1500, 100)]
    ties = [tie("AD"), tie("DB"), tie("DC")]
    hung = beam(nodes=nodes, ties=ties, forces=[{"nodes": ["D"], "loads": forces()}])
    assert checks(hung)[TIE].traffic_effect == pytest.approx(100)
    nodes = [*beam()["nodes"][:2], node("C", 900, 1000), node("D", 900, 100), node("E", 1500, 1000)]
    struts = [strut(each, 120) for each in ("AC", "CE", "DE")] + [strut("EB", 300)]
    found = checks(beam(nodes=nodes, struts=struts, ties=ties, forces=[{"nodes": ["E"], "loads": forces()}]))
    assert (found[NODE].place, found[NODE].resistance) == (
        "beam, node D, strut D–E",
        pytest.approx(0.75 * NU * FCD * 48),
    )


@pytest.mark.parametrize(("cracks", "share"), [(False, 1), (True, 0.7)])
def test_anchorage_by_bond(cracks, share):
    end = {"held_by": "bond", "length_mm": 400}
    bonded = tie("AB", cover_mm=40, spacing_mm=60, corrosion_cracks=cracks, end=end)
    # Half the clear spacing is 20 mm, so k_cov = 0.4 × 1.5.
    force = share * 0.6 * 0.7 * math.sqrt(30) / 1.4 * 4 * math.pi * 20 * 400 / 1e3
    found = checks(beam(ties=[bonded]))["Anchorage of a tie"]
    assert (found.resistance, found.place) == (pytest.approx(force), "beam, node B, tie A–B")


def test_a_mechanism_is_accepted_only_while_its_loads_balance():
    together = trapezium({"nodes": ["C", "D"], "loads": forces()})
    assert checks(together)[TIE].traffic_effect == pytest.approx(100)
    assert "equal-loads:beam" in [each.key for each in rated(file_of(together)).assumptions]
    apart = trapezium(*({"nodes": [name], "loads": forces()} for name in "CD"))
    assert "forces[0]: the model is a mechanism" in refusal(file_of(apart))
    pushed = trapezium({"nodes": ["C", "D"], "loads": forces(vx_kn=10)})
    assert "mechanism under this horizontal load" in refusal(file_of(pushed))


def test_a_horizontal_force():
    # 60 kN to the right at C adds 30 kN to the tie.
    for force in ({"loads": forces(0, 300, vx_kn=60)}, {"loads": forces(0, 300), "horizontal_ratio": 0.2}):
        assert checks(beam(forces=[{"nodes": ["C"], **force}]))[TIE].traffic_effect == pytest.approx(230)


def test_uplift_reverses_the_members():
    found = checks(beam(forces=[{"nodes": ["C"], "loads": forces(115, -200)}]))
    assert found["Reversal of a member's force"].capacity_factor == pytest.approx(0.5, abs=1.1e-3)


def changed(key, index, **values):
    element = beam()
    element[key][index] |= values
    return element


@pytest.mark.parametrize(
    ("element", "words"),
    [
        (beam(ties=[]), "mechanism"),
        (beam(ties=[], struts=[strut(each) for each in ("AC", "BC", "AB")]), "put strut A–B in tension"),
        (changed("ties", 0, width_mm=204), "ties[0]: at its width, tie A–B does not fit"),
        (changed("nodes", 0, bearing_mm=604), "nodes[0]: the node, with its bearing faces"),
        (changed("nodes", 2, bearing_mm=None), "nodes[2].bearing_mm: missing"),
        (changed("nodes", 2, y_mm=659), "at 25.0°; CS 455 5.13.2"),
        (changed("struts", 0, end_node="Z"), "struts[0].end_node: there is no node named Z"),
        (changed("forces", 0, nodes=["A"]), "straight into a support"),
        (changed("forces", 0, loads=forces(my_knm=5)), "effects[1].my_knm: a node takes"),
        (beam(nodes=[*beam()["nodes"], node("D", 100, 900)]), "nodes[3]: no strut or tie meets it"),
        (
            beam(outline_mm=[[0, 0], [3000, 0], [3000, 1150], [950, 1150], [950, 600], [0, 600]]),
            "strut A–C does not fit",
        ),
        (beam(outline_mm=[[0, 0], [3000, 1150], [3000, 0], [0, 1150]]), "crosses"),
        (beam(links_loss_pct=79), "5.11 is for members with effective shear reinforcement"),
        (changed("ties", 0, end={"held_by": "bond", "length_mm": 300}), "needs cover_mm"),
    ],
)
def test_refusals(element, words):
    assert words in refusal(file_of(element))


def test_just_inside_the_limits():
    assert TIE in checks(changed("nodes", 2, y_mm=661))
    assert TIE in checks(beam(links_loss_pct=78))


def test_struts_that_cross():
    nodes = [*beam()["nodes"][:2], node("C", 1800, 1000), node("D", 1200, 1000)]
    crossed = beam(nodes=nodes, struts=[strut("AC", 100), strut("BD", 100)], ties=[tie("AB"), tie("CD")])
    crossed["forces"][0]["nodes"] = ["C", "D"]
    assert "5.13.1" in refusal(file_of(crossed))


def test_lightweight_concrete_is_refused():
    materials = MATERIALS | {"c30": MATERIALS["c30"] | {"lightweight": {"density_kg_m3": 1800}}}
    assert "lightweight concrete are not held" in refusal(file_of(beam(), materials=materials))


def corbel(**keys):
    sizes = {"projection_mm": 500, "depth_mm": 600, "tip_depth_mm": 400, "support_depth_mm": 500}
    bearing = {"load_distance_mm": 300, "bearing_mm": 200, "bearing_breadth_mm": 400, "tie_depth_mm": 60}
    others = {"tie": BARS | {"count": 2}, "horizontal_ratio": 0, "loads": forces()}
    common = {key: beam()[key] for key in ("name", "concrete", "thickness_mm", "links")}
    return {"type": "corbel", **common, **sizes, **bearing, **others, **keys}


@pytest.mark.parametrize("ratio", [0, 0.2])
def test_a_corbel_is_near_its_closed_form(ratio):
    # The strut is at its limit, so the root node is V / σb long and C / σb deep. Moments about it give V.
    force, stress, a = area_of(2, 20) * FYD, 0.6 * NU * FCD * 400, 300 + 60 * ratio
    v = 1.0
    for _ in range(200):
        c = force - ratio * v
        v = (v + c * (540 - c / stress / 2) / (a + v / stress / 2)) / 2
    result = rated(file_of(corbel(horizontal_ratio=ratio)))
    assert 0.985 * v <= result.levels["3t"].capacity_factor * 1e5 <= v
    assert "corbel:beam" in [each.key for each in result.not_assessed]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"load_distance_mm": 541, "projection_mm": 700}, "at most the effective depth"),
        ({"tip_depth_mm": 220}, "at least half"),
        ({"load_distance_mm": 450}, "between the face and the tip"),
        ({"loads": forces(vx_kn=5)}, "a node takes n_kn alone"),
    ],
)
def test_what_is_not_a_corbel(keys, words):
    assert words in refusal(file_of(corbel(**keys)))


def test_the_drawing_carries_the_forces():
    (figure,) = rated(file_of(beam())).elements[0].cases["18t"].figures
    assert {"−375", "+300", "450", "225", "A"} <= {each.label for each in figure.marks}
