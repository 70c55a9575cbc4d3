"""The two bounds hold the known collapse loads between them, and never cross."""

import math

import numpy as np
import pytest
from shapely import LineString, Point, Polygon, affinity, box

from engine.errors import SolverError
from engine.mechanics.plastic.bounds import both_bounds
from engine.mechanics.plastic.lower import lower_bound
from engine.mechanics.plastic.strength import Strength
from engine.mechanics.plastic.upper import upper_bound
from engine.mechanics.plate.slab import Load, PointSupport
from tests.engine.plastic.slabs import (
    BOTH_WAYS,
    CLAMPED,
    ENDS,
    KNOWN,
    NO_TOP,
    SKEW,
    SQUARE,
    STRIP,
    case,
    lorry,
    random_case,
    skew_ends,
    wall,
)


@pytest.mark.parametrize("name", KNOWN)
def test_a_known_load_is_within_3_percent_above_the_lower_bound_and_5_below_the_upper(name):
    slab, known = KNOWN[name]
    least, most = np.broadcast_to(known, 2)
    lower, upper = lower_bound(*slab).factor, upper_bound(*slab)
    assert 0.97 * least < lower <= most
    assert least * (1 - 1e-6) <= upper.factor < 1.05 * min(most, 1.01 * lower / 0.97)
    assert len(upper.yield_lines) <= 30


def test_with_bars_one_way_the_strip_under_a_wheel_works_alone():
    slab = case(STRIP, ENDS, Strength(((100, 0),), ()), [Load(box(4.5, 1.3, 5.5, 2.3), 1)])
    # q c (2 L − c) / 8 = m, with c = 1.
    assert 0.99 < lower_bound(*slab).factor / (800 / 19) <= 1


@pytest.mark.slow
def test_with_no_top_steel_twisting_helps_a_loaded_free_edge():
    # Strips alone carry 8 m / L². A sliver with a half sine for its yield line fails at 2π² m / L².
    slab = case(STRIP, ENDS, NO_TOP, [Load(box(0, 0, 10, 0.5), 1)])
    lower, upper = both_bounds(*slab)
    assert 1.5 * 8 < lower.factor < upper.factor < 1.1 * 2 * math.pi**2


@pytest.mark.parametrize(
    "seed", [*range(2, 4), *(pytest.param(i, marks=pytest.mark.slow) for i in range(4, 40))]
)
def test_the_bounds_of_a_random_slab_are_in_order_and_near(seed):
    slab = random_case(seed)
    lower, upper = lower_bound(*slab).factor, upper_bound(*slab).factor
    assert lower <= upper <= (1.35 if slab.strengths[0].hogging else 2.5) * lower


@pytest.mark.slow
@pytest.mark.parametrize("seed", [101, 251], ids=["the tip of an overhang", "wheels beside an open joint"])
def test_the_upper_bound_finds_a_mechanism_that_few_nodes_hide(seed):
    lower, upper = both_bounds(*random_case(seed))
    assert upper.factor < 1.05 * lower.factor


@pytest.mark.slow
def test_a_wheel_on_a_wide_slab_makes_a_local_fan_and_refining_closes_the_gap():
    slab = case(SQUARE, CLAMPED, live=[Load(box(1.9, 6.4, 2.1, 6.6), 25)])
    lower, upper = both_bounds(*slab)
    # A point load needs 2π (m + m′), and spreading it helps a little.
    assert 400 * math.pi < lower.factor < upper.factor < 1.1 * lower.factor
    assert lower.factor > lower_bound(*slab).factor
    assert upper.deflection(np.array([[2, 6.5], [8, 2]])) == pytest.approx([1, 0], abs=0.1)


@pytest.mark.parametrize("gap", [0, 0.0004, 0.0015, 0.01])
def test_loads_that_nearly_meet_are_carried_where_they_stand(gap):
    live = [Load(box(4, gap, 5 - gap, 4), 1), Load(box(5, 0, 6, 4 - gap), 1.0001)]
    # q c (2 L − c) / 8 = m, with c = 2.
    assert lower_bound(*case(STRIP, ENDS, live=live)).factor == pytest.approx(800 / 36, rel=1e-3 + gap)


