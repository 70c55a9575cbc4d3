"""Things as drawn rate as the same things in plain figures, which are model-calculated by the steps shown."""

import copy
import random
from importlib import resources

import jsonschema
import pytest
import yaml

from engine.bridge import bridge_data, bridge_from_data, bridge_hash, dump_bridge, json_schema, read_bridge
from engine.bridge.drawn.notes import as_typed
from engine.bridge.files import dump_as_typed
from engine.errors import InputError, dotted
from engine.loading import default_loading
from engine.loading.worked import with_loads_worked
from engine.rating import rate, validate
from reports.as_drawn import as_drawn

G = 9.80665e-3


def fixture(name="as-drawn"):
    return yaml.safe_load(resources.files("fixtures").joinpath("bridges", f"{name}.yaml").read_text())


def slab(bars=None, section=None, **deck):
    data = fixture()
    data["sections"]["strip"] |= (section or {}) | ({"bars": bars} if bars else {})
    data["deck"] = {key: value for key, value in (data["deck"] | deck).items() if value is not None}
    return data


def layer(name="main", **keys):
    return {"name": name, "steel": "mild-steel", **keys}


def factors(data, loading=None):
    result = rate(bridge_from_data(data), loading, detail=False)
    return [each.capacity_factor for each in result.cases.values()]


def problems(data):
    with pytest.raises(InputError) as caught:
        validate(bridge_from_data(data))
    return {dotted(each.path): each.message for each in caught.value.problems}


def share(data):
    return with_loads_worked(bridge_from_data(data), default_loading()).deck.lane_share


def plain_slab():
    hook = {"angle_deg": 180, "internal_radius_mm": 44.45, "extension_mm": 88.9}
    data = slab(
        [layer(diameter_mm=22.225, spacing_mm=127, depth_mm=293.7, cover_mm=25.4)],
        {"shape": {"type": "rectangle", "width_mm": 1000, "depth_mm": 330.2}},
        **dict.fromkeys(("clear_spans_m", "bearing_width_mm", "carriageway_width_m")),
        spans_m=[4.572],
        lane_share=1 / 2.5,
        regions=[{"from_m": 0, "to_m": 4.572, "section": "strip"}],
        end_supports={"bearing_edge_mm": 152.4},
        detailing=[{"bars": "main", "from_m": -0.1143, "to_m": 4.6863, "start_bend": hook, "end_bend": hook}],
        permanent_loads=[
            {"type": "self_weight"},
            {"type": "fill", "load_kn_m": 2200 * G * 0.4572},
            {"type": "surfacing", "load_kn_m": 2300 * G * 0.1016},
        ],
    )
    data["materials"]["concrete"] |= {"fcu_mpa": 15, "basis": "characteristic"}
    data["materials"]["mild-steel"] |= {"fy_mpa": 230, "basis": "characteristic"}
    return data


def test_the_slab_as_drawn_rates_as_its_plain_figures_and_states_what_it_assumed():
    assert factors(fixture()) == pytest.approx(factors(plain_slab()), rel=1e-9)
    result = rate(bridge_from_data(fixture()))
    assert {"by-age:concrete", "by-age:mild-steel"} <= {each.key for each in result.warnings}
    assert "strip-share" in {each.key for each in result.assumptions}
    assert not result.doubts


def test_a_file_of_plain_figures_gains_no_notes():
    assert "as_drawn" not in bridge_data(bridge_from_data(plain_slab()))


def test_both_ways_of_writing_a_bridge_read_back_the_same():
    bridge = bridge_from_data(fixture())
    assert """call_up: 7/8" at 5" c/c""" in dump_as_typed(bridge)
    assert bridge_data(bridge)["sections"]["strip"]["shape"]["depth_mm"] == 330.2
    assert {bridge_hash(read_bridge(dump(bridge))) for dump in (dump_bridge, dump_as_typed)} == {
        bridge_hash(bridge)
    }


def test_the_published_schema_accepts_it():
    jsonschema.validate(fixture(), json_schema())


def test_a_key_may_name_an_imperial_unit():
    data = slab(
        section={"shape": {"type": "rectangle", "width_mm": 1000, "depth_in": 13}},
        clear_spans_m=None,
        clear_spans_ft=[14],
    )
    assert factors(data) == factors(fixture())
    data["sections"]["strip"]["shape"]["depth_in"] = 1
    assert "“1 in” is 25.4 mm" in problems(data)["sections.strip.shape.depth_in"]


def _numbers(value, path=()):
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _numbers(each, (*path, key))
    elif isinstance(value, int | float):
        yield path


