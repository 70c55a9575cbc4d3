"""What each bound reports, and the checks that stand between a solver and a result."""

import numpy as np
import pytest
from shapely import box

from engine.errors import SolverError
from engine.mechanics.plastic import lower
from engine.mechanics.plastic.mechanism import Panels, mechanism
from engine.mechanics.plastic.plan import plan_of
from engine.mechanics.plastic.upper import upper_bound
from engine.mechanics.plate.slab import Load
from tests.engine.plastic.slabs import ENDS, KNOWN, STRIP, case

PLACES = np.array([[0, 2], [2.5, 1], [5, 2], [7.5, 3], [11, 2]])
TRIANGLE = [0, 0.5, 1, 0.5, 0]


def test_a_one_way_slab_has_the_moments_reactions_and_shape_of_a_beam():
    found = lower.lower_bound(*case(STRIP, ENDS))
    assert found.moments(PLACES)[[0, 2, 4], 0] == pytest.approx([0, 100, 0], abs=0.1)
    assert found.yield_used(PLACES)[[2, 4]] == pytest.approx([1, 0], abs=1e-3)
    assert found.reactions.line_supports == pytest.approx([160, 160], rel=1e-3)
    assert found.deflection(PLACES) == pytest.approx(TRIANGLE, abs=0.05)


def test_the_table_of_work_is_that_of_a_beam_with_one_hinge():
    found = upper_bound(*case(STRIP, ENDS, fixed=[Load(STRIP, 5)], live=[Load(box(4, -1, 6, 9), 2)]))
    (line,) = found.yield_lines
    assert [*line.start, *line.end] == pytest.approx([5, 0, 5, 4])
    assert [line.sagging, line.length, line.rotation, line.resistance, line.work] == pytest.approx(
        [1, 4, 0.4, 100, 160]
    )
    # 200 kN falls 0.5 m, and 16 kN falls 0.9 m.
    assert [*found.fixed_work, *found.live_work, found.factor] == pytest.approx([100, 14.4, 60 / 14.4])
    assert found.deflection(PLACES) == pytest.approx(TRIANGLE, abs=1e-9)
    assert found.greatest_rotation == pytest.approx(0.4)


def test_corners_that_are_not_held_down_lift_and_take_no_tension():
    slab = KNOWN["lifting corners"][0]
    assert upper_bound(*slab).deflection(np.array([[0, 0], [10, 10]])).max() < -0.01
    assert lower.lower_bound(*slab).reactions.forces.min() >= 0


def test_no_direction_yields_anywhere_in_a_slab_with_no_top_steel():
    slab = case(STRIP, ENDS, KNOWN["square, no top steel"][0].strengths[0], [Load(box(4, 0.1, 5, 1.1), 1)])
    x, y, xy = (
        lower.lower_bound(*slab).moments(np.random.default_rng(1).random((20000, 2)) ** [1, 3] * [10, 4]).T
    )
    radius = np.hypot((x - y) / 2, xy)
    assert ((x + y) / 2 - radius).min() > -0.001
    assert 99 < ((x + y) / 2 + radius).max() < 100.001


@pytest.mark.parametrize(
    "spoil",
    [
        lambda best: best._replace(multiples=1.01 * best.multiples),
        lambda best: best._replace(multiples=1.01 * best.multiples, controls=1.01 * best.controls),
        lambda best: best._replace(controls=best.controls - [0, 0.001, 0]),
    ],
    ids=["more load", "beyond yield", "moment on a free edge"],
)
def test_a_wrong_answer_from_the_solver_gives_no_result(monkeypatch, spoil):
    solve = lower.optimum
    monkeypatch.setattr(lower, "optimum", lambda *given: spoil(solve(*given)))
    with pytest.raises(SolverError, match="check of equilibrium and yield"):
        lower.lower_bound(*case(STRIP, ENDS))


@pytest.mark.parametrize(
    ("planes", "fault"),
    [([[0, 1, 0], [9, -0.9, 0]], "fit together"), ([[1, 1, 0], [12, -1.2, 0]], "its supports")],
)
def test_a_mechanism_that_does_not_fit_gives_no_result(planes, fault):
    slab, *rest = case(STRIP, ENDS)
    with pytest.raises(SolverError, match=fault):
        mechanism(plan_of(slab), *rest, Panels((box(0, 0, 5, 4), box(5, 0, 10, 4)), np.array(planes, float)))
