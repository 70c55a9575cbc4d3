"""Imported effects, against closed forms, the separate rater in reference.py, and `spanrate check`."""

import itertools

import numpy as np
import pytest

from engine.bridge import bridge_from_data
from engine.errors import InputError
from engine.loading import default_loading
from engine.studies.inputs import StudyInputs
from engine.studies.study import study
from tests.engine.bridges import bar, case, checked, rated, rectangle
from tests.engine.rating.test_other_loadings import check_working, keys, resistance
from tests.engine.reference import Deck


def member(rows, cases=(), links=100, **signs):
    """A 10 m span of the reference beam. Rows are position, case, N, V, M and T."""
    data = Deck([10], 3000, 3000, links, 150, 1).data()
    ends = [{"at_m": x, "kind": "end", "anchorage_force_kn": 150} for x in (0, 10)]
    data["deck"] = {
        "analysis": "imported",
        "source": "A test",
        "moment_method": "formula",
        "signs": {"axial": "compression", "moment": "sagging", "shear": "sagging_rises"} | signs,
        "members": [{"name": "Beam", "length_m": 10, "section": "beam", "supports": ends}],
        "load_cases": [
            {"name": "G", "kind": "concrete", "factored": False},
            {"name": "Q", "kind": "traffic", "level": "18t", "factored": False},
            *cases,
        ],
        "effects": [
            dict(
                zip(
                    ("member", "at_m", "case", "n_kn", "v_kn", "m_knm", "t_knm"), ("Beam", *row), strict=False
                )
            )
            for row in rows
        ],
    }
    return data


def factor(data):
    return rated(data).levels["18t"].capacity_factor


def test_moment_and_levels_without_a_case():
    result = rated(member([(5, "G", 0, 0, 100), (5, "Q", 0, 0, 120)]))
    assert result.levels["18t"].capacity_factor == pytest.approx((resistance(3000) - 126.5) / 198, abs=1e-3)
    assert (result.rating, result.levels["26t"].check) == ("18t", "Not assessed: no load case")
    assert result.levels["3t"].capacity_factor == result.levels["18t"].capacity_factor
    sheet = result.calculations[result.levels["18t"].working[-1]]
    assert sheet.title.endswith("at 5.00 m along Beam")
    assert sheet.tables[0].rows[0] == ("G", pytest.approx(100), pytest.approx(1.265), pytest.approx(126.5))
    assert sheet.steps[0].title == "Standing sagging moment"
    assert [result.levels[each].verdict for each in ("26t", "18t")] == ["not_assessed", "pass"]
    assert {"no-case", "positions"} <= keys(result.not_assessed)


def test_a_factored_case_that_relieves_loses_its_load_factor():
    data = member([(5, "G", 0, 0, -126.5), (5, "Q", 0, 0, 120)])
    data["deck"]["load_cases"][0]["factored"] = True
    assert factor(data) == pytest.approx((resistance(3000) + 110) / 198, abs=1e-3)


def test_the_other_sign_convention_gives_the_same_result():
    rows = [(1, "G", 50, 60, 50), (1, "Q", -20, 200, 180)]
    flipped = [(x, name, -n, -v, -m) for x, name, n, v, m in rows]
    assert factor(member(flipped, axial="tension", moment="hogging", shear="sagging_falls")) == factor(
        member(rows)
    )


@pytest.mark.parametrize(("x", "links"), [*itertools.product((0.5, 2.0, 3.0, 8.8), (None, 100))])
def test_coexistent_shear_agrees_with_the_reference(x, links):
    model = Deck([10], 3000, 3000, links, 150, 1)
    moment, shear = 100 * x * (10 - x) / 10, 100 * (10 - x) / 10 if x < 5 else -10 * x
    rows = [(x, name, 0, w * (5 - x), w * x * (10 - x) / 2) for name, w in (("G", 7.68), ("S", 2))]
    found = factor(
        member(
            [*rows, (x, "Q", 0, shear, moment)],
            [{"name": "S", "kind": "surfacing", "factored": False}],
            links,
        )
    )
    multiples = 1.65 * np.array([found, found + 0.002])
    assert model.fails(x, multiples * moment, multiples * shear).tolist() == [False, True]


def test_shear_is_checked_where_a_single_span_hogs():
    """As in a portal's deck. The section is symmetrical, so either sense of moment gives the same factor."""
    sagging, hogging = (
        factor(member([(3, "G", 0, 20, 5 * way), (3, "Q", 0, 100, 5 * way)])) for way in (1, -1)
    )
    assert hogging == sagging < 5


@pytest.mark.parametrize(("standing", "moving"), [(800, 0), (300, 400), (-100, -60), (2000, 500)])
def test_axial_force_grows_with_the_traffic(standing, moving):
    result = rated(member([(5, "G", standing, 0, 100), (5, "Q", moving, 0, 120)]))
    found, margins = result.levels["18t"].capacity_factor, []
    for gamma in (1.1, 1.265):
        bars = [bar(60, 3000, "top"), bar(740, 3000)]
        check = checked(
            rectangle(400, 800), bars, {"axial_force_kn": gamma * standing + found * 1.65 * moving}
        )
        margins.append(check.moment_resistance_knm - gamma * 100 - found * 198)
    assert -0.01 < min(margins) < 1
    assert ("tension" if standing < 0 else "column") in keys(result.not_assessed)


