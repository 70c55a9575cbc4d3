"""Doubts about an input. Each case makes one slip in a sound file, and expects that doubt alone."""

import pytest
import yaml

from engine.bridge import bridge_from_data
from engine.loading import default_loading
from engine.rating import check_sections
from engine.rating.plausibility import doubts
from tests.engine.bridges import CASES, FIXTURES, case, fixture, rated

LOADING = default_loading()
SOUND = [
    *FIXTURES.glob("*.yaml"),
    *CASES.glob("mill-lane*.yaml"),
    *(CASES / f"{name}.yaml" for name in ("sections", "imported/portal-frame")),
    *(CASES / f"typical/{name}.yaml" for name in ("leaf-pier", "arch-imported")),
]
MILL, PIER, DETAILS, BEAM, SLAB = "mill-lane", "pier", "slab-with-details", "spalled-beam", "skew-slab"
POST, PRE, FRAME = "post-tensioned-deck", "pre-tensioned-deck", "imported/portal-frame"
COLUMN, WALL, CAP = "faults/equivalent-moment-in-sway", "typical/leaf-pier", "faults/pile-cap"
CORBEL, PUNCHED = "faults/anchorage-outside", "faults/study-surfacing"
MAIN = "sections.strip.bars.0"
REST = {"from_m": 3, "to_m": 4}
CORRODED = {"type": "local_corrosion", "bars": "main", **REST}
TWO_OF_FOUR = {"bars": "upper", "section_loss_pct": 30, "affected_pct": 2}
HELD_END = {"at_m": 0, "kind": "end", "anchorage_force_kn": 9000}
OUTSIDE = {
    "source": "Report",
    "dated": "2024-05-01",
    "method": "Strut and tie",
    "attachment": {"name": "a.pdf", "sha256": "0" * 64},
    "levels": [{"level": "normal_traffic", "capacity_factor": 92}],
}


def slipped(name, changes):
    """Each key is a path with dots. A * stands for the first entry of a mapping."""
    data = case(name) if "/" in name else fixture(name)
    for path, value in changes.items():
        holder, (*route, last) = data, (int(each) if each.isdigit() else each for each in path.split("."))
        for key in route:
            holder = next(iter(holder.values())) if key == "*" else holder[key]
        holder[last] = value
    return data


def found(data):
    return doubts(bridge_from_data(data), LOADING)


def rules(data):
    return {each.key.partition(":")[0].removeprefix("doubt-"): each.may_overstate for each in found(data)}


@pytest.mark.parametrize("path", SOUND, ids=lambda path: path.stem)
def test_a_sound_file_raises_no_doubt(path):
    assert found(yaml.safe_load(path.read_text())) == ()


