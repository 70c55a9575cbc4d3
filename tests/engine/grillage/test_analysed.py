"""The permanent effects at a place on a grillage, against statics."""

import pytest

from engine.errors import InputError
from tests.engine.decks import beams, model, slab

LOADS = [
    {"type": "self_weight", "unit_weight_kn_m3": 24},
    {"type": "superimposed", "name": "Sign", "load_kn": 50, "at_m": 4, "across_m": 0.8},
]


def test_the_whole_width_carries_the_free_moment():
    found = model(
        beams(permanent_loads=LOADS, cover={"fill_mm": 300, "fill_unit_weight_kn_m3": 20})
    ).analysed(3, None, None)
    weight = 24 * 4 * (1.6 * 0.22 + 0.4 * 0.68)
    for name, expected in (
        ("self_weight", (weight * 3 * 7 / 2, weight * 2, weight * 10)),
        ("Sign", (90, 30, 50)),
        ("fill", (38.4 * 3 * 7 / 2, 38.4 * 2, 384)),
    ):
        each = found.loads[name]
        assert (each.moment_knm, each.shear_kn, each.reaction_kn) == pytest.approx(expected)


def test_members_are_found_by_name_or_place_and_add_up_to_the_whole():
    built = model(slab(permanent_loads=LOADS, skew_deg=20))
    assert built.analysed(8, 2, None) == built.analysed(8, None, "strip 2")
    assert (built.analysed(8, 2, None).member, built.analysed(8, 2, None).across_m) == ("Strip 2", 1.8)
    each = [built.analysed(3, None, f"Strip {n}").loads["Sign"] for n in range(1, 6)]
    whole = built.analysed(3, None, None).loads["Sign"]
    for key in ("moment_knm", "shear_kn", "torque_knm"):
        assert sum(getattr(e, key) for e in each) == pytest.approx(getattr(whole, key), abs=1e-4)
    assert each[0].moment_knm > each[4].moment_knm


def test_at_a_hinge_there_is_shear_and_no_moment():
    found = model(beams((12, 18, 12), hinges_m=[15.5, 26.5])).analysed(15.5, None, None).loads["self_weight"]
    assert (found.moment_knm, found.shear_kn) == pytest.approx((0, found.reaction_kn / 42 * 5.5), abs=1e-3)


@pytest.mark.parametrize(
    ("place", "words"),
    [
        ((11, None, None), "from 0 to 10"),
        ((1, 7, None), "from 0 to 6.4"),
        ((1, None, "Beam 5"), "Beam 1 to Beam 4"),
    ],
)
def test_a_place_that_is_not_on_the_deck_is_refused(place, words):
    with pytest.raises(InputError, match=words):
        model(beams()).analysed(*place)
