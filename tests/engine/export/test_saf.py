"""Each workbook is read back and solved by a separate solver, which must find the rating's effects."""

import math

import numpy as np
import pytest
import shapely

from assessment.ratings.workbooks import saf_workbook
from engine.bridge import bridge_from_data
from engine.errors import InputError
from engine.loading import default_loading
from engine.mechanics.grillage.effects import reaction
from engine.rating import rate
from engine.rating.assessment import build_deck
from tests.engine.bridges import case, fixture
from tests.engine.export.solver import Bars, Plate, Saf
from tests.engine.plate.slabs import slab

slow = pytest.mark.slow


def exported(data, *, detail=False, deck=None):
    bridge = bridge_from_data({key: each for key, each in data.items() if key != "elements"})
    result = rate(bridge, detail=detail)
    saf = Saf(saf_workbook(bridge, default_loading(), result, deck))
    return saf, result, build_deck(bridge, default_loading()) if not result.decks else None


def checked(saf, level, member, along):
    """The sizes of the permanent and the traffic's effect in the check that governs."""
    solved = (Bars(saf, saf.factors(kind)) for kind in ("Permanent", "Variable"))
    found = np.array([each.effects(member, along)[level.effect != "moment"] for each in solved])
    return found * np.sign(found[1])


def own_effects(level):
    return [level.permanent_effect, level.traffic_effect]


def total(analysed, name):
    return sum(getattr(each, name) for each in analysed.loads.values())


@pytest.mark.parametrize("name", ["mill-lane", "three-span-tee", "half-joints", "footbridge", "pier"])
def test_a_line_beam_gives_the_effects_of_the_check_that_governs(name):
    saf, result, deck = exported(fixture(name))
    level, spans = result.levels[result.deciding_level], deck.member_order()
    assert checked(saf, level, spans, level.position_m) == pytest.approx(own_effects(level), rel=2e-3)
    alone = Bars(saf, saf.unfactored())
    for x in np.array([0.13, 0.47, 0.81]) * deck.member.length:
        own = deck.analysed(x, None, None)
        assert alone.effects(spans, x) == pytest.approx(
            [total(own, "moment_knm"), total(own, "shear_kn")], abs=0.02
        )


def test_the_reactions_of_a_line_beam():
    saf, result, _ = exported(fixture("mill-lane"), detail=True)
    found = Bars(saf, saf.factors("Permanent")).reactions
    assert [*found.values()] == pytest.approx([each.permanent_kn[1] for each in result.reactions], abs=0.01)


@pytest.mark.parametrize("name", ["portal", "box-culvert", "arch"])
@slow
def test_a_frame_gives_the_effects_of_the_check_that_governs(name):
    saf, result, deck = exported(fixture(name))
    shown = deck.findings(next(e for e in deck.cases if e.key == result.deciding_level))[0].loads
    station = shown.analysis.stations[shown.index]
    placed, loads = deck.geometry.members[station.member], shown.loads().extreme(shown.weights[0])
    for kind, actions in (("Permanent", loads.at(0)), ("Variable", loads.at(1) - loads.at(0))):
        moment = Bars(saf, saf.factors(kind)).effects([placed.name], station.x)[0]
        assert placed.outward * moment == pytest.approx(actions[2], rel=5e-3, abs=0.05)


def changed(name, **keys):
    data = fixture(name)
    data["deck"] |= keys
    return data


@pytest.mark.parametrize(
    "data",
    [
        changed("beam-and-slab"),
        changed("beam-and-slab", skew_deg=25),
        changed("beam-and-slab", torsionless=True),
        changed("continuous-deck", redistribute=False),
        changed("continuous-deck", redistribute=False, hinges_m=[16]),
        changed("skew-slab"),
    ],
)
@slow
def test_a_grillage_gives_each_member_its_moment_and_each_bearing_its_reaction(data):
    saf, result, deck = exported(data)
    alone, given, grid = Bars(saf, saf.unfactored()), deck.given, deck.mesh.grid
    for number in range(1, given.members + 1 if deck.mesh.split == 1 else 0):
        name, x = given.member_name(number), 0.43 * given.spans_m[0]
        own = deck.analysed(x, None, name)
        assert alone.effects([name], x)[0] == pytest.approx(total(own, "moment_knm"), rel=0.01)
    placement = deck.placement(
        deck.findings(next(e for e in deck.cases if e.key == result.deciding_level))[0]
    )
    held = [index for index, each in enumerate(grid.bearings) if each.on is None]
    surfaces = [deck.analysis.surfaces([reaction(grid, [each])]) for each in held]
    permanent = [deck.analysis.weights.each_load(each).sum() for each in surfaces]
    traffic = [placement.applied.effects(each)[0, 0] / 1.002 for each in surfaces]
    for solved, own in ((alone, permanent), (Bars(saf, saf.factors("Variable")), traffic)):
        assert [*solved.reactions.values()] == pytest.approx(own, abs=0.005 * max(own))