@pytest.mark.parametrize(
    ("rule", "name", "changes"),
    [
        ("fraction", MILL, {"deterioration": [CORRODED | {"section_loss_pct": 0.25}]}),
        ("fraction", MILL, {"deterioration": [CORRODED | {"section_loss_pct": 25, "affected_pct": 1}]}),
        ("fraction", CORBEL, {"elements.0.tie.section_loss_pct": 0.3}),
        ("metres", MILL, {"deterioration": [CORRODED | {"pit": {"depth_mm": 0.012, "width_mm": 0.02}}]}),
        ("metres", WALL, {"elements.0.loads.reactions.0.x_mm": -0.175}),
        ("metres", MILL, {"checks": [{"name": "c", "section": "strip", "support_distance_mm": 1.5}]}),
        ("centimetres", WALL, {"elements.0.bars.0.spacing_mm": 30}),
        ("centimetres", BEAM, {"sections.beam.links.spacing_mm": 30}),
        ("centimetres", MILL, {f"{MAIN}.diameter_mm": 16, f"{MAIN}.spacing_mm": 20}),
        ("centimetres", MILL, {"deterioration": [{"type": "delamination", "face": "top", "depth_mm": 4, **REST}]}),
        ("strain", PRE, {"prestress.differential_shrinkage_microstrain": 1e-4}),
        ("radians", SLAB, {"deck.skew_deg": 0.52}),
        ("diameter", BEAM, {"sections.beam.links.diameter_mm": 50}),
        ("fit", "faults/forty-bars-in-a-web", {}),
        ("fit", BEAM, {"sections.beam.links.legs": 12}),
        ("fit", COLUMN, {"elements.0.bars.0.count": 30}),
        ("fit", CORBEL, {"elements.0.tie.count": 120}),
        ("cover", MILL, {f"{MAIN}.depth_mm": 480}),
        ("wrong-face", FRAME, {f"{MAIN}.name": "bottom"}),
        ("plain-strength", BEAM, {"materials.mild-steel.fy_mpa": 460}),
        ("tendon-area", PRE, {"sections.*.tendons.0.area_mm2": 6000}),
        ("losses", PRE, {"sections.*.tendons.0.prestress_mpa": 1400}),
        ("share-of-one", BEAM, {"deterioration": [CORRODED | TWO_OF_FOUR]}),
        ("lane-share", MILL, {"deck.lane_share": 0.2}),
        ("lane-share", MILL, {"deck.special_share": 0.1}),
        ("unit-weight", MILL, {"deck.permanent_loads.0.unit_weight_kn_m3": 15}),
        ("thin-surfacing", MILL, {"deck.permanent_loads.1.load_kn_m": 0.1}),
        ("spread", SLAB, {"deck.surfacing_mm": 1000}),
        ("spread", PUNCHED, {"elements.0.surfacing_mm": 1500}),
        ("bearing", MILL, {"deck.end_supports.bearing_edge_mm": 1500}),
        ("anchorage-force", MILL, {"deck.end_supports.anchorage_force_kn": 9000}),
        ("anchorage-force", FRAME, {"deck.members.0.supports.0": HELD_END}),
        ("overrun", BEAM, {"deck.detailing.0.from_m": -2}),
        ("carried-span", "typical/anchor-span", {}),
        ("carried-span", "typical/anchor-span", {"elements": [], "deck.permanent_loads.3.type": "superimposed"}),
        ("carried-span", "typical/anchor-span", {"deck.permanent_loads": [{"type": "self_weight"}]}),
        ("bare-deck", SLAB, {"deck.carriageways": [{"from_m": 2, "to_m": 5}]}),
        ("tonnes", MILL, {"traffic.own_vehicles": [{"name": "V", "axles_kn": [12, 16], "spacings_m": [2]}]}),
        ("effective-height", COLUMN, {"elements.0.buckling_x.effective_height_m": 2.3}),
        ("short-wall", "faults/wall-that-is-a-column", {}),
        ("reaction-share", WALL, {"elements.0.loads.reactions": [{"support": 1}]}),
        ("upward", CAP, {"elements.0.loads.effects.1.n_kn": -500}),
        ("meganewtons", CAP, {"elements.0.loads.effects.1.n_kn": 0.5}),
        ("apart", "faults/any-rows-are-alternatives", {"elements.0.loads.effects.2.level": "normal_traffic"}),
        ("tie-cover", CORBEL, {"elements.0.tie.cover_mm": 200}),
        ("panel", PUNCHED, {"elements.0.panel_x_mm": 90}),
        ("percentage", MILL, {"elements": [{"type": "external", "name": "J", "subject": "other", "result": OUTSIDE}]}),
        ("own-weight", FRAME, {"sections.strip.shape.width_mm": 1800}),
        ("own-weight", FRAME, {"deck.load_cases.0.factored": True}),
        ("statics", FRAME, {"deck.signs.shear": "sagging_falls"}),
    ],
)  # fmt: skip
def test_a_slip_that_may_raise_the_rating(rule, name, changes):
    assert rules(slipped(name, changes)) == {rule: True}


