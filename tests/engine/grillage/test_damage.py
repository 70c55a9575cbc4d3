"""Deterioration on a grillage."""

import pytest

from tests.engine.decks import beams, model, rated, row, slab


def test_corrosion_on_one_beam_lowers_that_beam_alone_and_has_a_sensitivity():
    sound = beams(members=3, divisions=4)
    pit = {"type": "local_corrosion", "bars": "bottom", "from_m": 4.9, "to_m": 5.0, "section_loss_pct": 45}
    before, after = rated(sound), rated(sound | {"deterioration": [pit | {"members": [3]}]})
    assert row(after, "Beam 1", "moment").capacity_factor == pytest.approx(
        row(before, "Beam 1", "moment").capacity_factor, abs=0.003
    )
    assert row(after, "Beam 3", "moment").resistance == pytest.approx(
        0.55 * row(before, "Beam 3", "moment").resistance, rel=0.05
    )
    level, (study,) = after.levels["normal_traffic"], after.sensitivity
    assert (level.member, after.defects[0].working in level.working) == ("Beam 3", True)
    factors = dict(zip(study.losses_pct, study.capacity_factors["normal_traffic"], strict=True))
    assert factors[45] == pytest.approx(level.capacity_factor, abs=0.002)
    assert factors[0] == pytest.approx(before.levels["normal_traffic"].capacity_factor, abs=0.003)
    assert list(factors.values()) == sorted(factors.values(), reverse=True)
    assert factors[100] == 0


def test_damage_that_names_no_member_lies_across_the_whole_width():
    data = slab(members=4, divisions=4)
    lost = {"type": "delamination", "face": "top", "from_m": 3, "to_m": 5, "depth_mm": 40}
    sound, damaged = (model(each).mesh for each in (data, data | {"deterioration": [lost]}))
    pairs = [
        *zip(
            sound.members.longitudinal + sound.members.panels,
            damaged.members.longitudinal + damaged.members.panels,
            strict=True,
        )
    ]
    assert all(
        after.moment_resistance(4, "sagging") < 0.95 * before.moment_resistance(4, "sagging")
        for before, after in pairs
    )
