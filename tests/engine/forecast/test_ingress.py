"""Expected values are worked from d = k √t and from C = C_s erfc(x / 2√(Dt))."""

import math

import pytest

from engine.forecast.inputs import ForecastInputs, IngressSurvey
from engine.forecast.starts import estimate
from engine.record import Sheet

#: 1 January 2010 is 50 years after the start of 1960.
SURVEY = {"location": "Soffit", "surveyed_on": "2010-01-01", "cover_mm": 50}


def start(kind, readings, *, built=1960, inputs=None, others=(), **keys):
    surveys = [IngressSurvey(**SURVEY | keys, kind=kind, readings=readings), *others]
    _, result = estimate(sheet := Sheet(), kind, surveys, ForecastInputs(**inputs or {}), built)
    return result, {each.symbol: each.value for each in sheet.steps}


def carbonation(*depths, margin=0, **keys):
    return start(
        "carbonation", [{"value": e} for e in depths], inputs={"carbonation_margin_mm": margin}, **keys
    )


def profile(surface=2.0, diffusion=10, depths=(10, 20, 30, 40), label="P1"):
    return [
        {"label": label, "depth_mm": x, "value": surface * math.erfc(x / (2 * math.sqrt(diffusion * 50)))}
        for x in depths
    ]


def chloride(readings, threshold=0.2, **keys):
    return start("chloride", readings, basis="cement", threshold=threshold, **keys)


def test_carbonation_follows_the_square_root_of_time():
    # 50 × (45 / 32)² = 98.9 years. For the band, t(0.95, 2) = 2.92 and 32 ± 2.92 × 2 × √(4/3) = 38.74, 25.26.
    result, steps = carbonation(30, 32, 34, margin=5)
    assert steps["k"] == pytest.approx(32 / math.sqrt(50), rel=1e-4)
    assert result.year == 2058
    assert result.earliest_year == pytest.approx(1960 + 50 * (45 / 38.74) ** 2, abs=2)
    assert result.latest_year == pytest.approx(1960 + 50 * (45 / 25.26) ** 2, abs=4)


def test_one_depth_gives_no_band_and_none_gives_no_start():
    assert (carbonation(26)[0].year, carbonation(26)[0].earliest_year) == (2144, None)
    assert (carbonation(0, 0)[0].estimated, carbonation(0, 0)[0].year) == (True, None)


def test_a_reading_at_the_bars_outweighs_the_mean():
    assert carbonation(10, 10, 49)[0].year > 2100
    assert carbonation(10, 10, 50)[0].year == 2010


def test_the_least_measured_cover_counts():
    covers = IngressSurvey(**SURVEY, kind="cover", readings=[{"value": 55}, {"value": 41}])
    assert carbonation(30, others=[covers])[1]["c"] == 41


def test_a_profile_gives_back_its_coefficients():
    # erfc(1.1631) = 0.1, so t = (50 / 2.3262)² / 10 = 46.2 years.
    result, steps = chloride(profile())
    assert (steps["C_s"], steps["D"]) == pytest.approx((2.0, 10), rel=1e-3)
    assert (steps["t_i"], result.year) == (pytest.approx(46.2, abs=0.05), 2006)


def test_the_given_threshold_replaces_the_surveys_on_its_own_basis():
    # erfc(0.9062) = 0.2, so t = 76.1 years.
    assert chloride(profile(), inputs={"chloride_threshold_cement_pct": 0.4})[0].year == 2036
    assert chloride(profile(), inputs={"chloride_threshold_concrete_pct": 0.4})[0].year == 2006


def test_the_worst_profile_governs_and_a_washed_surface_is_left_out():
    washed = [{"label": "P1", "depth_mm": 3, "value": 0.5}]
    assert chloride([*profile(1.0, label="P0"), *washed, *profile()])[0].year == 2006


def test_a_surface_under_the_threshold_never_starts():
    result, _ = chloride(profile(0.19))
    assert (result.estimated, result.year) == (True, None)


def test_salt_that_was_cast_in_has_started_by_the_survey():
    result, _ = chloride([{"depth_mm": x, "value": 0.9} for x in (20, 40, 60)])
    assert result.year == 2010
    assert "may be earlier" in result.words


@pytest.mark.parametrize(
    ("case", "needs"),
    [
        (lambda: carbonation(30, margin=None), "carbonation threshold"),
        (lambda: carbonation(30, cover_mm=None), "the cover"),
        (lambda: carbonation(30, built=None), "was built"),
        (lambda: carbonation(30, built=2010), "not after the year of building"),
        (lambda: chloride(profile(), threshold=None), "chloride threshold"),
        (lambda: chloride(profile(depths=(10, 20))), "3 depths"),
        (lambda: chloride([{"depth_mm": x, "value": 0.1} for x in (10, 20, 30)]), "falls"),
    ],
)
def test_too_little_data_gives_no_year(case, needs):
    result, _ = case()
    assert (result.estimated, result.year) == (False, None)
    assert needs in result.words
