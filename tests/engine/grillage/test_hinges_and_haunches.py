"""Hinges and haunches on a grillage, against statics, the flexibility method and the line beam."""

import itertools

import numpy as np
import pytest

from engine.bridge import bridge_data, bridge_from_data
from engine.bridge.elements.base import DeckReaction
from engine.errors import InputError
from engine.loading.cases import level_case
from engine.mechanics.grillage.effects import moment, reaction, shear, torque
from engine.studies.inputs import WholeDeck
from engine.studies.whole_deck import grillage
from tests.engine.decks import (
    FEW_VEHICLES,
    beams,
    centred_loading,
    governing,
    model,
    narrow,
    rated,
    row,
    slab,
    strip,
    tee,
    under,
)

SPANS, HINGES = (12, 18, 12), [15.5, 26.5]
SURFACING = {"type": "surfacing", "name": "surfacing", "load_kn_m2": 2.3}


def haunched(data, curve="straight"):
    """The regions of the suspended span in analyses.md."""
    edges = 0, 8.5, 12, 15.5, 26.5, 30, 33.5, 42
    places = [(x, "pier" if x in (12, 30) else "main") for x in edges]
    data["deck"]["regions"] = [
        {"from_m": a, "to_m": b, "section": first}
        | ({"to_section": last, "curve": curve} if first != last else {})
        for (a, first), (b, last) in itertools.pairwise(places)
    ]
    return data


def haunched_slab(width=4, **deck):
    data = slab(SPANS, width, 4, **deck)
    data["sections"] |= {"main": strip(650, 32, 32), "pier": strip(1100, 32, 32)}
    data["sections"]["across"] = strip(650, 20, 20, "cross-")
    data["deck"]["permanent_loads"].append(SURFACING)
    return haunched(data)


def deepened(data):
    pier = data["sections"]["pier"] = tee(data["sections"]["main"]["shape"]["flange_width_mm"])
    pier["shape"]["depth_mm"], pier["bars"][1]["depth_mm"] = 1500, 1430
    return haunched(data, "parabolic")


# From analyses.md, for each metre: by statics, and by the flexibility method.
@pytest.mark.parametrize(
    ("hinges", "x", "expected"), [(HINGES, 12, -58.36), (HINGES, 21, 34.79), ([], 12, -67.56)]
)
def test_the_moments_of_a_haunched_slab(hinges, x, expected):
    found = model(haunched_slab(hinges_m=hinges)).analysed(x, None, None).loads
    assert found["surfacing"].moment_knm == pytest.approx(4 * expected, rel=2e-3)
    assert found["surfacing"].reaction_kn == pytest.approx(2.3 * 4 * 42)
    assert found["self_weight"].reaction_kn == pytest.approx(24 * 4 * (0.65 * 42 + 4 * 3.5 * 0.45 / 2))


@pytest.mark.parametrize("make", [beams, slab])
@pytest.mark.parametrize("torsionless", [False, True])
def test_a_skew_suspended_span_obeys_statics(make, torsionless):
    built = model(make(SPANS, hinges_m=HINGES, skew_deg=30, torsionless=torsionless))
    grid, seats = built.mesh.grid, list(built.mesh.seats())
    for along, across in ((18.3, 1.1), (15.2, 4.9), (5, 0.1)):
        left = (26.5 - along) / 11 * (along > 15.5)
        right = (along > 15.5) - left
        first = -left * 3.5 / 12 if along > 15.5 else 1 - along / 12
        expected = [first, 1 - right - first, right * 15.5 / 12, -right * 3.5 / 12, left, right]
        found = [under(built, reaction(grid, each.every), [(along, across, 1)]) for each in seats]
        assert found == pytest.approx(expected, abs=1e-6)
    # The suspended span's own load is balanced about the near edge by its bearings alone.
    carried = [each for seat in seats[4:] for each in seat.every]
    turning = sum(
        grid.lines[grid.bearings[each].line] * under(built, reaction(grid, [each]), [(18.3, 1.1, 1)])
        for each in carried
    )
    assert turning == pytest.approx(1.1, abs=1e-5)


def test_a_suspended_span_on_rigid_cantilevers_is_a_deck_of_its_own():
    data = beams(SPANS, hinges_m=HINGES, skew_deg=25, divisions=18)
    data["sections"]["deep"] = tee(1600)
    data["sections"]["deep"]["shape"] |= {"depth_mm": 10_000}
    data["deck"]["regions"] = [
        {"from_m": a, "to_m": b, "section": name}
        for a, b, name in ((0, 15.5, "deep"), (15.5, 26.5, "main"), (26.5, 42, "deep"))
    ]
    whole, alone = model(data), model(beams([11], skew_deg=25, divisions=11))
    for effect, x in ((moment, 5.3), (shear, 0.4), (torque, 2.4)):
        found = under(whole, effect(whole.mesh.grid, 1, 15.5 + x, 1), [(19.5, 1.5, 100)])
        assert found == pytest.approx(
            under(alone, effect(alone.mesh.grid, 1, x, 1), [(4, 1.5, 100)]), rel=0.01
        )


