"""The search for the worst traffic."""

import itertools

import numpy as np
import pytest

from engine.analysis.surfaces.applied import ALLOWANCE
from engine.loading import LEVELS
from engine.loading.deck.envelope import factors_on
from engine.loading.deck.lanes import LaneChoice
from engine.mechanics.grillage.effects import moment
from tests.engine.brute_force import BruteForce
from tests.engine.decks import FEW_VEHICLES, beams, model, placed, rows_of, slab


def random_deck(draw):
    spans = draw.uniform(4, 13, draw.integers(1, 3)).round(1).tolist()
    skew = float(draw.choice([0, draw.uniform(-40, 40)]))
    if draw.random() < 0.6:
        data = beams(spans, int(draw.integers(5, 7)), round(draw.uniform(1.4, 1.9), 1), skew_deg=skew)
    else:
        data = slab(spans, round(draw.uniform(7.5, 10), 1), 6, skew_deg=skew)
    kerb = round(draw.uniform(0.3, 1.8), 1)
    data["deck"] |= {
        "carriageways": [{"from_m": kerb, "to_m": round(data["deck"]["width_m"] - 0.2, 1)}],
        "footways": [{"from_m": 0, "to_m": kerb, "protected": bool(draw.integers(2))}],
        "torsionless": bool(draw.integers(2)),
    }
    return data | {"traffic": {"special_vehicles": ["SV80"]}}


def brute_force(built, check):
    surface = built.analysis.surfaces([check.action])
    return BruteForce(built.given, lambda s, y: surface.ordinates(s.ravel(), y.ravel()).reshape(s.shape))


@pytest.mark.parametrize("seed", range(8))
def test_the_search_is_never_below_brute_force_on_small_random_decks(seed):
    draw = np.random.default_rng(seed)
    built = model(random_deck(draw))
    checks = [each for each in rows_of(built) if not each.second]
    check, level = checks[draw.integers(len(checks))], int(draw.choice([0, 1, 2, 3, 4]))
    check.resistance += 3_000
    brute = brute_force(built, check)
    expected, found = 1.5 * 1.1 * brute.model_1(LEVELS[level]), placed(built, check, level)
    assert expected - 0.01 <= found.traffic[0] <= 1.4 * expected + 1
    accompanied = seed % 2 == 0
    special = placed(built, check, 9 if accompanied else 10)
    assert special.factor <= brute.sv80(
        check.resistance - special.loaded.permanent[0], accompanied=accompanied
    )


@pytest.mark.parametrize("seed", range(3))
def test_no_check_is_worse_than_the_one_that_governs(seed):
    draw = np.random.default_rng(100 + seed)
    built = model(random_deck(draw), FEW_VEHICLES)
    special = next(
        index for index, each in enumerate(built.analysis.cases) if each.speed == "low" and each.accompanied
    )
    rows = [each for each in rows_of(built) if not (each.second or each.check.is_bound)]
    permanent, curves = built.analysis.of([each.action for each in rows])
    estimates = factors_on(np.array([each.resistance for each in rows]) - permanent, curves)
    for case in (0, special):
        least = built.findings(built.cases[case])[0].factor
        assert least <= ALLOWANCE * min(
            placed(built, rows[i], case).factor for i in np.argsort(estimates[case])[:25]
        )


@pytest.mark.parametrize("seed", range(6))
def test_the_bound_that_takes_no_sweep_is_never_below_placed_traffic(seed):
    draw = np.random.default_rng(200 + seed)
    data = random_deck(draw) | {"traffic": {"special_vehicles": ["SV80"], "hb_units": 25}}
    data["deck"]["skew_deg"] = (0, 30, 45)[seed % 3]
    built = model(data, FEW_VEHICLES)
    rows = list(draw.choice(rows_of(built), 300))
    bounds, swept = (
        find([each.action for each in rows])[1] for find in (built.analysis.at_most, built.analysis.of)
    )
    assert (bounds >= swept * (1 - 1e-4) - 0.01).all()
    for index in range(4):
        assert placed(built, rows[index], 0).traffic[0] <= ALLOWANCE * bounds[0, index, -1] + 1e-3


@pytest.mark.parametrize("seed", range(6))
def test_the_bound_that_rules_a_row_out_is_never_below_placed_traffic(seed):
    draw = np.random.default_rng(300 + seed)
    data = random_deck(draw)
    data["deck"]["skew_deg"] = (0, 30, 45)[seed % 3]
    built = model(data, FEW_VEHICLES)
    rows = list(draw.choice(rows_of(built), 25))
    bounds = built.analysis.just_above([each.action for each in rows])[1]
    for index, row in enumerate(rows):
        for case in (0, 3, len(built.cases) - 1):
            assert placed(built, row, case).traffic[0] <= ALLOWANCE * bounds[case, index, -1] + 1e-3


def test_a_mirror_image_is_loaded_once_and_a_skew_one_is_not_taken_for_it():
    def likenesses(skew):
        analysis = model(beams([12], 5, 1.6, skew_deg=skew), FEW_VEHICLES).analysis
        effects = moment(analysis.mesh.grid, 1, 3.3, 1), moment(analysis.mesh.grid, 1, 8.7, -1)
        return {key for each in effects for key in analysis.surfaces([each]).likenesses()}

    assert [len(likenesses(skew)) for skew in (0, 20)] == [1, 2]


@pytest.mark.parametrize("seed", range(10))
def test_lanes_and_their_factors_are_the_worst_of_every_permutation(seed):
    draw = np.random.default_rng(seed)
    positions, factors = np.sort(draw.uniform(0, 12, 9)), (1.0, 1.0, 0.5, 0.4)
    effects, lost, place = draw.normal(5, 6, 9), draw.uniform(0, 2, 9), draw.uniform(0, 12)
    choice = LaneChoice(positions, 2.5, factors, effects[:, None], lost[:, None])

    def gain(lanes):
        return sum(factor * effects[i] - lost[i] for i, factor in lanes)

    def best(free):
        sets = (
            c
            for n in range(5)
            for c in itertools.combinations(free, n)
            if (np.diff(positions[list(c)]) >= 2.5).all()
        )
        return max(
            gain(zip(c, order, strict=False)) for c in sets for order in itertools.permutations(factors)
        )

    assert choice.total()[0] == pytest.approx(best(range(9))) == gain(choice.lanes())
    beside = best([i for i in range(9) if abs(positions[i] - place) >= 2.75])
    assert (
        choice.beside(np.array([place]), 2.75)[0, 0]
        == pytest.approx(beside)
        == gain(choice.lanes_beside(place, 2.75))
    )
