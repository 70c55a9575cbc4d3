"""The plane frame against closed forms."""

import itertools
import math

import numpy as np
import pytest

from engine.mechanics.frame import PlaneFrame

FIXED, PINNED, FREE = (True, True, True), (True, True, False), (False, False, False)


def chain(points, first, last, bending=1e4, axial=1e11, **more):
    points = np.array(points, dtype=float)
    ends = np.array(list(itertools.pairwise(range(len(points)))))
    held = np.array([first, *[FREE] * (len(points) - 2), last])
    rigidities = np.column_stack([axial + 0 * ends[:, 0], bending + 0 * ends[:, 0]])
    return PlaneFrame(points, ends, rigidities, held, **more)


def beam(first, last, length=6, count=12, **more):
    return chain([(x, 0) for x in np.linspace(0, length, count + 1)], first, last, **more)


def test_a_clamped_beam_under_a_uniform_load():
    frame = beam(FIXED, FIXED)
    loads = frame.no_loads(1)
    loads.spread[0, :, 1] = -10 * frame.lengths
    actions, reactions = frame.solve(loads)
    assert actions[0, 0, 0] == pytest.approx([0, 30, -30], abs=1e-6)
    assert actions[0, 5, 1] == pytest.approx([0, 0, 15], abs=1e-6)
    assert reactions[0, [0, -1], 1] == pytest.approx([30, 30])


def test_a_two_pinned_parabolic_arch_whose_inertia_varies_as_the_secant():
    """The thrust under a load P at the crown is 25 P L / (128 f)."""
    x = np.linspace(0, 20, 81)
    points = np.column_stack([x, 4 * 4 * x * (20 - x) / 400])
    frame = chain(points, PINNED, PINNED, bending=1e4 * np.hypot(*np.diff(points, axis=0).T) / 0.25)
    loads = frame.no_loads(1)
    loads.at_nodes[0, 40, 1] = -100
    actions, reactions = frame.solve(loads)
    thrust = 25 * 100 * 20 / (128 * 4)
    assert reactions[0, 0, 0] == pytest.approx(thrust, rel=1e-3)
    assert actions[0, 40, 0, 2] == pytest.approx(100 * 20 / 4 - 4 * thrust, rel=2e-3)
    assert actions[0, 40, 0, 0] == pytest.approx(thrust, rel=1e-2)


def test_a_hinge_makes_two_cantilevers():
    frame = beam(FIXED, FIXED, pinned=[(5, 1)])
    loads = frame.no_loads(1)
    loads.spread[0, :, 1] = -10 * frame.lengths
    assert frame.solve(loads).actions[0, [0, 6], 0, 2] == pytest.approx([-45, 0], abs=1e-6)


def test_restrained_strain_and_settlement():
    frame = beam(FIXED, FIXED, axial=1e6)
    loads = frame.no_loads(3)
    loads.strains[0, :, 0], loads.strains[1, :, 1], loads.moved[2, -1, 1] = 1e-4, 1e-3, -0.01
    expected = [[100, 0, 0], [0, 0, -10], [0, 12 * 1e4 * 0.01 / 216, -6 * 1e4 * 0.01 / 36]]
    assert frame.solve(loads).actions[:, 0, 0] == pytest.approx(np.array(expected), abs=1e-6)


def test_a_long_beam_on_springs():
    """Under a point load the moment is P / (4 λ), where λ⁴ = k / (4 EI)."""
    springs = np.zeros((401, 3))
    springs[:, 1] = 5e3 * 0.1
    frame = beam((True, False, False), FREE, 40, 400, springs=springs)
    loads = frame.no_loads(1)
    loads.at_nodes[0, 200, 1] = -100
    assert frame.solve(loads).actions[0, 200, 0, 2] == pytest.approx(25 / (5e3 / 4e4) ** 0.25, rel=2e-3)


@pytest.mark.parametrize(
    ("first", "last", "share"), [(PINNED, PINNED, 1), (FIXED, FREE, 2), (FIXED, FIXED, 0.5)]
)
def test_euler_loads(first, last, share):
    found = beam(first, last, count=40).buckling_factor(np.ones(40))
    assert found == pytest.approx(math.pi**2 * 1e4 / (share * 6) ** 2, rel=3e-3)