def test_a_line_load_on_a_turned_edge_is_not_lost_to_rounding():
    outline, root, tip = (
        affinity.rotate(each, 37, (0, 0)) for each in (STRIP, wall(0).line, wall(10.005).line)
    )
    slab = case(outline, [wall(0, clamped=True)._replace(line=root)], live=[Load(tip, 1)])
    # q L = m′.
    assert [each.factor for each in both_bounds(*slab)] == pytest.approx([10, 10], rel=1e-3)


def test_a_hole_carries_no_load_and_resists_nothing():
    outline = Polygon(STRIP.exterior, [box(4, 1, 6, 3).exterior])
    lower, upper = both_bounds(*case(outline, ENDS, live=[Load(LineString([(5, 0), (5, 4)]), 1)]))
    # P L / 4 = m b, with P = b = 2.
    assert [lower.factor, upper.factor] == pytest.approx([40, 40], rel=0.01)


@pytest.mark.parametrize(
    "slab",
    [
        # Over 8 m / L².
        case(STRIP, ENDS, fixed=[Load(STRIP, 8.1)], live=[Load(box(4, 0, 6, 4), 1)]),
        # A cantilever with no top steel.
        case(STRIP, [wall(0, clamped=True)], NO_TOP, fixed=[Load(STRIP, 0.1)]),
        case(STRIP, [], fixed=[Load(STRIP, 1)]),
    ],
)
def test_the_factor_is_nil_if_the_fixed_loads_are_too_much(slab):
    assert [each.factor for each in both_bounds(*slab)] == [0, 0]


def test_a_live_load_cannot_hold_down_a_slab_that_tips_over_without_it():
    slab = case(STRIP, [wall(0), wall(4)], fixed=[Load(STRIP, 1)], live=[Load(box(1, 0, 2, 4), 1)])
    assert lower_bound(*slab).factor == 0


def test_a_bearing_pulls_only_if_it_is_held_down():
    def factors(held_down):
        bearing = PointSupport(box(0, 0, 1, 4), held_down)
        slab = case(STRIP, [wall(5)], Strength((), BOTH_WAYS), [Load(box(5, 0, 10, 4), 1)], columns=[bearing])
        return [each.factor for each in both_bounds(*slab)]

    # 2 m′ / L², with L = 5.
    assert factors(True) == pytest.approx([8, 8], rel=1e-3)
    assert factors(False) == pytest.approx([0, 0], abs=1e-6)


def test_with_no_live_load_on_the_slab_there_is_no_limit_and_no_mechanism():
    slab = case(STRIP, ENDS, fixed=[Load(STRIP, 1)], live=[Load(Point(20, 2), 1), Load(box(10, 0, 11, 4), 1)])
    assert lower_bound(*slab).factor == math.inf
    with pytest.raises(SolverError, match="no mechanism"):
        upper_bound(*slab)


def test_the_field_of_a_skew_slab_under_a_lorry_balances_the_loads_across_a_cut():
    live = lorry(3, 3.5)
    found = lower_bound(*case(SKEW, skew_ends(), live=live, fixed=[Load(SKEW, 2)]))
    loads = [Load(SKEW, 2), *(Load(each.shape & SKEW, each.size * found.factor) for each in live)]
    reactions, cut = found.reactions, box(-1, -1, 9.01, 9)
    assert reactions.forces.min() >= 0
    assert reactions.line_supports.sum() == pytest.approx(sum(s.area * q for s, q in loads), rel=1e-3)
    # A cut at x = 9.01 misses both supports. M_x along it balances everything to its left.
    left = [(shape & cut, size) for shape, size in loads if (shape & cut).area]
    moment = reactions.forces @ (9.01 - reactions.places[:, 0]).clip(0)
    moment -= sum(size * shape.area * (9.01 - shape.centroid.x) for shape, size in left)
    places = np.column_stack([np.full(4000, 9.01), np.linspace(0.001, 7.999, 4000)])
    assert 8 * found.moments(places)[:, 0].mean() == pytest.approx(moment, rel=2e-3)
