"""Plastic ratings against single yield lines worked by statics, and their search against brute force."""

import itertools
import json
from types import SimpleNamespace

import numpy as np
import pytest
import yaml

from assessment.cli.main import main
from engine.analysis.plate.collapse import collapse
from engine.analysis.surfaces.applied import Applied
from engine.bridge import bridge_from_data
from engine.errors import InputError, SolverError
from engine.forecast import rates
from engine.forecast.growth import grown
from engine.forecast.measures import measures_of
from engine.loading import default_loading
from engine.loading.cases import level_case
from engine.loading.deck.placing import Arrangement, Vehicle
from engine.rating import rate, validate
from engine.rating.plastic import search
from tests.engine.plate.slabs import deck_of, section, slab

LIGHT = section(400, (12, 300), (12, 300))


def resistance(diameter, spacing, depth=350):
    """In kNm/m, with 0.6 f_cu / 1.5 over the depth in compression."""
    force = np.pi * diameter**2 / 4 * 1000 / spacing * 410 / 1.15
    return force * (depth - force / (2 * 16 * 1000)) / 1e6


def bounds(tmp_path, capsys, data, load="unit"):
    (path := tmp_path / "slab.yaml").write_text(yaml.safe_dump(data))
    assert main(["collapse", str(path), "--load", load, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_the_command_bounds_a_slab_that_spans_one_way(tmp_path, capsys):
    found = bounds(tmp_path, capsys, slab(main=section(top=None)))
    exact = 8 * resistance(25, 150) / 36
    assert (found["lower_bound"], found["upper_bound"]) == pytest.approx((exact, exact), rel=0.015)
    assert found["lower_bound"] <= found["upper_bound"]


def test_bars_that_are_pitted_at_all_are_left_out_whole(tmp_path, capsys):
    record = {"type": "local_corrosion", "bars": "bottom", "from_m": 2.9, "to_m": 3.1, "section_loss_pct": 5}
    data = slab(main=section(top=None)) | {"deterioration": [record | {"affected_pct": 50}]}
    found = bounds(tmp_path, capsys, data)
    assert found["lower_bound"] == pytest.approx(8 * resistance(25, 300) / 36, rel=0.02)
    assert found["left_out"] == ["corroded bars bottom (A2.2)"]


def test_the_command_names_the_loads_that_there_are(tmp_path, capsys):
    (path := tmp_path / "slab.yaml").write_text(yaml.safe_dump(slab()))
    assert main(["collapse", str(path), "--load", "snow"]) == 2
    assert "expected one of self_weight, unit" in capsys.readouterr().err


def weak_across(**keys):
    """Its edge zones are strong enough for bending to govern."""
    return slab(
        6,
        5,
        main=section(600, (16, 150), (12, 300)),
        across=section(600, (8, 400), (8, 400)),
        plastic=True,
        **keys,
    )


@pytest.fixture(scope="module")
def result():
    return rate(bridge_from_data(weak_across()))


@pytest.mark.slow
def test_the_lower_bound_is_above_the_elastic_factor_and_below_one_yield_line(result):
    for key, case in result.plastic.cases.items():
        assert case.elastic < case.lower_bound <= case.upper_bound < 1.2 * case.lower_bound, key
    governing = result.levels["3t"]
    assert governing.clause == "4.10" and "where elastic bending gives" in governing.check
    # A line across the whole width at midspan, under the traffic that governs, with factors of 1.5 × 1.1.
    axles = [
        (axle.at_m, axle.load_kn * axle.factor * each.lane_factor)
        for each in governing.traffic.vehicles
        for axle in each.axles
    ]
    traffic = 1.65 * sum(load * max(min(x, 6 - x), 0) / 2 for x, load in axles)
    spare = 5 * (resistance(16, 150, 550) - 1.1 * (15 * 1.15 + 1.75) * 36 / 8)
    assert 0.6 * spare / traffic < governing.capacity_factor < 1.15 * spare / traffic
    assert "plastic-method" in [each.key for each in result.technical_approval]


@pytest.mark.slow
def test_the_table_of_work_gives_the_upper_bound(result):
    working = result.calculations[result.plastic.working[-1]]
    *_, lines, fixed, live = working.tables
    assert all(row[-1] == pytest.approx(row[-4] * row[-3] * row[-2]) for row in lines.rows)
    assert all(row[-1] == pytest.approx(row[1] * row[2]) for row in (*fixed.rows, *live.rows))
    internal, permanent, traffic = (sum(row[-1] for row in each.rows) for each in (lines, fixed, live))
    upper = result.plastic.cases[result.plastic.shown].upper_bound
    assert (internal - permanent) / traffic == pytest.approx(upper, abs=1e-3)


@pytest.mark.slow
def test_the_rating_is_the_same_without_detail(result):
    brief = rate(bridge_from_data(weak_across()), detail=False)
    assert [e.capacity_factor for e in brief.levels.values()] == [
        e.capacity_factor for e in result.levels.values()
    ]


def local_weakness():
    data = slab(
        5,
        4.5,
        20,
        main=section(400, (20, 150), (10, 300)),
        across=section(400, (10, 300), (10, 300)),
        plastic=True,
    )
    data["sections"]["weak"] = section(400, (8, 300), (8, 300))
    bars = [{"section": "weak", "angle_deg": each} for each in (0, 90)]
    data["deck"]["zones"].append(
        {"outline_m": [[1, 2.6], [4, 2.6], [4, 4.5], [1, 4.5]], "reinforcement": bars}
    )
    return data


def overhang():
    data = slab(6.5, 4, main=section(400, (20, 150), (12, 200)), across=LIGHT, plastic=True)
    data["deck"]["line_supports"][1] = {"from_m": [5, 0], "to_m": [5, 4]}
    data["deck"]["line_supports"][0]["held_down"] = True
    return data


@pytest.mark.slow
@pytest.mark.parametrize(
    "data",
    [slab(4, 4.5, across=LIGHT, plastic=True), local_weakness(), overhang()],
    ids=["square", "weak", "overhang"],
)
def test_no_position_of_one_lorry_is_worse_than_the_search_found(data):
    deck, case = deck_of(data), level_case("18t")
    found, road, finder = deck._plastic(case).collapse.found, deck.analysis.road, deck._search
    band, least = data["deck"]["carriageways"][0], np.inf
    train = max((road.trains[each] for each in road.included("18t")), key=lambda each: max(each.loads))
    heavy = int(np.argmax(train.loads))
    factors = tuple(road.impact if each == heavy else 1.0 for each in range(len(train.loads)))
    kerbs = band["from_m"] + road.wheels.offsets[1] + 0.15, band["to_m"] - road.wheels.offsets[1] - 0.15
    for x, y in itertools.product(np.arange(0.7, road.grid.length, 0.7), np.linspace(*kerbs, 3)):
        lorry = Vehicle(train, x - train.layout.offsets[heavy], y, road.wheels.offsets, factors)
        applied = Applied(road, case, Arrangement("single", (lorry,)))
        least = min(least, finder.solved(search.Trial(applied, found.trial.gammas)).bound.factor)
    assert 0.85 * least < found.factor <= least


@pytest.mark.slow
def test_a_failed_solution_leaves_the_elastic_factor(monkeypatch):
    def fails(*_):
        raise SolverError("no")

    monkeypatch.setattr(search, "lower_bound", fails)
    case = rate(bridge_from_data(weak_across())).plastic.cases["3t"]
    assert (case.lower_bound, case.upper_bound, case.bending) == (None, None, case.elastic)


@pytest.mark.slow
def test_a_section_that_crushes_first_gains_nothing():
    heavy = section(300, (40, 90), (10, 300))
    deck = deck_of(slab(5, 5, main=heavy, across=section(300, (32, 100), (20, 150)), plastic=True))
    case = deck._case(level_case("18t"))
    assert case.rotation_limit == pytest.approx(case.elastic, rel=0.03)
    assert case.bending < 0.9 * case.lower_bound


def test_bars_that_stop_short_are_left_out_until_bond_lets_them_yield():
    data = slab(main=section(top=None))
    extra = {"name": "extra", "diameter_mm": 25, "spacing_mm": 150, "depth_mm": 350, "steel": "steel"}
    data["sections"] = {"main": section(top=None), "across": section(top=None)}
    data["sections"]["main"]["bars"].append(extra)
    kept = {key: data["deck"][key] for key in ("analysis", "end_supports", "carriageways", "permanent_loads")}
    data["deck"] = kept | {
        **{"form": "solid_slab", "spans_m": [8], "width_m": 5, "members": 5, "plastic": True},
        "regions": [{"from_m": 0, "to_m": 8, "section": "main"}],
        "transverse": {"section": "across"},
        "detailing": [{"bars": "extra", "from_m": 1, "to_m": 7}],
    }
    yielding = deck_of(data).yielding
    strengths = sorted({round(each.sagging[0][0]) for each in yielding.strengths})
    assert strengths == pytest.approx([resistance(25, 150), resistance(25, 75)], rel=0.03)
    strong = next(
        a for (a, _), s in zip(yielding.regions, yielding.strengths, strict=True) if s.sagging[0][0] > 500
    )
    assert strong.bounds[0] > 1.4 and strong.bounds[2] < 6.6
    data["deck"]["analysis"] = "grillage"
    with pytest.raises(InputError, match="a plastic analysis is of a plate"):
        validate(bridge_from_data(data))


@pytest.mark.slow
def test_the_sensitivity_is_that_of_a_fresh_rating_with_every_bar_corroded():
    record = {"type": "local_corrosion", "bars": "bottom", "from_m": 2.8, "to_m": 3.2, "section_loss_pct": 10}
    (study,) = rate(
        bridge_from_data(weak_across() | {"deterioration": [record | {"affected_pct": 20}]})
    ).sensitivity
    fresh = rate(
        bridge_from_data(weak_across() | {"deterioration": [record | {"section_loss_pct": 40}]}), detail=False
    )
    found = study.capacity_factors["3t"][study.losses_pct.index(40)]
    assert found == pytest.approx(fresh.levels["3t"].capacity_factor, rel=0.02)


def test_a_forecast_keeps_growth_to_the_bars_that_are_corroded():
    record = {"type": "local_corrosion", "bars": "bottom", "from_m": 2.9, "to_m": 3.1, "section_loss_pct": 10}
    bridge = bridge_from_data(
        slab(main=section(top=None)) | {"deterioration": [record | {"affected_pct": 20}]}
    )
    growth = SimpleNamespace(element="", target=rates._target(measures_of(bridge)[0]))
    found = collapse(grown(bridge, [growth], [5]), "unit", default_loading())
    assert found.lower_bound == pytest.approx(8 * resistance(25, 150 / 0.75) / 36, rel=0.02)