@pytest.mark.slow
@pytest.mark.parametrize("hinges", [HINGES, [15.5], []])
def test_a_narrow_deck_rates_as_the_line_beam_does(hinges):
    data, line = narrow(SPANS, True)
    deepened(data)["deck"]["hinges_m"] = hinges
    data["deck"]["end_supports"]["held_down"] = True
    line["deck"] |= {key: data["deck"][key] for key in ("regions", "hinges_m")}
    found, expected = (rated(each, centred_loading()) for each in (data, line))
    for effect in ("moment", "shear"):
        least = min(
            e.capacity_factor for e in expected.levels["normal_traffic"].members if e.effect == effect
        )
        assert 0.98 * least <= row(found, "Beam 1", effect).capacity_factor <= 1.006 * least
    whole = [each for each in found.reactions if not each.member]
    for ours, half in zip(whole, expected.reactions, strict=True):
        assert (ours.title, ours.position_m) == (half.title, half.position_m)
        assert ours.permanent_kn == pytest.approx(2 * np.array(half.permanent_kn), rel=3e-3, abs=0.5)
        assert 1 <= ours.traffic_kn["normal_traffic"][1] / half.traffic_kn["normal_traffic"][1] / 2 <= 1.03


@pytest.mark.slow
@pytest.mark.parametrize("hinges", [HINGES, []])
@pytest.mark.parametrize("beam", [True, False])
def test_the_rating_does_not_depend_on_the_mesh(beam, hinges):
    def factor(divisions):
        given = {"hinges_m": hinges, "skew_deg": 20, "divisions": divisions}
        data = deepened(beams(SPANS, 3, **given)) if beam else haunched_slab(**given)
        data["deck"]["end_supports"]["held_down"] = True
        return governing(data, FEW_VEHICLES).capacity_factor

    assert factor(6) == pytest.approx(factor(30), rel=0.03)


def test_what_spans_across_a_haunched_slab_has_its_depth():
    mesh = model(haunched_slab()).mesh
    for x, depth in ((4, 650), (9.9, 830), (12, 1100)):
        node, section = mesh.node_at(x), mesh.members.panels[0].builder(x).given
        assert [each.depth_mm for each in section.bars] == pytest.approx([50, depth - 50])
        if x == 9.9:
            modulus = mesh.members.panels[0].builder(x).concrete.modulus * 1e3
            expected = modulus * mesh.bay_breadth(node) * (depth / 1e3) ** 3 / 12
            assert mesh.grid.cross_beams[node].bending == pytest.approx(expected)


def test_the_shear_in_a_haunch_is_the_webs():
    built = model(haunched_slab(hinges_m=HINGES, torsionless=True))
    line = built.checks.lines[1]
    site = line.site(next(each for each in built.checks.stations(line) if abs(each.along - 13.4) < 1e-6))
    # A line load at the tip gives V = 1 and M = −2.1, where the depth is 920 mm and falls by 450 mm in 3.5 m.
    tip = built.analysis.surfaces([site.effects[1]]).under(np.array([[15.5, 15.5, 0, 4]])).item()
    assert tip == pytest.approx(1 - 2.1 * 0.45 / 3.5 / 0.92, rel=0.01)


def test_a_short_back_span_overturns_unless_it_is_held_down():
    data = beams((5, 22, 5), 2, 1.25, hinges_m=[7, 25])
    data["sections"]["main"]["bars"][0]["count"] = 10
    found = governing(data, FEW_VEHICLES)
    assert found.effect == "overturning"
    assert found.member in ("Support 1", "Support 4")
    # Moments about the pier, of the suspended span, the cantilever and, relieving, the back span.
    weight = 24 * 2 * (1.25 * 0.22 + 0.4 * 0.68)
    assert found.permanent_effect == pytest.approx(1.1 * weight * (1.15 * (9 * 2 + 2) - 12.5) / 5)
    assert found.capacity_factor == 0
    data["deck"]["end_supports"]["held_down"] = True
    assert governing(data, FEW_VEHICLES).effect != "overturning"


def test_a_half_joint_takes_its_reaction_with_a_load_on_it():
    data = beams(SPANS, 2, 1.25, hinges_m=HINGES)
    data["deck"]["permanent_loads"] += [
        {"type": "superimposed", "load_kn": 50, "at_m": x, "across_m": 0.625} for x in HINGES
    ]
    built, weight = model(data), 24 * (1.25 * 0.22 + 0.4 * 0.68) * 5.5
    for hinge in (1, 2):
        permanent = built.on_element(DeckReaction(hinge=hinge, members=(1,)), level_case("18t")).fixed[0][0]
        assert permanent.effects[0] == pytest.approx(1.1 * (1.15 * weight + 1.2 * 50), rel=1e-3)


