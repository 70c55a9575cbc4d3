"""Prestress under other loadings and analyses, and what is refused."""

import math

import pytest

from engine.bridge import bridge_from_data
from engine.errors import InputError
from engine.rating import check_sections, validate
from engine.rating.result import RatingResult
from tests.engine.bridges import bar, fixture, links, rated
from tests.engine.prestress.beams import (
    beam,
    cables,
    composite,
    corrosion,
    grouting,
    jacked,
    keys,
    normal,
    parabola,
    run,
    strands,
    worked,
)
from tests.engine.prestress.test_sections import M_CR, V_S, v_co
from tests.engine.rating.test_other_loadings import check_working


def shear_of(level):
    return next(each for each in level.members if each.effect == "shear")


def test_the_pre_tensioned_demonstration_under_every_loading():
    data = fixture("pre-tensioned-deck")
    data["traffic"] |= {"special_vehicles": ["SV80"], "model_2": True}
    result = rated(data)
    check_working(result)
    assert (result.rating, result.prestress.service["normal_traffic"].sls_class) == ("normal_traffic", "2")
    assert RatingResult.model_validate_json(result.model_dump_json()) == result
    # At the support, the resistance does not depend on the load.
    resistances = {
        each.resistance for each in (result.levels["26t"], result.model_2.governing) if each.position_m == 0
    }
    assert len(resistances) == 1


@pytest.mark.parametrize("method", ["additive", "variable_angle_truss"])
@pytest.mark.parametrize("spacing", [150, 300])
def test_the_search_agrees_with_the_section_checked_alone(method, spacing):
    """Just below the shear at failure the section holds, and a little above it does not."""
    data = beam(
        cables(),
        section={"links": links(10, spacing), "bars": [bar(740, 9000)]},
        deck={"shear_method": method},
    )
    outcome = shear_of(normal(data))
    x, axles = (
        outcome.position_m,
        [(a, v.share) for v in outcome.traffic.vehicles for a in v.axles if 0 < a.at_m < 12],
    )
    live = 0.495 * sum(
        a.load_kn * a.factor * share * min(a.at_m * (12 - x), x * (12 - a.at_m)) / 12 for a, share in axles
    )
    standing = 1.1 * (1.15 * 7.68 + 3.5) * x * (12 - x) / 2
    for share, verdict in ((0.998, "pass"), (1.04, "fail")):
        k = share * outcome.capacity_factor
        effects = {
            "moment_knm": standing + k * live,
            "shear_kn": outcome.permanent_effect + k * outcome.traffic_effect,
        }
        data["checks"] = [{"name": "c", "section": "beam", "shear_method": method, **effects}]
        assert check_sections(bridge_from_data(data)).checks["c"].shear_verdict == verdict


def test_the_eurocode_is_listed_for_approval():
    result = rated(beam(cables(), deck={"shear_method": "variable_angle_truss"}))
    check_working(result)
    assert "eurocode-shear" in keys(result.technical_approval)


@pytest.mark.parametrize(("anchorage", "reinforced"), [(2000, True), (None, False)])
def test_the_greater_of_two_rules_holds_within_the_transmission_length(anchorage, reinforced):
    data = beam(
        strands(),
        section={"bars": [bar(740, 8000)]},
        deck={"end_supports": {"anchorage_force_kn": anchorage}},
    )
    at_the_end = normal(data).diagram.shear_kn.resistance_positive[0]
    concrete = 0.24 / 1.25 * (500 / 740) ** 0.25 * (8000 / 2960 * 50) ** (1 / 3) * 400 * 740
    expected = 3 * concrete if reinforced else v_co(stress=0)
    assert at_the_end == pytest.approx((expected + V_S * 740 / 680) / 1e3, rel=1e-3)


def test_the_condition_factor_scales_prestressed_shear():
    whole, half = (normal(beam(cables(), deck={"condition_factor": each})).diagram for each in (1, 0.5))
    assert half.shear_kn.resistance_positive[0] == pytest.approx(
        whole.shear_kn.resistance_positive[0] / 2, abs=0.01
    )


