"""Mill Lane passes 18 t with 1.117 (cases/expected.json), and its moments are 482.7 and 156.5 kNm.

So 18 t needs 156.5 + 326.2 / 1.117 = 448.5 kNm. F (440 − 0.84 F / 16,667) = 448.5e6 gives F = 1,178 kN of the
1,287 kN that the bars have: the level goes with 8.43% of their area.
"""

import json

import numpy as np
import pytest

from assessment.cli.main import main
from engine.bridge import bridge_from_data
from engine.bridge.files import validated
from engine.errors import InputError
from engine.forecast.draws import edges, generator
from engine.forecast.forecasting import check_inputs, forecast
from engine.forecast.growth import grown
from engine.forecast.inputs import ForecastFile
from engine.forecast.rates import fit_rate
from engine.loading import default_loading
from engine.record import Sheet
from reports.forecast import forecast_svg
from tests.engine.bridges import FIXTURES, case, fixture, rated

PITTING = {"type": "local_corrosion", "label": "D1", "bars": "main", "from_m": 0, "to_m": 8}
RATE = {"defect": "D1", "pct_per_year": 0.5}
SOFFIT = {"kind": "carbonation", "location": "Soffit", "surveyed_on": "2008-01-01", "cover_mm": 45}
EXPOSED = {"location": "soffit", "bars": "main", "from_m": 0, "to_m": 8, "pct_per_year": 1}


def pitting(year, loss):
    return PITTING | {"recorded_on": f"{year}-01-01", "section_loss_pct": loss}


def deck(*records):
    return case() | {"deterioration": list(records)}


def history(*surveys):
    return [{"defect": "d1", "earlier": [pitting(*each) for each in surveys]}]


def made(data, **keys):
    given = validated(ForecastFile, {"years": 20} | keys)
    return forecast(bridge_from_data(data), given, given, 2021, default_loading())


def findings(data, **keys):
    given = validated(ForecastFile, keys)
    return check_inputs(bridge_from_data(data), given, given, 2021)


def test_a_rate_is_fitted_by_least_squares():
    # Slope 44 / 32; residuals 1/6, −1/3, 1/6; standard error √(1/6) / √32; t(0.95, 1) = 6.314.
    fit = fit_rate(Sheet(), np.array([2016.0, 2020, 2024]), np.array([4.0, 9, 15]), None, generator(1, ""))
    assert fit.rate == pytest.approx(1.375)
    assert edges(fit.draws) == pytest.approx((1.375 - 0.4557, 1.375 + 0.4557), abs=0.04)


def test_two_surveys_have_a_band_only_with_the_error_of_measurement():
    times, losses = np.array([2010.0, 2020]), np.array([2.0, 12])
    assert fit_rate(Sheet(), times, losses, None, generator(1, "")).draws is None
    # 1.645 × 2 / √50 = 0.465.
    draws = fit_rate(Sheet(), times, losses, 2, generator(1, "")).draws
    assert edges(draws) == pytest.approx((0.535, 1.465), abs=0.02)


def test_a_level_is_lost_in_the_year_that_a_fitted_rate_gives():
    # (8.43 − 3.2) / 0.5 = 10.5 years after the start of 2020.
    result = made(deck(pitting(2020, 3.2)), histories=history((2016, 1.2)))
    assert (result.rating, result.levels["18t"].year, result.levels["7.5t"].year) == ("18t", 2030, None)
    assert not result.levels["26t"].carried
    assert result.worst is None
    last = rated(deck(pitting(2020, 3.2 + 0.5 * 22))).levels["18t"].capacity_factor
    assert result.line.capacity_factors["18t"][-1] == pytest.approx(last, abs=0.0011)


def test_the_band_comes_from_the_assessors_range():
    # Its percentiles are 0.95 and 0.32% a year, which take 5.5 and 16.3 years.
    rates = [RATE | {"least_pct_per_year": 0.3, "greatest_pct_per_year": 1.0}]
    result = made(deck(pitting(2020, 3.2)), rates=rates)
    loss = result.levels["18t"]
    assert (loss.earliest_year, loss.year, loss.latest_year) == (2025, 2030, 2036)
    assert all(words in forecast_svg(result) for words in (">2030<", "90% band"))


def test_the_seed_fixes_the_band():
    def band(seed):
        found = findings(deck(pitting(2020, 9)), histories=history((2010, 1), (2015, 6)), seed=seed)
        return found.rates[0].band_pct_per_year

    assert band(1) == band(1) != band(2)


def test_a_level_lost_since_the_survey_is_still_reported():
    result = made(deck(pitting(2000, 3.2)), rates=[RATE], years=5)
    assert (result.rating, result.levels["18t"].year) == ("18t", 2021)
    assert "may be lost already" in result.summary