@pytest.mark.parametrize(
    ("rule", "name", "changes"),
    [
        ("metres-low", MILL, {"deterioration": [CORRODED | {"remaining": {"x_mm": 0.028, "y_mm": 0.03}}]}),
        ("no-bottom-steel", MILL, {f"{MAIN}.depth_mm": 60}),
        ("lane-share-low", MILL, {"deck.lane_share": 1}),
        ("long-span", MILL, {"deck.spans_m": [26], "deck.regions.0.to_m": 26}),
        ("tendon-area-low", PRE, {"sections.*.tendons.0.area_mm2": 139}),
    ],
)
def test_a_slip_that_condemns_is_not_marked(rule, name, changes):
    assert rules(slipped(name, changes)) == {rule: False}


def test_a_whole_slab_with_one_lane():
    """7.3 m holds two lanes of 3 m. With 3.8 m of footway, one is right."""
    whole = {
        "sections.strip.shape.width_mm": 7300,
        "deck.lane_share": 1,
        "deck.permanent_loads.1.load_kn_m": 16.8,
    }
    (notice,) = found(slipped(MILL, whole))
    assert (notice.key, notice.may_overstate) == ("doubt-lane-share:deck.lane_share", True)
    assert "about 2." in notice.text
    assert found(slipped(MILL, whole | {"deck.lane_share": 2})) == ()
    assert found(slipped(MILL, whole | {"deck.footway_width_m": 3.8})) == ()
    (notice,) = found(slipped(MILL, whole | {"deck.lane_share": 2, "deck.other_lanes_share": 0}))
    assert notice.key == "doubt-lane-share:deck.other_lanes_share"


@pytest.mark.parametrize(("load", "expected"), [(14, {}), (60, {"carried-span": True})])
def test_a_diaphragm_on_an_overhang_is_no_carried_span(load, expected):
    """3 m of the strip weighs 35 kN."""
    data = slipped(MILL, {"deck.cantilevers_m": {"left": 0.4}, "deck.regions.0.to_m": 8.4})
    data["deck"]["permanent_loads"].append({"type": "concrete", "load_kn": load, "at_m": 0.15})
    assert rules(data) == expected


@pytest.mark.parametrize(("held", "expected"), [(7, {}), (1, {"short-wall": True})])
def test_a_metre_of_a_cantilever_abutment_is_no_column(held, expected):
    """It is 400 mm thick. Along its length l_e / h is 2.3 H, and across it 5.75 H; or 1.75 H with fixed ends."""
    changes = {"elements.0.length_m": 1, "elements.0.height_m": 6, "elements.0.buckling_x": {"case": held}}
    assert rules(slipped("faults/wall-that-is-a-column", changes)) == expected


def test_imported_traffic_in_meganewtons():
    data = case(FRAME)
    traffic = {each["name"] for each in data["deck"]["load_cases"] if each["kind"] == "traffic"}
    for row in (each for each in data["deck"]["effects"] if each["case"] in traffic):
        row |= {key: value / 1e3 for key, value in row.items() if key.endswith(("_kn", "_knm"))}
    assert rules(data) == {"meganewtons": True}


def test_a_doubt_names_the_place_the_value_and_what_was_meant():
    (notice,) = found(slipped(MILL, {"deterioration": [CORRODED | {"section_loss_pct": 0.25}]}))
    assert all(
        each in notice.text for each in ("Deterioration › no. 1 › Section loss", "0.25", "Was 25 meant?")
    )


@pytest.mark.parametrize("name", ["faults/forty-bars-in-a-web", "faults/wall-that-is-a-column"])
def test_doubts_come_first_in_a_rating(name):
    assert rated(case(name)).warnings[0] == found(case(name))[0]


def test_doubts_come_first_in_a_check():
    data = case("faults/forty-bars-in-a-web")
    assert check_sections(bridge_from_data(data)).warnings[0] == found(data)[0]


def test_a_slender_arch_is_listed_and_a_stocky_frame_is_not():
    """The rib is 57 depths long, and carries about 30% of its Euler load. The frame's deck carries 0.1%."""
    for name, expected in (("typical/arch-imported", [True]), (FRAME, [])):
        assert [e.may_overstate for e in rated(case(name)).not_assessed if e.key == "slender"] == expected