@pytest.mark.parametrize("force", [10_000, -3_000])
def test_too_great_an_axial_force_fails(force):
    result = rated(member([(5, "G", force, 0, 0), (5, "Q", 0, 0, 1)]))
    assert (result.rating, result.levels["18t"].effect) == ("none", "axial")


def test_a_defect_between_positions_is_not_missed():
    data = member([(x, name, 0, 0, 100) for x in (3, 7) for name in "GQ"])
    data["deterioration"] = [
        {"type": "local_corrosion", "bars": "bottom", "from_m": 4, "to_m": 5, "section_loss_pct": 50}
    ]
    assert factor(data) == pytest.approx((resistance(1500) - 126.5) / 165, abs=1e-3)


def test_the_sensitivity_finds_the_loss_at_which_a_level_fails():
    data = member([(5, "G", 0, 0, 100), (5, "Q", 0, 0, 120)])
    data["deterioration"] = [
        {"type": "local_corrosion", "bars": "bottom", "from_m": 4, "to_m": 6, "section_loss_pct": 15}
    ]
    (sensitivity,) = rated(data).sensitivity
    for loss, found in zip(sensitivity.losses_pct, sensitivity.capacity_factors["18t"], strict=True):
        assert found == pytest.approx(max(resistance(30 * (100 - loss)) - 126.5, 0) / 198, abs=1e-3)
    assert list(sensitivity.capacity_factors) == list(sensitivity.failing_loss_pct) == ["18t", "7.5t", "3t"]
    lasts = max(tenths / 10 for tenths in range(1000) if resistance(3 * (1000 - tenths)) >= 126.5 + 198)
    assert sensitivity.failing_loss_pct["18t"] == lasts


@pytest.mark.parametrize(
    ("pull", "held", "lifts"), [(25, False, False), (28, False, True), (28, True, False)]
)
def test_an_end_lifts_once_the_traffic_outweighs_the_permanent_reaction(pull, held, lifts):
    """That is at 1.1 × 40 / 1.65 = 26.7 kN."""
    data = member([(0, "G", 0, 40, 0), (0, "Q", 0, -pull, 0), (5, "G", 0, 0, 100), (5, "Q", 0, 0, 120)])
    data["deck"]["members"][0]["supports"][0]["held_down"] = held
    assert ("uplift" in keys(rated(data).not_assessed)) == lifts


def test_a_support_whose_reaction_the_rows_do_not_give_is_named():
    """A lorry to the left of midspan gives negative shear there, which says nothing of the left support."""
    rows = [(5, "G", 0, 0, 100), (5, "Q", 0, -50, 120), (10, "G", 0, -40, 0), (10, "Q", 0, -90, 0)]
    found = {each.key: each.text for each in rated(member(rows)).not_assessed}
    assert "uplift" not in found
    assert "reactions at 0 m along Beam, so" in found["reactions"]


def test_a_step_in_resistance_between_positions_is_checked_with_the_effects_there():
    def by_statics(positions):
        """20 kN/m in each case, and less steel up to 3.4 m."""
        data = member(
            [(x, name, 0, 20 * (5 - x), 10 * x * (10 - x)) for x in positions for name in "GQ"], links=400
        )
        data["deterioration"] = [
            {"type": "local_corrosion", "bars": "bottom", "from_m": 0, "to_m": 3.4, "section_loss_pct": 30}
        ]
        return next(e for e in rated(data).levels["18t"].members if e.effect == "moment")

    found = by_statics([0, 3, 5, 10])
    assert found.position_m == pytest.approx(3.4)
    assert found.traffic_effect == pytest.approx(1.65 * 10 * 3.4 * 6.6)


def test_special_vehicle_with_accompanying_traffic():
    cases = [
        {"name": "A", "kind": "accompanying", "factored": False},
        {"name": "S", "kind": "special_vehicle", "vehicle": "SV80", "accompanied_by": "A", "factored": False},
    ]
    found = rated(member([(5, name, 0, 0, 100) for name in "GQAS"], cases)).special_vehicles["SV80"]
    assert found.reserve_factor == pytest.approx((resistance(3000) - 126.5 - 143) / 121, abs=1e-3)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ((6, "G", 0, 0, 1), "at 6 m has no row for level 18t"),
        ((5, "R", 0, 0, 1), "R is not described"),
        ((11, "G", 0, 0, 1), "off Beam"),
    ],
)
def test_refusals(row, message):
    with pytest.raises(InputError, match=message):
        rated(member([(5, "G", 0, 0, 1), (5, "Q", 0, 0, 1), row]))


def test_the_portal_frame_shows_its_working():
    result = rated(case("imported/portal-frame"))
    assert {each.member for each in result.levels["18t"].members} == {"Deck", "West wall", "East wall"}
    check_working(result)


def test_a_study_asks_for_the_next_levels_load_case():
    data = member([(5, "G", 0, 0, 100), (5, "Q", 0, 0, 120)])
    found = study(bridge_from_data(data), StudyInputs(), default_loading())
    assert (found.target, found.alternatives) == ("26t", ())
    assert found.summary.startswith("26 t needs a load case")