def test_corrosion_that_has_yet_to_start_joins_the_line():
    # 50 × (45 / 40)² = 63.3 years after 1958, and then 8.43 years more.
    surveys = [SOFFIT | {"readings": [{"value": 40}]}]
    result = made(case(), surveys=surveys, carbonation_margin_mm=0, exposed=[EXPOSED], years=10)
    assert (result.starts[0].year, result.levels["18t"].year) == (2021, 2029)
    unplaced = made(case(), surveys=surveys, carbonation_margin_mm=0)
    assert (unplaced.line, [each.key for each in unplaced.left_out]) == (None, ["unplaced:soffit"])
    assert "threshold" in made(case(), surveys=surveys, exposed=[EXPOSED]).missing[0]


@pytest.mark.parametrize(
    ("records", "keys", "words"),
    [
        ((), {}, "No corrosion has a rate"),
        ((pitting(2020, 3),), {}, "two dated surveys"),
        ((pitting(2020, 3),), {"histories": history((2010, 5))}, "less loss"),
        ((pitting(2020, 3) | {"recorded_on": "2020-11-01"},), {"histories": history((2020, 1))}, "a year or"),
        ((pitting(2020, 3), pitting(2020, 1) | {"label": "D2"}), {"rates": [RATE]}, "D2"),
    ],
)
def test_too_little_data_draws_no_line(records, keys, words):
    result = made(deck(*records), **keys)
    assert (result.line, result.levels, forecast_svg(result)) == (None, {}, "")
    assert words in result.missing[0]


def test_what_the_line_does_not_follow_is_named():
    spall = {"type": "delamination", "face": "top", "depth_mm": 20, "from_m": 0, "to_m": 1}
    found = findings(deck(pitting(2020, 9), spall), histories=history((2010, 1)), rates=[RATE])
    slower, held = found.left_out
    assert "0.80% a year" in slower.text
    assert "Delamination" in held.text


def test_measured_widths_are_fitted_as_losses():
    # 1 − 28 × 32 / 32² = 12.5%.
    measured = PITTING | {"recorded_on": "2020-01-01", "remaining": {"x_mm": 28, "y_mm": 32}}
    assert findings(deck(measured), histories=history((2010, 2.5))).rates[0].pct_per_year == pytest.approx(1)


def test_an_elements_defect_grows_on_that_element():
    data = fixture("pier")
    found = findings(data, rates=[{"defect": "#Pier column/2", "pct_per_year": 2}])
    later = grown(bridge_from_data(data), found.growths, [30])
    assert [each.section_loss_pct for each in later.elements[1].deterioration[1:]] == [15, 30]
    assert not later.deterioration
    assert "Pier column" in findings(data).missing[0]


@pytest.mark.parametrize(
    ("keys", "place"),
    [
        ({"rates": [RATE | {"defect": "D9"}]}, "rates[0].defect"),
        ({"rates": [RATE, RATE]}, "rates[1]"),
        ({"rates": [RATE | {"quantity": "share_affected"}]}, "rates[0]"),
        ({"rates": [RATE | {"least_pct_per_year": 0.1}]}, "rates[0]"),
        ({"histories": history((2021, 1))}, "histories[0].earlier[0].recorded_on"),
        ({"exposed": [EXPOSED]}, "exposed[0].location"),
        (
            {"exposed": [EXPOSED | {"bars": "x"}], "surveys": [SOFFIT | {"readings": [{"value": 1}]}]},
            "exposed[0].bars",
        ),
    ],
)
def test_a_fault_is_named(keys, place):
    with pytest.raises(InputError) as error:
        findings(deck(pitting(2020, 3)), **keys)
    assert str(error.value).startswith(f"{place}: ")


def test_the_command(tmp_path, capsys):
    (bridge := tmp_path / "b.json").write_text(json.dumps(deck(pitting(2020, 3.2))))
    (inputs := tmp_path / "i.json").write_text(json.dumps({"years": 10, "rates": [RATE]}))
    options = ["--inputs", str(inputs), "--year", "2021", "--working", "--svg", str(tmp_path / "f.svg")]
    assert main(["forecast", str(bridge), *options]) == 0
    assert "18 t is lost in 2030" in capsys.readouterr().out
    assert (tmp_path / "f.svg").read_text().startswith("<svg")
    example = FIXTURES.parent / "studies" / "mill-lane-forecast.yaml"
    assert main(["forecast", str(FIXTURES / "mill-lane.yaml"), "--inputs", str(example)]) == 2
    assert "rates[0].defect: #1 names no defects" in capsys.readouterr().err
