"""Second opinions on ratings: they find the section that governs, and alter nothing."""

import pytest

from engine.bridge import bridge_from_data
from engine.cs455.moment import moment_by_strains
from engine.errors import InputError
from engine.loading import default_loading
from engine.opinions import codes
from engine.opinions.case import Code
from engine.opinions.governing import NOT_FOUND_AGAIN, second_opinions
from engine.rating import rate
from tests.engine import decks
from tests.engine.bridges import case, fixture, links, steps


def opinions(data, detail=False):
    bridge = bridge_from_data(data)
    result = rate(bridge, detail=detail)
    return result, second_opinions(bridge, default_loading(), result)


class Itself(Code):
    """CS 455 in a companion's place must give back the rating's own resistance."""

    def moment(self, work, case):
        return moment_by_strains(work, case.section, case.axial_force)

    def shear(self, work, case):
        raise InputError("not asked")

    punching = shear


def corroded(data, **keys):
    record = {"type": "local_corrosion", "bars": "bottom", "from_m": 2.0, "to_m": 2.3, "section_loss_pct": 55}
    return data | {"deterioration": [record | keys]}


def draped():
    """A parabolic cable whose losses are calculated."""
    data = case("sections") | {"year_built": 1975, "checks": []}
    section = data["sections"]["post-tensioned"] | {"links": links(12, 200)}
    section["tendons"] = [section["tendons"][0] | {"count": 1, "duct_mm": 60, "prestress_mpa": None}]
    profile = [{"at_m": x, "depth_mm": at, "level": x == 8} for x, at in ((-0.3, 450), (8, 680), (16.3, 450))]
    stressing = {"jacking_mpa": 1300, "relaxation_pct": 2.5, "jacked_from": "start", "draw_in_mm": 6}
    run = {"tendons": "cable", "from_m": -0.3, "to_m": 16.3, "profile": profile}
    run["stressing"] = stressing | {"friction": {"surface": "steel_on_steel"}}
    deck = {
        "analysis": "line_beam",
        "spans_m": [16],
        "lane_share": 0.3,
        "permanent_loads": [{"type": "self_weight"}],
    }
    deck["regions"] = [{"from_m": 0, "to_m": 16, "section": "s"}]
    return data | {
        "sections": {"s": section},
        "deck": deck,
        "prestress": {"transfer_strength_mpa": 40, "runs": [run]},
    }


def by_strains(data):
    return data | {"deck": data["deck"] | {"moment_method": "strain_compatibility", "condition_factor": 0.9}}


@pytest.mark.parametrize(
    "data",
    [
        fixture("mill-lane-corroded"),
        fixture("spalled-beam"),
        fixture("three-span-tee"),
        case("imported/portal-frame"),
        draped(),
        corroded(decks.beams(), members=[2]),
        corroded(decks.slab(skew_deg=30), members=[2, 3]),
        corroded(decks.beams(), bars="cross-bottom", section_loss_pct=90),
    ],
    ids=[
        "corroded",
        "spalled",
        "continuous",
        "imported",
        "post-tensioned",
        "beams",
        "skew slab",
        "transverse",
    ],
)
def test_the_section_compared_is_the_one_that_was_rated(data, monkeypatch):
    monkeypatch.setitem(codes.CODES, "ec2", Itself)
    _, found = opinions(by_strains(data))
    assert not [each.reason for each in found.comparisons if NOT_FOUND_AGAIN in each.reason]
    for each in found.comparisons:
        if each.unit.startswith("kNm"):
            assert each.opinions[0].resistance == pytest.approx(each.resistance, rel=2e-3), each.check
        elif each.opinions:
            assert any(one.resistance for one in each.opinions)


def test_a_second_opinion_never_alters_the_rating():
    data = fixture("mill-lane-corroded")
    bridge = bridge_from_data(data)
    result = rate(bridge)
    before = result.model_dump_json()
    found = second_opinions(bridge, default_loading(), result)
    assert result.model_dump_json() == before == rate(bridge).model_dump_json()
    section = next(iter(data["sections"]))
    asked = {
        "in_report": True,
        "mild_steel": "extend",
        "crack_widths": [{"name": "w", "section": section, "moment_knm": 900}],
    }
    other = rate(bridge_from_data(data | {"second_opinions": asked, "eurocode": {"gamma_c": 2}}))
    assert other.model_dump(exclude={"input_hash"}) == result.model_dump(exclude={"input_hash"})
    first, level = found.comparisons[0], result.levels[result.deciding_level]
    eurocode, model_code, _ = first.opinions
    assert eurocode.resistance is None and "230 MPa" in eurocode.reason
    factor = (model_code.resistance - level.permanent_effect) / level.traffic_effect
    assert factor - 1e-3 < model_code.indicative_factor <= factor


def test_a_result_from_another_file_is_refused():
    result = rate(bridge_from_data(fixture("mill-lane")))
    with pytest.raises(InputError, match="not made from this bridge file"):
        second_opinions(bridge_from_data(fixture("mill-lane-corroded")), default_loading(), result)


def twisting(data):
    closed = {
        "link_width_mm": 330,
        "link_height_mm": 830,
        "corner_bar_mm": 32,
        "enclosed_bars": ["top", "bottom"],
    }
    data["sections"]["main"] |= {"torsion": {"closed_links": closed}}
    data["sections"]["main"]["links"] |= {"diameter_mm": 8, "spacing_mm": 250}
    return data


def test_torsion_gets_the_eurocodes_opinion():
    data = twisting(decks.beams(spans=(6,), spacing=2.4, members=3))
    first = opinions(data)[1].comparisons[0]
    assert first.check.startswith("Torque")
    assert [each.resistance is None for each in first.opinions] == [False, True, True]
    # A_k = (400 − 138.5) × (900 − 138.5).
    tube = next(each for each in first.opinions[0].working.steps if each.symbol == "A_k")
    assert tube.value == pytest.approx(261.54 * 761.54, rel=1e-3)


def test_punching_elements_are_compared_on_their_own_slab():
    data = fixture("slab-with-details")
    data["second_opinions"] = {"punching": [{"element": "Deck under wheels", "compression_mpa": 1}]}
    found = {
        each.place: each
        for each in opinions(data)[1].comparisons
        if "unching" in each.check and "Normal" in each.loading
    }
    assert len(found) == 2
    steps = {
        e.symbol: e.value for e in found["Deck at the edge bearing, at bearing 1"].opinions[0].working.steps
    }
    # The top bars govern: d = (500 + 484) / 2 = 492; k = 1.6376; v_min = 0.035 × 2.0956 × √32 = 0.4149.
    assert (steps["d"], steps["v_c"], steps["beta"]) == pytest.approx((492, 0.4149, 1.5), rel=1e-3)
    assert any(each.symbol == "sigma_cp" for each in found["Deck under wheels"].opinions[0].working.steps)
    assert all(one.resistance > 0 for each in found.values() for one in each.opinions)


def test_the_moment_grows_with_the_shear():
    """The Model Code's truss fails here when the chord does: V / 2 + M / z reaches the force of the bars."""
    result, found = opinions(fixture("spalled-beam"), detail=True)
    opinion, loads = found.comparisons[0].opinions[1], steps(result, result.deciding_level)
    own = {each.symbol: each.value for each in opinion.working.steps}
    moment = loads["M_G"].value + opinion.indicative_factor * loads["M_Q"].value
    assert own["M"] / 1e6 == pytest.approx(moment, rel=2e-3)
    assert opinion.resistance * 1e3 == pytest.approx(2 * own["F_v"] / own["c_theta"], rel=0.01)
