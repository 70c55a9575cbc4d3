"""The short cuts of the line beam's search, against axles moved in steps of 10 mm."""

import numpy as np
import pytest

from engine.analysis.line_beam.vehicles import against_statics
from engine.bridge.traffic import Traffic
from engine.loading import default_loading
from engine.loading.traffic import LineTraffic
from engine.mechanics.beam import Beam, Influence
from engine.mechanics.limits import NEVER, Condition, failure

STEP = 0.01
#: Each with whether it is symmetrical.
BEAMS = {
    "short": (Beam([0, 4.3], 4.3), True),
    "long": (Beam([0, 31], 31), True),
    "one cantilever": (Beam([0, 9], 12), False),
    "two cantilevers": (Beam([3, 14], 17), True),
    "three spans": (Beam([0, 7, 16, 23], 23), True),
    "stiffer at one end": (Beam([0, 7, 16, 23], 23, [(0, 2), (5, 1)]), False),
}


def stepped(beam, x, train, impact):
    """By kind, sign and effect."""
    at = np.arange(-15, beam.length + STEP, STEP)[:, None] + train.layout.offsets
    each = Influence(beam, np.array([x])).ordinates(at[..., None])[..., 0] * train.loads
    signed, gap = np.array([each, -each]), round(train.layout.pitch / STEP)
    plain = signed.sum(axis=-1)
    convoy = np.zeros((2, 2, gap + len(at)))
    for i in range(len(at)):
        convoy[..., gap + i] = np.maximum(convoy[..., gap + i - 1], convoy[..., i] + plain[..., i])
    return np.array([(plain + (impact - 1) * signed.max(axis=-1)).max(axis=-1), convoy[..., -1]])


@pytest.mark.parametrize("name", BEAMS)
def test_peaks_agree_with_small_steps(name):
    (beam, symmetrical), random = BEAMS[name], np.random.default_rng(455)
    assert beam.symmetrical == symmetrical
    traffic = LineTraffic(beam, default_loading(), Traffic(flow="high", surface="poor"), 1)
    x = beam.length * np.array([0.083, 0.371, 0.629, 0.861])
    wanted = random.random((len(traffic.trains), len(x))) < 0.03
    # What was found for some trains must not stand in for the others.
    traffic.peaks(x, ~wanted)
    peaks = traffic.peaks(x, wanted) / traffic.scale
    assert wanted.sum() > 3
    for train, section in np.argwhere(wanted):
        expected = stepped(beam, x[section], traffic.trains[train], traffic.impact)
        assert peaks[train, ..., section] == pytest.approx(expected, abs=0.008 * expected.max())


@pytest.mark.parametrize("name", BEAMS)
def test_no_loads_meet_two_conditions_that_statics_rules_out(name):
    beam, random = BEAMS[name][0], np.random.default_rng(455)
    x, shape = beam.length * random.uniform(0.001, 0.999, 40), (30, 40)
    first = Condition(np.zeros(shape), random.choice([-1.0, 1.0], shape), random.uniform(-20, 200, shape))
    second = Condition(
        random.choice([-1.0, 1.0], shape),
        first.shear * random.choice([0, 0.5], shape),
        random.uniform(-300, 300, shape),
    )
    ruled_out = against_statics(beam, x, first, second)
    assert ruled_out.any() == (name != "two cantilevers")
    ordinates = Influence(beam, x).ordinates(random.uniform(0, beam.length, (3, 200, 1, 1)) + 0 * x)
    moment, shear = (ordinates * random.exponential(50, (3, 200, 1, 1))).sum(axis=1)
    multiples = failure(first, second, first.effect(moment, shear), second.effect(moment, shear))
    assert (multiples[:, ruled_out] == NEVER).all()
    assert (multiples[:, ~ruled_out] < NEVER).any()