@pytest.mark.parametrize("seed", range(25))
def test_a_figure_that_is_changed_later_is_never_undone_by_its_note(seed):
    draw, data = random.Random(seed), bridge_data(bridge_from_data(fixture()))
    for path in draw.sample([e for e in _numbers(data) if str(e[-1]).endswith("_mm")], 2):
        holder = data
        for key in path[:-1]:
            holder = holder[key]
        holder[path[-1]] = round(holder[path[-1]] * 1.01, 3)
    again = bridge_data(bridge_from_data(as_typed(data)))
    assert again | {"as_drawn": None} == data | {"as_drawn": None}
    assert again["as_drawn"]["deck/carriageway_width_m"] == "18 ft" or "carriageway_width_m" in path


@pytest.mark.parametrize(
    "notes",
    [
        {"": "1"},
        {"deck": "x"},
        {"sections/strip/bars/9/face": "top"},
        {"deck/0/²": ""},
        {"format/a/1": "3 in"},
        {"sections/strip/shape/depth_mm": "20 in"},
    ],
)
def test_a_false_note_is_neither_printed_nor_used(notes):
    bridge = bridge_from_data(plain_slab() | {"as_drawn": notes})
    assert as_drawn(bridge, default_loading()) == ([], [])
    assert bridge_from_data(as_typed(bridge_data(bridge))) == bridge_from_data(plain_slab())


def test_cover_and_layers_allow_for_links_and_for_each_other():
    bars = [
        layer("second", call_up="2T20", face="bottom", layer=2, gap_mm=25),
        layer("main", call_up="3T32", face="bottom", cover_mm=40),
        layer("beside", call_up="2T16", face="bottom", cover_mm=40),
        layer("top", call_up="2T12", face="top", cover_mm=30, cross_bars_mm=16),
    ]
    shape = {"type": "rectangle", "width_mm": 400, "depth_mm": 900}
    links = layer("links", call_up="R10 @ 200", legs=2)
    bridge = bridge_from_data(slab(bars, {"member": "beam", "shape": shape, "links": links}))
    section = bridge.sections["strip"]
    assert [each.depth_mm for each in section.bars] == [
        900 - 50 - 32 - 25 - 10,
        900 - 50 - 16,
        900 - 50 - 8,
        62,
    ]
    assert (section.bars[1].count, section.bars[1].cover_mm, section.links.spacing_mm) == (3, 50, 200)
    assert read_bridge(dump_as_typed(bridge)) == bridge


def test_clear_spans_reach_the_middle_of_a_pier_and_each_bearing_at_a_joint():
    data = slab(clear_spans_m=[6, 8, 5], bearing_width_mm=300, pier_width_mm=700, joints_at_supports=[3])
    bridge = bridge_from_data(data)
    deck = bridge.deck
    assert deck.spans_m == (6.5, 8.5, 5.3)
    assert (deck.end_supports.bearing_edge_mm, deck.internal_supports.bearing_edge_mm) == (150, 350)
    ends = [x for each in deck.detailing for x in (each.from_m, each.to_m)]
    assert ends == pytest.approx([-0.1167, 15.1167, 14.8833, 20.4167])
    assert read_bridge(dump_as_typed(bridge)) == bridge
    validate(bridge)


def test_a_box_from_its_clear_opening():
    data = fixture("box-culvert")
    deck = data["deck"]
    wall, roof, base = (
        data["sections"][deck[e]["section"]]["shape"]["depth_mm"] / 1e3 for e in ("walls", "roof", "base")
    )
    plain = bridge_from_data(data).deck
    deck["clear_spans_m"] = [each - wall for each in deck.pop("spans_m")]
    deck["clear_height_m"] = deck.pop("height_m") - (roof + base) / 2
    assert bridge_from_data(data).deck == plain


