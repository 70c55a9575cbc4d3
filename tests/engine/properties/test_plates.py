"""Random slabs as plates, against what must hold of any."""

import copy
import random

import pytest

from engine.analysis.plate.collapse import collapse
from engine.bridge import bridge_from_data
from engine.loading import default_loading
from engine.rating import rate
from tests.engine.plate.slabs import section, slab


def random_slab(seed, hand=1):
    draw = random.Random(seed)
    skew, depth = hand * draw.choice([0, 15, 30, 45]), draw.choice([450, 550])
    main, across = (section(depth, (size, 150), (draw.choice([12, 16]), 150)) for size in (25, 16))
    angle, support = -skew * draw.choice([0, 1]), {"held_down": draw.random() < 0.5}
    bars = [{"section": "main", "angle_deg": angle}, {"section": "across", "angle_deg": angle + 90}]
    span, width = round(draw.uniform(5, 8), 1), round(draw.uniform(4, 5.5), 1)
    return slab(span, width, skew, main=main, across=across, support=support, zones=[{"reinforcement": bars}])


def factor(data):
    return rate(bridge_from_data(data), detail=False).levels["normal_traffic"].capacity_factor


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_mirror_changes_nothing_and_load_or_corrosion_never_helps(seed):
    data = random_slab(seed)
    own, heavier = factor(data), copy.deepcopy(data)
    heavier["deck"]["permanent_loads"][1]["load_kn_m2"] = 4
    loss = {"type": "local_corrosion", "bars": "bottom", "from_m": 1, "to_m": 4, "section_loss_pct": 30}
    assert factor(random_slab(seed, -1)) == pytest.approx(own, rel=0.02)
    assert factor(heavier) < own
    assert factor(data | {"deterioration": [loss]}) <= 1.01 * own


@pytest.mark.parametrize("seed", range(2))
def test_the_bounds_on_collapse_are_close_and_mirror_alike(seed):
    one, other = (
        collapse(bridge_from_data(random_slab(seed, e)), "unit", default_loading()) for e in (1, -1)
    )
    assert max(one.lower_bound, other.lower_bound) <= min(one.upper_bound, other.upper_bound) * (1 + 1e-6)
    assert one.upper_bound < 1.1 * one.lower_bound
