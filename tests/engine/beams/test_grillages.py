"""Torsion, the truss, shear planes and cells on whole decks, against statics and the line beam."""

import functools
import math
from dataclasses import replace

import numpy as np
import pytest

from engine.analysis.grillage.cells import CellSite
from engine.bridge import bridge_from_data
from engine.errors import InputError
from engine.mechanics.limits import V
from engine.rating import validate
from engine.rating.grillage.narrowing import GrillageNarrowing
from engine.record import SILENT
from tests.engine.beams.common import keys
from tests.engine.decks import fixture, model, placed, rated, row, rows_of
from tests.engine.grillage.test_narrow_deck import centred_loading, narrow
from tests.engine.rating.test_other_loadings import check_working


def deck(name):
    """Smaller than the example; and with so few links that torsion governs."""
    data = fixture(name)
    if name == "voided-deck":
        data["deck"] |= {"divisions": 4, "members": 3}
    else:
        data["sections"]["beam"]["links"] |= {"diameter_mm": 8, "spacing_mm": 250}
        data["deck"] |= {"shear_method": "additive", "divisions": 4}
    return data


@functools.cache
def result_of(name):
    return rated(deck(name))


def working(result, level, kind):
    key = next(each for each in result.levels[level].working if each.startswith(kind))
    return {step.symbol: step.value for step in result.calculations[key].steps}


def test_torsion_governs_a_deck_and_its_working_holds_together():
    result = result_of("twisted-beams")
    assert {"beam-torsion", "flange-shear"}.isdisjoint(keys(result.not_assessed))
    assert {each.effect for each in result.levels["3t"].members} == {
        "moment",
        "shear",
        "torsion",
        "longitudinal shear",
    }
    check_working(result)
    level, found = result.levels["normal_traffic"], working(result, "normal_traffic", "resistance")
    assert level.effect == "torsion"
    # Equation 5.23a, for the effects that go with that torque.
    resistance = 2 * 0.8 * 310 * 810 * math.sqrt(found["F_L"] / (2 * 1120) * found["q"])
    assert found["q_0"] == pytest.approx(math.pi * 16 / 250 * 410 / 1.15)
    assert found["T_s"] == pytest.approx(resistance)
    assert found["T_u"] == pytest.approx(max(resistance, 8e4 * (900 - 400 / 3) * 0.41))
    assert 0.97 * found["T_min"] <= found["T"] <= 1.001 * found["T_u"]


def test_no_other_traffic_twists_a_beam_to_failure_below_its_factor():
    """The clauses themselves, at every station, under the traffic that is worst for many other checks."""
    built = model(deck("twisted-beams"))
    governing = result_of("twisted-beams").levels["normal_traffic"]
    analysis, bending = (
        built.analysis,
        [e for e in rows_of(built) if e.site.line is not None and e.check.effect == "moment"],
    )
    loadings = [placed(built, each, 0, thorough=False).applied for each in bending[::23]]
    multiple, closest = governing.capacity_factor, 0
    twisted = (each for each in built.checks.between(0, built.given.length()) if each[1].effect == "torsion")
    for site, check in [each for each in twisted if each[0].place.member == governing.member][::4]:
        effects = [site.effects[index] for index in (1, 2, 3)]
        surfaces = analysis.surfaces(effects)
        for applied in loadings:
            acting = np.array(
                [0, *(analysis.weights.worst(surfaces) + multiple * applied.effects(surfaces)[0])]
            )
            closest = max(closest, abs(acting[3]) * 1e6 / max(check.resistance(SILENT, acting).value, 1))
    assert 0.5 < closest <= 1.005


def test_torsion_is_left_out_unless_described_and_relied_on():
    data = fixture("twisted-beams")
    data["deck"]["torsionless"] = True
    assert all(each.check.effect != "torsion" for each in rows_of(model(data)))
    data["deck"]["torsionless"] = False
    del data["sections"]["beam"]["torsion"]
    assert all(each.check.effect != "torsion" for each in rows_of(model(data)))


@pytest.mark.parametrize("method", ["cs455", "eurocode"])
def test_taking_faces_one_by_one_finds_the_worst_of_them_all(method):
    data = fixture("twisted-beams")
    data["deck"] |= {"torsion_method": method, "divisions": 4}
    data["eurocode"] = {"cot_theta_min": 1.5, "cot_theta_max": 1.5}
    built = model(data)
    site, check = next(
        (site, check)
        for site, check in built.checks.between(2, 4)
        if check.effect == "torsion" and site.place.member == "Beam 1" and site.place.along > 2
    )

    def worst(checks):
        narrowing = GrillageNarrowing(built.analysis, built.checks, [(site, each) for each in checks])
        narrowing.run([0], refine=False)
        return next(narrowing.ranked(0))[1]

    assert len(check.limits) > 10
    apart = [worst([replace(check, limits=each[None])]) for each in check.limits]
    assert worst([check]) == pytest.approx(min(apart), rel=2e-3)


def test_a_diaphragm_with_no_closed_links_has_its_concrete():
    data = fixture("twisted-beams")
    beam = data["sections"]["beam"]
    del beam["torsion"], beam["shear_planes"]
    shape = {"type": "rectangle", "width_mm": 400, "depth_mm": 900}
    data["sections"]["end"] = beam | {"shape": shape, "torsion": {}}
    data["deck"] |= {"divisions": 4, "diaphragms": [{"at_m": 0, "section": "end"}]}
    result = rated(data)
    assert row(result, "Diaphragm at 0 m", "torsion").resistance == pytest.approx(
        8e4 * (900 - 400 / 3) * 0.41 / 1e6
    )
    assert "beam" in next(each.text for each in result.not_assessed if each.key == "beam-torsion")


