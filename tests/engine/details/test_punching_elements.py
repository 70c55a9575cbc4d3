"""Punching in a rating. Values are model-calculated from the equations and the default loading set."""

import itertools

import pytest

from engine.loading import LEVELS, default_loading
from engine.loading.trains import trains
from tests.engine.bridges import area_of, case, fixture, rated
from tests.engine.details.elements import FYD, checks, file_of, forces, refusal, strip

SLAB = {"name": "slab", "section": "along", "cross_section": "across", "tension_face": "bottom"}
WHEELS = SLAB | {"type": "wheel_punching", "surfacing_mm": 100, "free_edges": "none"}
ONE, GROUP = "Punching under one wheel", "Punching under a group of wheels"
#: 250 mm of concrete and 100 mm of macadam, factored, in kN/m².
WEIGHT = 1.1 * 9.80665 * (1.15 * 0.6 + 1.75 * 0.24)


def per_m(rho=1.0, d=200):
    return 0.216 * (500 / d) ** 0.25 * (rho * 30) ** (1 / 3) * d


def column(name="c", **keys):
    return {"name": name, "size_x_mm": 400, "size_y_mm": 400, "loads": forces(200, 300), **keys}


def columns(*areas, **keys):
    return SLAB | {"type": "column_punching", "areas": list(areas or [column()]), **keys}


def test_one_wheel_step_by_step():
    # The patch is 400 mm, and the perimeter 1 m square. The wheel is 113 / 2 × 1.8 × 1.5 × 1.1 = 167.8 kN.
    found = checks(WHEELS)[ONE]
    assert (found.resistance, found.permanent_effect) == pytest.approx((4 * per_m(), WEIGHT))
    assert found.capacity_factor == pytest.approx((675.15 - 11.97) / 167.8, abs=2e-3)
    assert checks(WHEELS, "3t")[ONE].traffic_effect == pytest.approx(10.5 * 1.8 * 1.65)
    assert checks(WHEELS, traffic={"surface": "good", "flow": "low"})[ONE].traffic_effect == pytest.approx(
        56.5 * 1.62 * 0.9 * 1.65
    )


def test_groups_against_every_rectangle_of_wheels():
    least = 999
    for train in (each for each in trains(default_loading()) if each.level in LEVELS):
        single = (train.layout.offsets, train.loads, 1.8, (0, 1.8, 3.0, 4.8))
        two = [x + n * train.layout.pitch for n in (0, 1) for x in train.layout.offsets]
        for xs, axles, impact, ys in (single, (two, train.loads * 2, 1, (0, 1.8, 2.5, 4.3))):
            pairs = (itertools.combinations_with_replacement(range(len(each)), 2) for each in (xs, ys))
            for (a, b), (c, d) in itertools.product(*pairs):
                run = axles[a : b + 1]
                load = 1.65 * (d - c + 1) * (sum(run) + (impact - 1) * max(run)) / 2
                length, width = xs[b] - xs[a] + 1, ys[d] - ys[c] + 1
                least = min(least, (2 * (length + width) * per_m() - WEIGHT * length * width) / load)
    assert checks(WHEELS)[GROUP].capacity_factor == pytest.approx(least, abs=1.1e-3)


def test_supports_limit_the_groups():
    assert GROUP not in checks(WHEELS | {"panel_x_mm": 1000, "panel_y_mm": 690})
    found = checks(WHEELS | {"panel_x_mm": 1000, "panel_y_mm": 700})[GROUP]
    assert (found.resistance, found.traffic_effect) == pytest.approx((5.4 * per_m(), 113 * 1.65))


@pytest.mark.parametrize(
    ("keys", "metres"),
    [
        ({"free_edges": "side", "side_clearance_mm": 150}, 0.8 * (1 + 2 * 0.8)),
        ({"free_edges": "end"}, 0.8 * (1 + 2 * 0.7)),
        ({"free_edges": "corner"}, 0.8 * 2 * 0.7),
        ({"opening": {"size_x_mm": 202, "size_y_mm": 202}}, 4 - 0.5),
    ],
)
def test_wheels_at_edges_and_openings(keys, metres):
    assert checks(WHEELS | keys)[ONE].resistance == pytest.approx(metres * per_m())


def test_a_special_vehicle_and_the_traffic_beside_it():
    traffic, panel = {"special_vehicles": ["SV80"]}, {"panel_x_mm": 1000, "panel_y_mm": 1000}
    fast, slow = (checks(WHEELS | panel, f"special:SV80:{n}", traffic=traffic) for n in (0, 3))
    assert fast[ONE].traffic_effect == pytest.approx(65 * 1.7 * 13**-0.15 * 1.2 * 1.21)
    assert slow[ONE].traffic_effect == pytest.approx(65 * 1.2 * 1.21)
    assert slow[ONE].resistance == pytest.approx(4 * 1.05 * per_m())
    # A lorry's wheel, 0.525 m away.
    assert fast[GROUP].accompanying_effect == pytest.approx(56.5 * 1.8 * 1.3 * 1.1)
    assert fast[GROUP].resistance == pytest.approx((4.2 + 1.05) * per_m())
    assert GROUP not in slow