def imported(*tendons, rows=((3, "G", 0, 50, 200), (3, "Q", 0, 100, 300)), **keys):
    data = beam(*tendons, **keys)
    ends = [{"at_m": x, "kind": "end", "anchorage_force_kn": 0} for x in (0, 12)]
    cases = [{"name": "G", "kind": "concrete"}, {"name": "Q", "kind": "traffic", "level": "18t"}]
    data["deck"] = {
        "analysis": "imported",
        "source": "A test",
        "signs": {"axial": "compression", "moment": "sagging", "shear": "sagging_rises"},
        "members": [{"name": "Beam", "length_m": 12, "section": "beam", "supports": ends}],
        "load_cases": [each | {"factored": False} for each in cases],
        "effects": [
            dict(zip(("member", "at_m", "case", "n_kn", "v_kn", "m_knm"), ("Beam", *e), strict=True))
            for e in rows
        ],
    }
    return data


def test_imported_effects_on_a_prestressed_member():
    rows = ((3, "G", 0, 50, 150), (3, "Q", 0, 100, 300))
    result = rated(imported(strands(prestress_mpa=1200), rows=rows))
    check_working(result.model_copy(update={"levels": {"18t": result.levels["18t"]}}))
    moment = (M_CR - 0.49 * (50 / 1.5) ** 0.5 * 400 * 800**2 / 6) * 0.2 + M_CR
    resistance = (0.045 * 400 * 680 * (50 / 1.5) ** 0.5 + moment / (3000 - 340) + V_S) / 1e3
    expected = min(resistance, (1400 * 1700 / 1.15e3 + 52) / (3 / 0.612 + 0.5))
    assert 0.97 <= shear_of(result.levels["18t"]).capacity_factor / ((expected - 63.25) / 165) <= 1.001
    assert {"imported-service", "imported-secondary"} <= keys(result.not_assessed)


def test_a_broken_tendon_between_imported_positions_is_not_missed():
    sound, broken = (
        rated(imported(cables(), defects=each)) for each in ([], [corrosion(grouted=True, affected=50)])
    )
    assert broken.levels["18t"].capacity_factor < 0.6 * sound.levels["18t"].capacity_factor


def grillage(*tendons, **keys):
    data, other = (
        beam(*(tendons or [strands(depth=880)]), section=composite(bars=[bar(60, 600)]), **keys),
        fixture("beam-and-slab"),
    )
    data["materials"] |= other["materials"]
    data["sections"]["slab"] = other["sections"]["deck-slab"]
    data["deck"] = {
        "analysis": "grillage",
        "form": "beam_and_slab",
        "spans_m": [12],
        "width_m": 4,
        "members": 4,
        "edge_cantilevers": {"near_m": 0.5, "far_m": 0.5},
        "carriageways": [{"from_m": 0.5, "to_m": 3.5}],
        "regions": data["deck"]["regions"],
        "transverse": {"section": "slab"},
        "permanent_loads": [
            {"type": "self_weight", "unit_weight_kn_m3": 24},
            {"type": "surfacing", "load_kn_m2": 2},
        ],
    }
    return data


def test_a_grillage_of_pre_tensioned_composite_beams():
    runs = [run("strands", -0.3, 12.3, stressing={"jacking_mpa": 1250, "relaxation_pct": 2})]
    tendon = strands(depth=880, prestress_mpa=None)
    whole = rated(grillage(tendon, runs=runs))
    alone = rated(beam(tendon, section=composite(bars=[bar(60, 600)]), runs=runs))
    check_working(whole)
    assert worked(whole, "prestress:0") == pytest.approx(worked(alone, "prestress:0"))
    bending = [
        each.levels["normal_traffic"].diagram.moment_knm.resistance_positive for each in (whole, alone)
    ]
    assert max(bending[0]) == pytest.approx(max(bending[1]), rel=1e-3)
    # Each beam carries a quarter of the deck, as the line beam does.
    soffits = [min(each.prestress.stresses.permanent_soffit_mpa[10:-10]) for each in (whole, alone)]
    assert soffits[0] == pytest.approx(soffits[1], abs=0.1)
    shears = [
        each
        for each in whole.levels["normal_traffic"].members
        if each.member.startswith("Beam") and each.effect == "shear"
    ]
    assert shears
    assert all("8.2" in each.clause for each in shears)


def changed(data, **deck):
    return data | {"deck": data["deck"] | deck}