MAIN = "sections.strip.bars[0]"
FAULTS = [
    (slab([layer(call_up="24T20-01", cover_mm=25)]), f"{MAIN}.call_up", "has no spacing"),
    (slab([layer(call_up="6T25", cover_mm=25)], {"member": "beam"}), "deck.beam_spacing_m", "missing"),
    (slab(bearing_width_mm="9 in"), "deck.detailing[0].past_face_mm", "runs only 228.6 mm"),
    (slab(bearing_width_mm=None), "deck.bearing_width_mm", "missing"),
    (slab(clear_spans_m=[4, 4]), "deck.pier_width_mm", "missing"),
    (slab(spans_m=[4]), "deck.clear_spans_m", "gives spans_m already"),
    (slab(clear_spans_m=[0.4]), "deck.clear_spans_m[0]", "out of range"),
    (slab(clear_spans_m=["14 tons"]), "deck.clear_spans_m[0]", "ton"),
    (slab(end_supports={"bearing_edge_mm": 0}), "deck.end_supports.bearing_edge_mm", "give effective spans"),
    (slab(clear_spans_m=None, spans_m=[4]), "deck.bearing_width_mm", "goes with clear_spans_m"),
    (slab(cantilevers_m={"left": "3 ft"}), "deck.detailing[0].past_face_mm", "cantilever"),
    (slab(lane_share=0.4), "deck", "leave one of them out"),
    (slab(carriageway_width_m="6 ft"), "deck.carriageway_width_m", "wheels need 2.1 m"),
    (
        slab(section={"shape": {"type": "rectangle", "width_mm": 6000, "depth_mm": 330}}),
        "deck.carriageway_width_m",
        "no wider than a lane",
    ),
    (slab([layer(call_up="T25 @ 150", cover_mm="13 in")]), f"{MAIN}.cover_mm", "out of range"),
    (slab([layer(call_up="T25 @ 150", cover_mm="7/8")]), f"{MAIN}.cover_mm", "has no unit"),
    (slab([layer(call_up="T250 @ 300", depth_mm=200)]), f"{MAIN}.call_up", "out of range"),
    (slab([layer(call_up="T25 @ 150", count=4, cover_mm=25)]), f"{MAIN}.call_up", "gives count already"),
    (slab([layer(call_up="T25 @ 150", face="top", depth_mm=50)]), f"{MAIN}.face", "gives depth_mm already"),
    (
        slab([layer(call_up="6T25 @ 150", cover_mm=25)], {"member": "beam"}),
        f"{MAIN}.call_up",
        "both a number",
    ),
    (slab([layer(area_mm2=900, cover_mm=25)]), f"{MAIN}.diameter_mm", "missing"),
    (
        slab([layer(call_up="T25 @ 150", cover_mm=25), layer("b", call_up="T12 @ 300", depth_mm=50)]),
        f"{MAIN}.face",
        "missing",
    ),
    (slab([layer(call_up="T25 @ 150", face="top", layer=2, gap_mm=25)]), f"{MAIN}.layer", "in layer 1"),
    (
        slab(permanent_loads=[{"type": "self_weight"}, {"type": "superimposed", "depth_mm": 900}]),
        "deck.permanent_loads[1]",
        "made_of",
    ),
]


@pytest.mark.parametrize(("data", "place", "message"), FAULTS, ids=[f"{e[1]} {e[2]}" for e in FAULTS])
def test_one_fault_gives_one_message_where_it_was_typed(data, place, message):
    found = problems(data)
    assert list(found) == [place]
    assert message in found[place]


def test_mild_steel_cannot_be_called_up_in_a_high_yield_material():
    data = slab([layer(call_up="R25 @ 150", cover_mm=25)])
    data["materials"]["mild-steel"] |= {"fy_mpa": 460, "basis": "characteristic"}
    assert "R is mild steel" in problems(data)[f"{MAIN}.call_up"]


@pytest.mark.parametrize(
    ("year", "refused"),
    [
        (1939, ["concrete.fcu_mpa"]),
        (1961, ["concrete.fcu_mpa", "mild-steel.fy_mpa"]),
        (None, ["concrete.fcu_mpa", "mild-steel.fy_mpa"]),
    ],
)
def test_only_old_material_has_a_strength_for_its_age(year, refused):
    assert list(problems(fixture() | {"year_built": year})) == [f"materials.{each}" for each in refused]


def test_a_load_by_its_size_takes_the_density_of_the_loading_set_that_rates_it():
    loading = default_loading()
    densities = loading.other_densities_kg_m3
    heavy = densities.model_copy(update={"fill": densities.fill.model_copy(update={"value": 2600})})
    plain = plain_slab()
    plain["deck"]["permanent_loads"][1]["load_kn_m"] = 2600 * G * 0.4572
    assert factors(fixture(), loading.model_copy(update={"other_densities_kg_m3": heavy})) == pytest.approx(
        factors(plain)
    )


@pytest.mark.parametrize(
    "name", ["skew-slab", "portal", pytest.param("beam-and-slab", marks=pytest.mark.slow)]
)
def test_layers_and_parapets_weigh_on_every_kind_of_deck(name):
    sized, plain = fixture(name), fixture(name)
    strip = sized["deck"]["analysis"] == "frame"
    at = {} if strip else {"across_m": 0.6}
    sized["deck"]["permanent_loads"] += [
        {"type": "fill", "depth_mm": "6 in", "made_of": "macadam"},
        {"type": "superimposed", "width_mm": 450, "depth_mm": 1100, "unit_weight_kn_m3": 22, **at},
    ]
    plain["deck"]["permanent_loads"] += [
        {"type": "fill", "load_kn_m" if strip else "load_kn_m2": 2400 * G * 0.1524},
        {"type": "superimposed", "load_kn_m": 22 * 0.45 * 1.1, **at},
    ]
    assert factors(sized) == pytest.approx(factors(plain))