def test_a_study_builds_the_grillage_of_a_haunched_line_beam_with_its_hinges():
    data = haunched_slab(hinges_m=HINGES)
    deck = {key: data["deck"][key] for key in ("spans_m", "hinges_m", "regions", "end_supports")}
    deck |= {"analysis": "line_beam", "lane_share": 0.4, "cover": {"fill_mm": 200}}
    deck["permanent_loads"] = [{"type": "self_weight"}, {"type": "surfacing", "load_kn_m": 2.3}]
    bars = {"steel": "steel", "diameter_mm": 16, "spacing_mm": 150, "bottom_depth_mm": 570}
    given = WholeDeck(
        width_m=4,
        skew_deg=0,
        carriageway_from_m=0,
        carriageway_to_m=4,
        edge_load_kn_m=0,
        transverse_bars=bars,
    )
    built = model(bridge_data(grillage(given, bridge_from_data(data | {"deck": deck}))[0]))
    found = built.analysed(12, None, None).loads
    assert found["surfacing"].moment_knm == pytest.approx(4 * -58.36, rel=1e-3)
    assert "fill" in found
    assert built.mesh.members.panels[0].builder(12).given.bars[0].depth_mm == pytest.approx(1020)


def test_a_hinge_that_would_part_is_named():
    assert not model(beams(SPANS, 2, 1.25, hinges_m=HINGES)).lifts(level_case("3t"))
    built = model(beams((12, 18, 12), 2, 1.25, hinges_m=[21]))
    assert "hinge 1 (member 1, 2)" in built.lifts(level_case("normal_traffic"))


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        ({"hinges_m": [3, 6]}, "span 1 is a mechanism"),
        ({"hinges_m": HINGES, "diaphragms": [{"at_m": 15.5, "section": "main"}]}, "0.1 m from a hinge"),
        ({"hinges_m": HINGES, "redistribute": True}, "not redistributed"),
        (
            {
                "hinges_m": HINGES,
                "bearings": [{"support": n, "members": [1]} for n in (1, 2, 3)],
                "torsionless": True,
            },
            "needs torsion to stand",
        ),
    ],
)
def test_what_cannot_be_analysed_is_refused(deck, words):
    with pytest.raises(InputError, match=words):
        model(beams(SPANS, **deck))


def test_a_haunch_is_refused_where_the_section_across_cannot_follow_it():
    with pytest.raises(InputError, match="only beams or a solid slab"):
        model(haunched_slab(form="infill"))
    plain = {"members": [1], "regions": [{"from_m": 0, "to_m": 42, "section": "main"}]}
    with pytest.raises(InputError, match="shallower"):
        model(haunched_slab(other_members=[plain]))


@pytest.mark.slow
def test_a_skew_haunched_deck_with_hinges_agrees_with_opensees():
    ops = pytest.importorskip("ospgrillage").ops
    built = model(deepened(beams(SPANS, 3, hinges_m=[15.5], skew_deg=30)))
    grid = built.mesh.grid
    tags = np.arange(1, len(grid.along) * 3 + 1).reshape(-1, 3).tolist()
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.geomTransf("Linear", 1, 0, 0, 1)
    for (node, x), (line, y) in itertools.product(enumerate(grid.along.round(5)), enumerate(grid.lines)):
        ops.node(tags[node][line], x + grid.slope * y, y, 0.0)
        ops.fix(tags[node][line], 1, 1, int(x in (0, 12, 30, 42)), 0, 0, 1)
    bars = [
        (tags[i][j], tags[i + 1][j], *grid.rigidities[j, i]) for j in range(3) for i in range(len(tags) - 1)
    ]
    bars += [(*tags[e.node][j : j + 2], e.bending, e.torsion) for e in grid.cross_beams for j in range(2)]
    for tag, (start, end, bending, torsion) in enumerate(bars, 1):
        if bending:
            ops.element("elasticBeamColumn", tag, start, end, 1.0, 1.0, 1.0, torsion, bending, 1.0, 1)
        else:
            ops.equalDOF(start, end, 3)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(tags[loaded := built.mesh.node_at(18)][0], 0, 0, -100.0, 0, 0, 0)
    for choose, choice in (
        (ops.constraints, "Transformation"),
        (ops.system, "FullGeneral"),
        (ops.algorithm, "Linear"),
    ):
        choose(choice)
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)
    for line, x in itertools.product(range(3), (12, 14.1, 15.6, 24)):
        node = int(grid.along.searchsorted(x + 1e-6)) - 1
        _, _, v, t, m, *_ = ops.eleResponse(line * (len(tags) - 1) + node + 1, "localForce")
        effects = (each(grid, line, grid.along[node], 1) for each in (moment, shear, torque))
        found = [under(built, each, [(grid.along[loaded], grid.lines[0], 100)]) for each in effects]
        assert found[:2] == pytest.approx([m, v], abs=1e-3)
        assert abs(found[2]) == pytest.approx(abs(t), abs=1e-3)


def test_a_reaction_from_a_member_with_no_bearing_is_refused():
    deck = model(beams(bearings=[{"support": 2, "members": [1, 4]}]))
    with pytest.raises(InputError, match="support 2 has no bearing under member 2"):
        deck.on_element(DeckReaction(support=2, members=(2,)), level_case("3t"))