@slow
def test_a_grillage_gives_the_effects_of_the_check_that_governs():
    saf, result, _ = exported(fixture("crosshead-and-abutment"))
    level = result.levels[result.deciding_level]
    found = checked(saf, level, [level.member], level.position_m) * [1, 1.002]
    assert found == pytest.approx(own_effects(level), rel=3e-3)


@slow
def test_a_plate_gives_its_moments_and_reactions():
    saf, result, deck = exported(fixture("plastic-slab"))
    slope, (left, near, right, far) = deck.layout.slope, deck.layout.outline.bounds
    x, y = (left + right) / 2, (near + far) / 2
    alone, own = Plate(saf, saf.unfactored(), slope), deck.analysed(x - slope * y, y, None)
    assert alone.moments(x, y) == pytest.approx(
        [total(own, "mx_knm_m"), total(own, "my_knm_m")], rel=0.02, abs=0.3
    )
    assert alone.reactions.sum() == pytest.approx(total(own, "reaction_kn"), rel=1e-4)
    elastic = build_deck(bridge_from_data(changed("plastic-slab", plastic=False)), default_loading())
    placement = elastic.placement(
        elastic.findings(next(e for e in deck.cases if e.key == result.deciding_level))[0]
    )
    first = np.flatnonzero(elastic.model.plate.owners == 0).tolist()
    expected = placement.applied.effects(elastic.analysis.surfaces([elastic.analysis.reaction(first)]))[0, 0]
    traffic = Plate(saf, saf.factors("Variable"), slope)
    on_it = shapely.dwithin(deck.layout.bearings[0].shape, shapely.points(traffic.supports), 0.01)
    assert traffic.reactions[on_it].sum() == pytest.approx(expected, rel=0.01)


@slow
def test_a_joint_in_a_plate_is_a_released_edge_between_two_panels():
    saf = exported(slab(joints=[{"from_m": [0, 2], "to_m": [6, 2], "carries_shear": True}]))[0]
    rings = {
        name: [tuple(saf.nodes[each][:2]) for each in row["Nodes"].split("; ")]
        for name, row in saf.named("StructuralSurfaceMember").items()
    }
    assert sorted(shapely.Polygon(each).area for each in rings.values()) == pytest.approx([12, 18])
    (release,) = saf.rows["RelConnectsSurfaceEdge"]
    edge = (2 * rings[release["2D Member"]])[int(release["Edge"]) :][:2]
    assert (sorted(edge), release["fix"], release["uz"]) == ([(0, 2), (6, 2)], "Free", "Rigid")


def test_the_sheets_have_what_the_format_requires():
    """From the documentation of SAF 2.1.0."""
    data = fixture("mill-lane") | {"name": "=1+1"}
    data["deck"]["permanent_loads"].append({"type": "superimposed", "name": "=A1", "load_kn_m": 1})
    saf = exported(data)[0]
    model = dict(saf.cells["Model"])
    assert (model["SAF Version"], model["System of units"]) == ("2.1.0", "Metric")
    assert (model["Global coordinate system"], model["LCS of cross-section"]) == ("Z vertical", "ZYX")
    assert model["Name"].endswith("=1+1") and "=A1" in [each["Description"] for each in saf.cases.values()]
    assert {"Segments", "LCS Rotation [deg]", "System line", "Behaviour in analysis"} < {
        *saf.rows["StructuralCurveMember"][0]
    }
    assert {"Distribution", "Location", "Origin", "Extent", "Eccentricity ez [mm]"} < {
        *saf.rows["StructuralCurveAction"][0]
    }
    assert {each["Load group"] for each in saf.cases.values()} == {*saf.named("StructuralLoadGroup")}
    assert "prestress" in dict(saf.cells["Notes"])["Left out"]


@slow
def test_each_deck_of_several_has_its_own_model():
    bridge = bridge_from_data(fixture("whole-bridge"))
    result = rate(bridge, detail=False)
    for number, deck in enumerate(result.decks, 1):
        notes = dict(Saf(saf_workbook(bridge, default_loading(), result, number)).cells["Notes"])
        level = deck.result.levels[deck.result.deciding_level]
        assert notes["Deck"] == deck.title
        assert math.isclose(notes[f"Traffic effect, {level.unit}"], level.traffic_effect, rel_tol=2e-3)
    with pytest.raises(InputError, match="there is no deck 9"):
        saf_workbook(bridge, default_loading(), result, 9)


def test_imported_effects_have_no_model():
    with pytest.raises(InputError, match="no model to export"):
        exported(case("typical/arch-imported"))