def test_a_strip_carries_its_part_of_the_narrowest_lane():
    assert share(slab(carriageway_width_m=7.3)) == 1 / 2.5
    assert share(slab(carriageway_width_m=2.2)) == 0.455
    assert share(slab(section={"shape": {"type": "rectangle", "width_mm": "1 ft", "depth_mm": 330}})) == 0.122


def test_under_deep_cover_a_strip_carries_the_wheel_at_the_kerb():
    # Half an axle covers 0.3 m, and spreads 0.35 m inwards only.
    assert share(slab(cover={"fill_mm": 700})) == pytest.approx(0.5 / 0.65, abs=1e-3)


@pytest.mark.parametrize(
    ("spacing", "expected"),
    [(600, 0.5), (1500, 0.5 + 0.5 * 0.8 / 1.5), (2400, 0.5 + 0.5 * (1.7 + 0.6) / 2.4)],
)
def test_an_inner_beam_carries_what_statics_gives_it(spacing, expected):
    shape = {
        "type": "tee",
        "flange_width_mm": spacing,
        "flange_depth_mm": 180,
        "web_width_mm": 300,
        "depth_mm": 800,
    }
    data = slab(
        [layer(call_up="4T25", cover_mm=40)],
        {"member": "beam", "shape": shape},
        carriageway_width_m=7.3,
        beam_spacing_m=spacing / 1e3,
    )
    assert expected <= share(data) <= expected + 1e-3


def test_each_deck_of_a_bridge_has_its_own_figures_worked_out():
    data = fixture()
    data["other_decks"] = [
        {"name": "Side", "deck": copy.deepcopy(data["deck"]) | {"carriageway_width_m": 2.2}}
    ]
    assert factors(data) == factors(slab(carriageway_width_m=2.2))
    lines = {each.place: each.figure for each in as_drawn(bridge_from_data(data), default_loading())[1]}
    assert (lines["Lane share"], lines["Side › Lane share"]) == ("0.4", "0.455")


def test_a_region_and_a_tendon_with_no_ends_fill_the_deck():
    data = fixture("post-tensioned-deck")
    expected = bridge_from_data(data)
    for row in (*data["deck"]["regions"], *data["prestress"]["runs"]):
        row.pop("from_m" if row["from_m"] == 0 else "", None)
        row.pop("to_m" if row["to_m"] == expected.deck.length() else "", None)
    assert bridge_from_data(data) == expected


def doubts(data):
    return [each.key.partition(":")[0] for each in rate(bridge_from_data(data), detail=False).doubts]


def test_a_beam_narrower_than_its_spacing_takes_the_traffic_and_the_layers_of_the_whole_spacing():
    section = {"member": "beam", "shape": {"type": "rectangle", "width_mm": 350, "depth_mm": 760}}
    data = slab([layer(call_up="4T32", cover_mm=40)], section, beam_spacing_m=1.5)
    deck = with_loads_worked(bridge_from_data(data), default_loading()).deck
    assert (deck.lane_share, deck.permanent_loads[2].load_kn_m) == pytest.approx(
        (0.767, 2300 * G * 0.1016 * 1.5)
    )
    assert "doubt-slab-between" in doubts(data)


def test_a_simple_span_bears_on_no_more_of_a_wide_abutment_than_its_own_depth():
    data = slab(bearing_width_mm="3 ft")
    deck = bridge_from_data(data).deck
    assert (deck.spans_m[0], deck.end_supports.bearing_edge_mm) == pytest.approx((4.2672 + 0.3302, 165.1))
    assert factors(data) == pytest.approx(factors(fixture()), rel=0.03)


@pytest.mark.parametrize(
    ("keys", "doubt"),
    [
        ({"cover": {"fill_mm": 18}}, "inches"),
        ({"cover": {"surfacing_mm": 4}}, "inches"),
        ({"clear_spans_m": [1.2]}, "short-strip"),
    ],
)
def test_bare_inches_and_a_very_short_strip_are_doubted(keys, doubt):
    assert f"doubt-{doubt}" in doubts(slab(**keys))


def test_cover_on_a_beam_with_no_spacing_is_doubted():
    keys = {
        "cover": {"fill_mm": 300},
        "lane_share": 0.6,
        "carriageway_width_m": None,
        "permanent_loads": [{"type": "self_weight"}],
    }
    bars, beam = [layer(call_up="6T25", cover_mm=40)], {"member": "beam"}
    assert "doubt-covered-beam" in doubts(slab(bars, beam, **keys))
    assert "doubt-covered-beam" not in doubts(slab(bars, beam, **keys, beam_spacing_m=1))
