"""Reading bridge files as people save and mistype them."""

import json

import jsonschema
import pytest
import yaml

from engine.bridge import bridge_data, bridge_from_data, bridge_hash, dump_bridge, json_schema, read_bridge
from engine.errors import InputError
from tests.engine.bridges import CASES, FIXTURES, case

TEXT = (CASES / "mill-lane-corroded.yaml").read_text()
FILES = sorted([*FIXTURES.glob("*.yaml"), CASES / "sections.yaml"])


def problems(source):
    with pytest.raises(InputError) as caught:
        read_bridge(source)
    return [str(each) for each in caught.value.problems]


def line_of(words):
    return next(number for number, line in enumerate(TEXT.splitlines(), 1) if words in line)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_files_meet_the_schema_and_survive_a_round_trip(path):
    bridge = read_bridge(path.read_bytes())
    jsonschema.validate(bridge_data(bridge), json_schema())
    assert read_bridge(dump_bridge(bridge)) == bridge == bridge_from_data(bridge_data(bridge))


@pytest.mark.parametrize(
    "saved",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-le"),
        TEXT.encode("utf-32"),
        (TEXT + "# 25 N/mm²\n").encode("cp1252"),
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", "\r"),
        TEXT.replace("  ", "\u00a0\u00a0"),
        f"---\n{TEXT}---\n",
        TEXT.replace("depth_mm: 440", "depth_mm: 0440").replace("width_mm: 1000", "width_mm: 1e3"),
        json.dumps(yaml.safe_load(TEXT), indent="\t", sort_keys=True),
    ],
    ids=range(11),
)
def test_ways_of_saving_give_the_same_bridge(saved):
    assert bridge_hash(read_bridge(saved)) == bridge_hash(read_bridge(TEXT))


def test_text_stays_as_typed():
    bridge = read_bridge(TEXT.replace("DEMO-001", "007").replace("Mill Lane slab", "no"))
    assert (bridge.reference, bridge.name) == ("007", "no")
    assert read_bridge(dump_bridge(bridge)) == bridge
    assert read_bridge(json.dumps(case() | {"name": "Pont 🌉"})).name == "Pont 🌉"


def test_any_change_of_content_changes_the_hash():
    assert bridge_hash(read_bridge(TEXT.replace("2.3", "2.31"))) != bridge_hash(read_bridge(TEXT))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "spans_m: [8.0]",
            "spans_m: [8000]",
            "deck.spans_m[0]: 8000 is out of range; expected a number from 1 to 100",
        ),
        ("lane_share: 0.4", "lane_share: 0,4", "deck.lane_share: expected a number"),
        ("lane_share: 0.4", "lane_share: .nan", "deck.lane_share: expected a"),
        ("lane_share: 0.4", "lane_share: true", "deck.lane_share: expected a number"),
        ("moment_method:", "moment_methd:", "deck.moment_methd: unknown key; did you mean moment_method?"),
        ("depth_mm: 440", "depth_mm: 490", "bars[0].depth_mm: 490 puts the steel outside its section"),
        ("depth_mm: 440", "depth_mm: 0.44", "bars[0].depth_mm: 0.44 is out of range"),
        ("spacing_mm: 125", "spacing_mm: 125, count: 8", "exactly one of count, spacing_mm or area_mm2"),
        ("spacing_mm: 125", "count: 125", "do not fit"),
        ("steel: mild-steel", "steel: deck-concrete", "no reinforcement material named deck-concrete"),
        ("type: rectangle", "type: rectangel", "shape.type: rectangel is not known; did you mean rectangle?"),
        ("from_m: 0, to_m: 8.0", "from_m: 0, to_m: 7.5", "the regions stop at 7.5 m"),
        ("from_m: 0, to_m: 8.0", "from_m: 1, to_m: 8.0", "leaves a gap"),
        ("bars: main, from", "bars: mian, from", "did you mean main?"),
        ("to_m: 5.0", "to_m: 9", "9 is off the deck"),
        ("to_m: 5.0", "to_m: 2", "must be greater than from_m"),
        ("loss_pct: 25", "loss_pct: -5", "from 0 to 100"),
        (", basis: characteristic", "", "needs a basis"),
        ("format: 1", "format: 2", "format: 2 is not known"),
        ("flow: high", "flow: high, flow: low", "given twice"),
        ("  lane_share", "\tlane_share", "indented with a tab"),
    ],
)
def test_a_slip_gives_its_line_its_key_and_what_was_expected(old, new, words):
    (found,) = problems(TEXT.replace(old, new))
    assert found.startswith(f"line {line_of(old)}")
    assert words in found


def test_every_fault_is_reported_at_once():
    text = (
        TEXT.replace("[8.0]", "[8000]")
        .replace("depth_mm: 440", "depth_mm: 540, colour: red")
        .replace("1958", "58")
    )
    assert [each.partition(":")[0].partition(", ")[2] for each in problems(text)] == [
        "year_built",
        "sections.strip.bars[0].colour",
        "sections.strip.bars[0].depth_mm",
        "deck.spans_m[0]",
    ]


def test_self_weight_cannot_be_forgotten():
    assert (
        "one load of type self_weight"
        in problems(TEXT.replace("- {type: self_weight, unit_weight_kn_m3: 24}", ""))[0]
    )


@pytest.mark.parametrize(
    ("points", "voids", "words"),
    [
        ([[0, 0], [900, 500], [900, 0], [0, 600]], [], "crosses or touches itself"),
        ([[0, 10], [900, 10], [450, 600]], [], "must be at depth 0"),
        ([[0, 0], [1, 0], [1, 0.5], [0, 0.5]], [], "is it in mm?"),
        ([[0, 0], [900, 0], [900, 500], [0, 500]], [[[800, 100], [950, 100], [800, 200]]], "wholly inside"),
        ([[0, 0], [900, 0], [900, 500], [0, 500]], [[[100, 100], [300, 100], [100, 300]]] * 2, "overlap"),
    ],
)
def test_impossible_polygons(points, voids, words):
    data = case()
    data["sections"]["strip"]["shape"] = {"type": "polygon", "points_mm": points, "voids_mm": voids}
    assert words in problems(json.dumps(data))[0]


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (b"", "empty"),
        ("format: 1\nname: Мост".encode("cp1251"), "line 2: this text is in an unknown"),
        (b"- a list", "expected keys with values"),
        (b"%PDF-1.7\x00\x81\x90", "not text"),
        (b"a: [1, 2\nb: 3", "not valid YAML"),
        (b"#" * 1_000_001, "limit of 1 MB"),
        (b"[" * 25 + b"]" * 25, "nested more than 20"),
        (b"[" * 100_000, "nest"),
        (b"a: &a [*a]", "refers to nothing"),
        (
            "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(40)),
            "more than 100,000 values",
        ),
        (TEXT + "---\n" + TEXT, "a second document"),
    ],
    ids=range(11),
)
def test_what_is_not_a_bridge_file_is_refused(source, words):
    assert words in problems(source)[0]


@pytest.mark.parametrize("wrong", [None, 5, "x", [], [None], {}, {"type": []}, [[{}]]])
def test_a_wrong_kind_of_value_anywhere_is_an_error_and_never_a_crash(wrong):
    def spoiled(node):
        for key in range(len(node)) if isinstance(node, list) else list(node):
            kept, node[key] = node[key], wrong
            yield
            node[key] = kept
            if isinstance(kept, list | dict):
                yield from spoiled(kept)

    data, refused = case("mill-lane-corroded"), 0
    for _ in spoiled(data):
        try:
            bridge_from_data(data)
        except InputError:
            refused += 1
    assert refused > 40
