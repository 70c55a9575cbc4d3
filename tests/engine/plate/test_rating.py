"""Whole ratings of plates, and the files that are refused."""

import copy

import pytest
import yaml

from engine.bridge import bridge_data, bridge_from_data
from engine.errors import InputError
from engine.rating import rate, validate
from tests.engine.bridges import FIXTURES, case, fixture
from tests.engine.plate.slabs import deck_of, section, slab
from tests.engine.rating.test_plausibility import rules


def rated(data, detail=False):
    return rate(bridge_from_data(data), detail=detail)


def factors(data):
    return [each.capacity_factor for each in rated(data).levels.values()]


def worst(result, effect):
    return min(e.capacity_factor for e in result.levels["normal_traffic"].members if e.effect == effect)


@pytest.mark.slow
def test_a_square_slab_by_its_spans_is_close_to_its_grillage():
    data = yaml.safe_load((FIXTURES / "skew-slab.yaml").read_text())
    data["deck"]["skew_deg"] = 0
    grillage = rated(data, True)
    data["deck"]["analysis"] = "plate"
    plate = rated(data, True)
    for effect in ("moment", "shear"):
        assert worst(plate, effect) == pytest.approx(worst(grillage, effect), rel=0.08)
    assert len(plate.levels["normal_traffic"].figures) == 3
    bridge = bridge_from_data(data)
    assert bridge_from_data(bridge_data(bridge)) == bridge


def test_a_narrow_slab_carries_about_what_statics_gives_a_beam():
    # One 3 t lorry's share of the moment is much the same all across a deck that is barely wider than its lane.
    main, span, width = section(500, (20, 200), (20, 200)), 12, 3
    data = slab(
        span, width, main=main, across=section(500), carriageways=[{"from_m": 0, "to_m": 3}], poisson=0
    )
    found = rated(data).levels["3t"]
    # 12.5 kN/m² × 1.15 and 1 kN/m² × 1.75, with γf3 = 1.1 and the 2% allowance.
    assert found.effect == "moment"
    assert found.permanent_effect == pytest.approx(1.02 * 1.1 * (12.5 * 1.15 + 1.75) * span**2 / 8, rel=0.01)


@pytest.mark.slow
def test_either_hand_of_skew_and_any_origin_rate_alike():
    bars = {
        skew: [{"section": "main", "angle_deg": -skew}, {"section": "across", "angle_deg": 90 - skew}]
        for skew in (35, -35)
    }
    weak = section(bottom=(12, 200), top=(12, 200))
    one, other = (
        factors(slab(7, 5, skew, across=weak, zones=[{"reinforcement": bars[skew]}])) for skew in bars
    )
    assert one == pytest.approx(other, rel=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("skew", [0, 30, 65])
def test_halving_the_mesh_changes_little(skew):
    data = slab(5 if skew < 60 else 9, 4, skew, main=section(600, (32, 100), (32, 100)))
    coarse, fine = (factors({**data, "deck": data["deck"] | {"mesh_mm": size}}) for size in (240, 120))
    assert min(fine) > 0.2
    assert coarse == pytest.approx(fine, rel=0.05)


@pytest.mark.slow
def test_corrosion_lowers_only_the_zone_that_it_names():
    data = slab(main=section(600, (12, 150), (12, 150)))
    beyond = {"outline_m": [[0, 0], [0.5, 0], [0.5, 5], [0, 5]], **data["deck"]["zones"][0]}
    data["deck"]["zones"].append(beyond)
    record = {"type": "local_corrosion", "bars": "bottom", "from_m": 2.5, "to_m": 3.5, "section_loss_pct": 50}
    sound, damaged = factors(data), factors(data | {"deterioration": [record | {"members": [1]}]})
    assert damaged[0] < 0.6 * sound[0]
    with pytest.raises(InputError, match="no zone that it names has those bars in that length"):
        factors(data | {"deterioration": [record | {"members": [2]}]})


def test_columns_are_doubted_until_their_punching_is_checked():
    data = slab(8, 4, point_supports=[{"at_m": [4, 2], "size_mm": 500}])
    assert "plate-bearing-punching" in [each.key for each in rated(data).doubts]


@pytest.mark.parametrize(("edges", "doubted"), [({}, True), ({"least_y_mm": -400}, False)])
def test_punching_is_in_doubt_until_an_edge_is_given(edges, doubted):
    data = slab(8, 4, point_supports=[{"at_m": [4, 0.4], "size_mm": 500}])
    areas = [{"name": "column", "diameter_mm": 500, "loads": {"reactions": [{"support": 3}]}}]
    other = fixture("slab-with-details")
    punching = next(each for each in other["elements"] if each["type"] == "column_punching")
    data["elements"] = [punching | {"areas": areas, "edges": edges, "openings": [], "section": "main"}]
    data["materials"] |= other["materials"]
    assert any(each.key.startswith("punching-on-a-plate") for each in rated(data).doubts) == doubted


@pytest.mark.parametrize(("share", "doubted"), [(1, False), (0.2, True)])
def test_a_wall_carries_the_length_of_its_support(share, doubted):
    wall = case("typical/leaf-pier")
    loads = {"reactions": [{"support": 1, "share": share, "centre_m": 2.5}]}
    data = slab(6, 5) | {"elements": [wall["elements"][0] | {"length_m": 5, "loads": loads}]}
    data["materials"] |= wall["materials"]
    assert ("reaction-share" in rules(data)) == doubted


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (slab(outline_m=[[0, 0], [6, 5], [6, 0], [0, 5]]), "outline_m.*crosses or touches itself"),
        (slab(sides=(3,)), "no stable support"),
        (slab(sides=()), "line_supports.*nothing holds the slab up"),
        (slab(mesh_mm=1200), "mesh_mm.*too coarse"),
        (
            slab(
                joints=[{"from_m": [0, 2], "to_m": [6, 2]}],
                permanent_loads=[
                    {"type": "self_weight"},
                    {"type": "superimposed", "load_kn_m": 9, "across_m": 2},
                ],
            ),
            "move it to the side that bears it",
        ),
        (slab(mesh_mm=20), "mesh_mm.*over 5,000 nodes"),
        (
            slab(150, 40, line_supports=[{"from_m": [x, 0], "to_m": [x, 40]} for x in range(0, 151, 6)]),
            "5,000 nodes",
        ),
        (slab(point_supports=[{"at_m": [9, 2], "size_mm": 300}]), r"point_supports.*lie on the slab"),
        (slab(across=section(300)), "all be of one depth"),
        (slab(zones=[{"reinforcement": [{"section": "nothing", "angle_deg": 0}]}]), "nothing"),
        (
            slab(
                zones=[
                    {
                        "outline_m": [[0, 0], [3, 0], [3, 5], [0, 5]],
                        "reinforcement": [{"section": "main", "angle_deg": 0}],
                    }
                ]
            ),
            "no zone covers the slab",
        ),
    ],
)
def test_refusals(data, words):
    with pytest.raises(InputError, match=words):
        validate(bridge_from_data(copy.deepcopy(data)))


