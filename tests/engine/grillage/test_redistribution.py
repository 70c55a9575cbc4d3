"""Moments redistributed from the internal supports of a beam-and-slab deck."""

import numpy as np
import pytest

from engine.analysis.grillage.hinges import Hinges
from engine.mechanics.grillage import effects
from tests.engine.decks import beams, model, rated


def test_a_kink_over_the_middle_support_gives_the_moments_and_reactions_of_a_beam():
    mesh = model(beams((10, 10), 3)).mesh
    grid = mesh.grid
    hinges = Hinges(grid.kinked(mesh.node_at(10))[None], np.zeros((1, 3, 2)))
    # Each span turns through half of it: M = 3 E I (θ / 2) / L, and the reactions follow by statics.
    expected = 1.5 * grid.rigidities[0, 0, 0] / 10
    wanted = [effects.moment(grid, 1, x, side) for x, side in ((10, -1), (10, 1), (9, 1), (4, 1))]
    wanted += [effects.shear(grid, 1, 9.5, 1), effects.reaction(grid, [1]), effects.reaction(grid, [4])]
    assert hinges.changes(wanted)[0] / expected == pytest.approx([1, 1, 0.9, 0.4, 0.1, 0.1, -0.2])


def weak_in_hogging(**deck):
    data = beams((10, 10), 3, divisions=4, carriageways=[{"from_m": 0.9, "to_m": 3.9}], **deck)
    top, bottom = data["sections"]["main"]["bars"]
    top["count"], bottom["count"] = 2, 6
    data["sections"]["main"].pop("links")
    data["sections"]["main"]["shape"]["web_width_mm"] = 900
    return data


def test_redistribution_relieves_the_hinge_within_its_capacity_and_adds_to_the_spans():
    before, after = (rated(weak_in_hogging(redistribute=each)) for each in (False, True))
    old, new = (each.levels[before.deciding_level] for each in (before, after))
    assert old.check == "Hogging moment"
    assert new.capacity_factor > 1.1 * old.capacity_factor
    steps = {each.symbol: each.value for each in after.calculations["redistribution"].steps}
    assert 0 < steps["theta"] <= steps["theta_P"] * (1 + 1e-9)
    assert after.reactions[0].permanent_kn[1] > before.reactions[0].permanent_kn[1]
    assert after.reactions[4].permanent_kn[1] == before.reactions[4].permanent_kn[1]
    assert max(new.diagram.moment_knm.permanent) > max(old.diagram.moment_knm.permanent)
    for level in after.levels.values():
        factor = next(
            each.value for each in after.calculations[level.working[-1]].steps if each.symbol == "C"
        )
        assert factor == pytest.approx(level.capacity_factor, abs=1.1e-3)


def test_corrosion_in_one_beam_rules_out_redistribution_at_its_support():
    data = weak_in_hogging(redistribute=True)
    pit = {"type": "local_corrosion", "bars": "top", "members": [2], "from_m": 10.2, "to_m": 10.4}
    result = rated(data | {"deterioration": [pit | {"section_loss_pct": 2}]})
    (refusal,) = (each for each in result.warnings if each.key == "no-redistribution:2")
    assert (refusal.clause, "beam 2" in refusal.text) == ("A2.2", True)
    assert not any(step.symbol == "M_r" for each in result.calculations.values() for step in each.steps)