def test_the_truss_and_a_shear_plane_rate_as_on_the_line_beam():
    decks = narrow((12,), True)
    for data in decks:
        data["deck"] |= {"shear_method": "variable_angle_truss", "end_supports": {"anchorage_force_kn": 250}}
        data["sections"]["main"]["shear_planes"] = [{"name": "joint", "depth_mm": 220, "links_cross": True}]
    grillage, line = (rated(each, loading=centred_loading()) for each in decks)
    for effect in ("shear", "longitudinal shear"):
        expected, found = row(line, "Span 1", effect), row(grillage, "Beam 1", effect)
        assert found.clause == expected.clause in ("Eq 5.10.4", "5.29")
        assert 0.98 * expected.capacity_factor <= found.capacity_factor <= 1.006 * expected.capacity_factor
    assert "variable-angle-truss" in keys(grillage.technical_approval)
    check_working(grillage)


def test_a_voided_deck_is_checked_across_its_cells():
    result = result_of("voided-deck")
    assert "voided-deck" not in keys(result.not_assessed)
    assert {"cells", "lightweight"} <= keys(result.readings)
    assert row(result, "Across the deck", "shear").check.startswith("Transverse shear in the")
    assert row(result, "Across the deck", "moment").clause == "6.3"
    check_working(result)


def cell_rules(change=lambda data: None):
    data = fixture("voided-deck")
    change(data)
    found = rows_of(model(data))
    return {each.check.words.title: each.check for each in found if isinstance(each.site, CellSite)}


def carried(rule, moment=0):
    """The transverse shear that every face allows with this moment, for each metre."""
    faces = rule.limits[:, 0][rule.limits[:, 0, 1] > 0]
    return ((faces[:, -1] - faces[:, 2] * moment) / faces[:, 1]).min()


def test_the_flanges_share_the_shear_by_their_thickness():
    def thinner(data):
        data["sections"]["bottom-flange"]["shape"]["depth_mm"] = 150

    # The top flange with d = 75 mm and 1,340 mm² a metre, in lightweight concrete.
    flange = 0.9 * 0.27 / 1.25 * (500 / 75) ** 0.25 * (134.04 / 75 * 37.5) ** (1 / 3) * 75
    assert carried(cell_rules()["Transverse shear in the top flange"]) == pytest.approx(2 * flange, rel=1e-4)
    assert carried(cell_rules(thinner)["Transverse shear in the top flange"]) == pytest.approx(
        flange * 330 / 180, rel=1e-4
    )


def test_frame_action_takes_the_flanges_bending_and_axial_force_together():
    rules, force = cell_rules(), math.pi * 64 / 0.15 * 460 / 1.05 / 1e3
    top = rules["Frame action in the top flange"]
    # One layer of bars gives F (h − x) between the two ends, with a block of 0.6 f_cu / γ_mc.
    # Half the shear acts on 0.54 m.
    assert carried(top) == pytest.approx(force * (0.18 - force / 15e3) / 0.27, rel=0.06)
    # Hogging pulls on the top flange. With 0.715 m between the flanges, its bars yield at this moment.
    assert carried(top, -0.5 * force * 0.715) < 0.62 * carried(top)
    assert carried(top, -1.01 * force * 0.715) <= 0
    rib = 0.9 * 0.27 / 1.25 * (500 / 415) ** 0.25 * (0.15 * 37.5) ** (1 / 3) * 415
    assert carried(rules["Transverse shear in the rib"]) == pytest.approx(rib * 0.715, rel=2e-3)


def test_the_edge_rib_takes_its_share_of_the_shear_and_all_of_the_twisting():
    built = model(fixture("voided-deck"))
    edge = next(each for each in built.checks.lines if each.edge_zone)
    station = built.checks.stations(edge)[8]
    section = edge.member.section(station.x, "sagging")
    assert section.profile.breadths(0, 900) == pytest.approx((230, 500), abs=0.5)
    assert section.shear_steel[0].legs == pytest.approx(1, rel=2e-3)
    shear, (flexural, twisting) = edge.site(station).effects[V], edge.edge_parts(station)
    whole, v_t, m_nt = built.analysis.surfaces([shear, flexural, twisting]).ordinates(
        np.array([6.0]), np.array([1.0])
    )[0]
    assert whole == pytest.approx(0.5 * v_t + m_nt, rel=2e-3)
    assert m_nt > 0.01
    assert {site.renamed()["clause"] for site, _ in built.checks.along(edge, [station])} == {"6.8"}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda data: data["sections"]["rib"]["shape"].update(depth_mm=480), "the voids leave only 460"),
        (lambda data: data["sections"]["rib"].update(member="beam"), "member: slab"),
        (lambda data: data["deck"]["cells"].update(rib_section="ribs"), "no section named ribs"),
        (lambda data: data["deck"].update(form="infill"), "only a deck of form voided_slab"),
        (
            lambda data: data["deck"]["regions"][0].update(section="across"),
            "no section along the deck has voids",
        ),
    ],
)
def test_cells_that_do_not_fit_are_refused(change, message):
    data = fixture("voided-deck")
    change(data)
    with pytest.raises(InputError, match=message):
        validate(bridge_from_data(data))