TWO = {"spans_m": [6, 6]}
REFUSED = [
    (beam(cables(prestress_mpa=None)), "8.5 needs"),
    (beam(cables(), runs=[run(stressing=jacked())]), "not both"),
    (beam(cables(prestress_mpa=None), runs=[run(stressing=jacked(friction=None))]), "friction is missing"),
    (
        beam(strands(prestress_mpa=None), runs=[run("strands", stressing=jacked())]),
        "does not apply to pre-tensioning",
    ),
    (
        beam(cables(prestress_mpa=None), runs=[run(stressing=jacked(jacking_mpa=1700))]),
        "not less than the strength",
    ),
    (
        beam(cables(prestress_mpa=None), runs=[run(stressing=jacked())], transfer_strength_mpa=None),
        "8.8 and 8.11",
    ),
    (
        beam(
            cables(prestress_mpa=None),
            runs=[run(stressing=jacked(friction={"coefficient": 0, "duct": "free"}))],
        ),
        "8.14.2",
    ),
    (
        beam(cables(prestress_mpa=None), runs=[run(stressing=jacked(jacking_mpa=150, draw_in_mm=30))]),
        "leave no prestress",
    ),
    (beam(cables(prestress_mpa=None), strands(depth=600), runs=[run(stressing=jacked())]), "all or of none"),
    (beam(strands(prestress_mpa=1276)), "8.35 holds up to 75%"),
    (beam(strands(), transfer_strength_mpa=29.9), "from 30 MPa"),
    (beam(strands(form=None)), "Equation 8.35 needs"),
    (beam(strands(diameter_mm=None)), "count and diameter_mm"),
    (beam(cables(duct_mm=None)), "8.23"),
    (beam(cables(), runs=[run("cabel")]), "no tendons named cabel"),
    (beam(cables(), runs=[run(end=7), run(start=6)]), "overlaps"),
    (beam(cables(), runs=[run(end=18)]), "beyond the end"),
    (beam(cables(), runs=[run(profile=parabola(middle=801))]), "leave the depth"),
    (beam(cables(), runs=[run(profile=parabola(end=11))]), "end at to_m"),
    (beam(cables(), runs=[run(debonded_end_m=1)]), "only pre-tensioned"),
    (beam(cables(depth=880), section=composite()), "stressed_on"),
    (beam(strands(depth=150), section=composite()), "leave the precast unit"),
    (beam(strands(), spans=(6, 6), runs=[run("strands")]), "over an internal support"),
    (beam(cables(bond="external"), runs=[run(restraint_spacing_m=9.7)]), "8.45"),
    (beam(cables(), spans=(6, 6), deck={"redistribute": True}), "4.8"),
    (beam(strands(), defects=[grouting("strands")]), "not grouted"),
    (beam(cables(), defects=[corrosion("links")]), "no tendon in that length"),
    (beam(cables(), joints=[{"at_m": 12, "filler": "grout"}]), "within the deck"),
    (beam(section={"bars": [bar(740, 900)]}), "have no tendons"),
    (changed(grillage(), redistribute=True, **TWO), "4.8"),
    (changed(grillage(), transverse={"section": "beam"}), "across a deck"),
    (grillage(cables(depth=880, bond="unbonded"), runs=[run(stressed_on="precast")]), "8.1"),
    (imported(cables(), defects=[grouting()]), "8.1"),
    (imported(cables(), rows=((3, "G", 5, 50, 200), (3, "Q", 0, 100, 300))), "axial force"),
]


@pytest.mark.parametrize(("data", "words"), REFUSED, ids=[words for _, words in REFUSED])
def test_what_is_not_modelled_is_refused(data, words):
    with pytest.raises(InputError) as raised:
        validate(bridge_from_data(data))
    assert words in str(raised.value)


def test_the_limits_of_equation_8_35_may_be_met_or_replaced():
    assert rated(beam(strands(prestress_mpa=1275), transfer_strength_mpa=30)).prestress.tendons[
        0
    ].transmission_length_mm == pytest.approx(3600 / math.sqrt(30))
    stated = beam(strands(prestress_mpa=1300), runs=[run("strands", transmission_length_mm=900)])
    assert rated(stated).prestress.tendons[0].transmission_length_mm == 900
