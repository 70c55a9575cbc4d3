"""Influence lines and envelopes against closed forms and a stiffness analysis written for the test."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.mechanics.beam import Beam, Influence
from engine.mechanics.envelope import envelope
from tests.engine.reference import ordinates

quick = settings(max_examples=25, derandomize=True, deadline=None)
span_lists = st.lists(st.floats(2, 40), min_size=1, max_size=4)


def beam_of(spans, left=0.0, right=0.0):
    supports = left + np.concatenate([[0], np.cumsum(spans)])
    return Beam(supports, supports[-1] + right)


def stiffness_reactions(nodes, rigidities, supports, loaded):
    matrix = np.zeros((2 * len(nodes), 2 * len(nodes)))
    for i, (a, rigidity) in enumerate(zip(np.diff(nodes), rigidities, strict=True)):
        element = [
            [12, 6 * a, -12, 6 * a],
            [6 * a, 4 * a * a, -6 * a, 2 * a * a],
            [-12, -6 * a, 12, -6 * a],
            [6 * a, 2 * a * a, -6 * a, 4 * a * a],
        ]
        matrix[2 * i : 2 * i + 4, 2 * i : 2 * i + 4] += rigidity / a**3 * np.array(element)
    held = [2 * nodes.index(x) for x in supports]
    free = [i for i in range(len(matrix)) if i not in held]
    force = -np.eye(len(matrix))[2 * nodes.index(loaded)]
    return matrix[np.ix_(held, free)] @ np.linalg.solve(matrix[np.ix_(free, free)], force[free]) - force[held]


@pytest.mark.parametrize("loaded", [0, 1, 5, 11, 17, 26, 31])
def test_stepped_stiffness_and_cantilevers_agree_with_the_stiffness_method(loaded):
    nodes, supports = [0, 1, 2, 5, 9, 11, 12, 15, 17, 22, 26, 28, 31], [2, 12, 22, 28]
    rigidities = [3 if 9 <= x < 15 else 0.5 if x >= 26 else 1 for x in nodes[:-1]]
    reactions = stiffness_reactions(nodes, rigidities, supports, loaded)
    sections = np.array([0.5, 4.2, 11.99, 12.01, 24, 29])
    arms = np.maximum(sections[:, None] - supports, 0)
    expected = [
        arms @ reactions - np.maximum(sections - loaded, 0),
        (arms > 0) @ reactions - (sections > loaded),
    ]

    beam = Beam(supports, 31, [(0, 1), (9, 3), (15, 1), (26, 0.5)])

    assert Influence(beam, sections).ordinates(np.full(6, float(loaded))) == pytest.approx(
        np.array(expected), abs=1e-9
    )


@quick
@given(span_lists, st.floats(0.01, 0.99))
def test_lines_agree_with_the_three_moment_equation(spans, along):
    beam = beam_of(spans)
    x, at = along * beam.length + 1e-3, np.linspace(-1, beam.length + 1, 53) + 1e-4
    found = Influence(beam, np.array([x])).ordinates(at[:, None])[..., 0]
    assert found == pytest.approx(np.array(ordinates(spans, x, at)), abs=1e-7)


@quick
@given(span_lists, st.floats(0.2, 5), st.floats(0, 0.999))
def test_reactions_balance_the_load(spans, overhang, along):
    beam = beam_of(spans, overhang, overhang)
    beyond = Influence(beam, np.array([beam.length - 1e-9]))
    assert beyond.ordinates(np.array([along * beam.length])) == pytest.approx(np.zeros((2, 1)), abs=1e-8)


def test_a_uniform_load_on_two_spans_gives_the_textbook_effects():
    # wL²/8 at the pier, 3wL/8 and 5wL/8 in shear, and 9wL²/128 at 3L/8.
    influence = Influence(beam_of([10, 10]), np.array([1e-9, 3.75, 10 - 1e-9, 10 + 1e-9]))
    moment, shear = influence.areas(np.array([0.0]), np.array([20.0]))[:, 0]
    assert moment == pytest.approx([0, 900 / 128, -12.5, -12.5], abs=1e-6)
    assert shear == pytest.approx([3.75, 0, -6.25, 6.25], abs=1e-6)


def test_a_peak_comes_with_the_effect_that_acts_with_it():
    peak = envelope(beam_of([10]), [100], [], at=2.5).shear_max
    assert (peak.shear, peak.moment) == pytest.approx((75, 187.5), abs=1e-3)


def test_no_step_misses_a_peak():
    assert envelope(beam_of([10]), [100], [], at=0.73).shear_max.shear == pytest.approx(92.7, abs=1e-3)


def test_a_section_on_a_support_has_shear_on_both_sides():
    found = envelope(beam_of([10, 14]), [100], [], at=10)
    assert (found.shear_max.shear, found.shear_min.shear) == pytest.approx((100, -100), abs=1e-3)


def test_closed_form_peaks():
    # Two equal axles: P (L − a/2)² / 2L. One axle on two spans: PL / 6√3 at the pier.
    assert envelope(beam_of([10]), [100, 100], [2]).moment_max.moment == pytest.approx(405, abs=1e-3)
    assert envelope(beam_of([12, 12]), [100], []).moment_min.moment == pytest.approx(-1200 / 6 / 3**0.5)
    assert envelope(beam_of([10], 3, 0), [100, 50], [1]).moment_min.moment == pytest.approx(-400, abs=1e-3)


@quick
@given(span_lists, st.lists(st.tuples(st.floats(10, 200), st.floats(0.5, 9)), min_size=1, max_size=5))
def test_the_envelope_is_never_below_a_stepped_search_and_is_the_same_mirrored(spans, axles):
    loads, spacings = [load for load, _ in axles], [gap for _, gap in axles[1:]]
    found, mirrored = (envelope(beam_of(each), loads, spacings) for each in (spans, spans[::-1]))
    at = np.linspace(-40, sum(spans), 700)[:, None] + np.cumsum([0, *spacings])
    for x in np.linspace(1e-3, sum(spans) - 2e-3, 23):
        moment, shear = np.array(ordinates(spans, x, at)) @ loads
        assert (
            found.moment_min.moment - 1e-3 <= moment.min() <= moment.max() <= found.moment_max.moment + 1e-3
        )
        assert found.shear_min.shear - 1e-3 <= shear.min() <= shear.max() <= found.shear_max.shear + 1e-3
    assert mirrored.moment_max.moment == pytest.approx(found.moment_max.moment, abs=1e-3)
    assert mirrored.shear_max.shear == pytest.approx(-found.shear_min.shear, abs=1e-3)