def shear_factor(data):
    return worst(rated(data, True), "shear")


@pytest.mark.slow
def test_shear_beside_a_clamped_edge_depends_on_the_top_bars():
    light, heavy = (16, 150), (32, 150)
    same, more_below, more_above = (
        shear_factor(slab(8, 4, main=section(450, *bars), across=section(450), support={"clamped": True}))
        for bars in ((light, light), (heavy, light), (heavy, heavy))
    )
    assert more_below < 1.1 * same and more_above > 1.2 * same


@pytest.mark.slow
def test_an_obtuse_corner_that_bears_enhances_the_shear_though_the_slab_lifts_beside_it():
    free, held = (factors(slab(6, 5, 20, support={"held_down": each}))[0] for each in (False, True))
    assert free == pytest.approx(held, rel=0.05)


@pytest.mark.slow
def test_a_wall_that_the_slab_would_leave_still_takes_traffic_and_is_doubted():
    data = slab(14, 4, main=section(600))
    data["deck"]["line_supports"].append({"from_m": [3, 0], "to_m": [3, 4]})
    result = rated(data, True)
    assert "uplift" in [each.key for each in result.doubts]
    # An axle of 100 kN that stands on the wall goes into it.
    assert result.reactions[0].traffic_kn["normal_traffic"][1] > 100


def test_a_load_over_a_pier_is_counted_once():
    data = slab(12, 4)
    data["deck"]["line_supports"].append({"from_m": [6, 0], "to_m": [6, 4]})
    data["deck"]["permanent_loads"][1:] = [{"type": "superimposed", "load_kn": 200, "at_m": 6, "across_m": 2}]
    assert [sum(size for _, size in each.parts) for each in deck_of(data).model.parts[2:]] == [200]


@pytest.mark.slow
def test_an_edge_cantilever_with_only_top_bars_does_not_condemn_the_slab():
    data = yaml.safe_load((FIXTURES / "skew-slab.yaml").read_text())
    data["sections"]["edge"] = section(250, None, (20, 100), 40) | {"concrete": next(iter(data["materials"]))}
    data["sections"]["edge"]["bars"][0]["steel"] = next(iter(data["sections"].values()))["bars"][0]["steel"]
    footways = [each | {"protected": True} for each in data["deck"]["footways"]]
    data["deck"] |= {"skew_deg": 0, "footways": footways}
    data["deck"]["edge_cantilevers"] = {"near_m": 0.8, "far_m": 0.8, "section": "edge"}
    grillage = factors(data)[0]
    data["deck"]["analysis"] = "plate"
    assert factors(data)[0] == pytest.approx(grillage, rel=0.15)


@pytest.mark.slow
def test_a_joint_along_the_deck_does_not_make_a_pier_an_end():
    def with_joint(y, bottom):
        data = slab(12, 5, 20, main=section(450, bottom, (16, 150)), across=section(450))
        data["deck"]["line_supports"].append({"from_m": [6, 0], "to_m": [7.82, 5]})
        data["deck"]["joints"] = [{"from_m": [-9, y], "to_m": [30, y], "carries_shear": True}]
        return shear_factor(data)

    assert with_joint(2.5, (32, 150)) == pytest.approx(with_joint(2.8, (32, 150)), rel=0.08)