def test_the_decks_defects_and_condition_apply_to_its_slab():
    data = case("mill-lane-corroded")
    data["sections"]["across"] = data["sections"]["strip"]
    element = WHEELS | {"section": "strip"}

    def resistance(**keys):
        found = rated(data | {"elements": [element | keys]}).elements[0].cases["3t"].checks
        return next(each.resistance for each in found if each.check == ONE)

    left = 1 - data["deterioration"][0]["section_loss_pct"] / 100
    data["deck"]["condition_factor"] = 0.9
    assert resistance() == pytest.approx(0.9 * left ** (1 / 3) * resistance(part_of_deck=False))


@pytest.mark.parametrize(
    ("record", "rho"),
    [
        ({"type": "local_corrosion", "bars": "main", "section_loss_pct": 20}, 0.8),
        ({"type": "general_corrosion", "bars": "main"}, 0.7),
        ({"type": "general_corrosion", "bars": "main", "remaining_cover_mm": 0}, 0.15),
    ],
)
def test_its_own_deterioration(record, rho):
    found = checks(columns(deterioration=[record | {"from_m": 0, "to_m": 1}]))["Punching"]
    assert found.resistance == pytest.approx(2 * per_m() + 2 * per_m(rho))


def test_a_column_and_its_factor_for_moment():
    result = rated(file_of(columns()))
    assert result.levels["26t"].capacity_factor == pytest.approx((675.15 - 200) / 300, abs=1e-3)
    assert "moment-transfer:slab" in [each.key for each in result.not_assessed]
    found = checks(columns(moment_factor=1.25))["Punching"]
    assert found.capacity_factor == pytest.approx((675.15 - 250) / 375, abs=1e-3)


def test_a_load_that_pulls_is_checked_too():
    found = checks(columns(column(loads=forces(-200, -300))))["Punching"]
    assert found.capacity_factor == pytest.approx((675.15 - 200) / 300, abs=1e-3)


def test_two_columns_punch_together():
    found = checks(columns(column("a"), column("b", x_mm=600)))["Punching of a group"]
    assert (found.resistance, found.permanent_effect, found.traffic_effect) == pytest.approx(
        (5.2 * per_m(), 400, 600)
    )


def test_rings_and_a_sections_links():
    rings = {
        "steel": "bars",
        "diameter_mm": 10,
        "section_loss_pct": 10,
        "rings": [{"distance_mm": 250, "legs": 8}],
    }
    found = checks(columns(shear_rings=rings))["Punching"]
    assert found.resistance == pytest.approx(4 * per_m() + 0.9 * area_of(8, 10) * FYD / 1e3)
    links = {"name": "links", "diameter_mm": 6, "legs": 6.25, "spacing_mm": 150, "steel": "bars"}
    # The wider spacing is 160 mm, so one whole row counts: from 400 to 720 mm square.
    force = area_of(6.25, 6) / 150e3 * (720**2 - 400**2) * FYD / 1e3
    assert force < 0.2 * 800
    sections = {"along": strip(links=links | {"diameter_mm": 8}), "across": strip(name="cross")}
    assert checks(columns(), sections=sections)["Punching"].resistance == pytest.approx(
        4 * per_m() + force * 16 / 9
    )


@pytest.mark.parametrize(
    ("element", "words"),
    [
        (columns(tension_face="top"), "elements[0].section: it has no bars in its top half"),
        (columns(edges={"least_x_mm": 100}), "areas[0]: it lies beyond an edge"),
        (columns(column("a"), column("b", x_mm=300)), "areas[1]: it overlaps"),
        (columns(openings=[{"diameter_mm": 100, "x_mm": 200, "y_mm": 0}]), "it overlaps"),
        (columns(column(diameter_mm=400)), "exactly one of"),
    ],
)
def test_refusals(element, words):
    assert words in refusal(file_of(element))


def test_a_beam_is_no_slab():
    sections = {"along": strip(member="beam"), "across": strip()}
    assert "6.11 is for a solid slab" in refusal(file_of(WHEELS, sections=sections))


def test_model_2_is_not_limited_by_wheels():
    data = fixture("slab-with-details")
    data |= {"elements": data["elements"][:1], "traffic": {"model_2": True}}
    assert rated(data).model_2.k == rated(data | {"elements": []}).model_2.k
