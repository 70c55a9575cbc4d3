"""What goes into the form must come out of it: the expected value is always the file that went in."""

from pathlib import Path
from typing import Annotated, Literal

import pytest
from django.conf import settings
from pydantic import Field

from assessment.core.schema import GROUPS, LISTS, root_of
from assessment.editor import changes, names
from assessment.editor.draft import loaded, top
from assessment.editor.editing import Editing
from assessment.editor.hints import CHAPTERS
from assessment.editor.layouts import BY_AGE, LAYOUTS, OTHER_WAY, WAY
from assessment.editor.layouts.base import FOLDED
from assessment.editor.output import output_of
from assessment.editor.widgets import Arranger
from assessment.register.services import create_from_bridge
from engine.bridge import Bridge, bridge_data, bridge_from_data, read_bridge
from engine.bridge.base import Part
from engine.bridge.deck import LineBeam
from tests.assessment.approval.steps import undone
from tests.support.world import bridge

ROOT = Path(__file__).parents[3]
FILES = sorted([*ROOT.glob("fixtures/bridges/*.yaml"), *ROOT.glob("tests/cases/**/*.yaml")])
# It is whole only once its effects are imported.
FILES.remove(ROOT / "tests/cases/faults/effects/strip.yaml")


def assert_draft_holds(data):
    """Gives the keys that have a value, each with the kind of part that it is in."""
    root = Editing.begin(data).root
    known = names.defined(root)
    for slot in (each for each in root.walk() if names.family_of(each) and each.value):
        assert slot.value in names.offered(slot, known), slot.name
    assert bridge_data(bridge_from_data(output_of(root).data)) == data
    return {(each.owner, each.node.key) for each in root.walk() if each.value}


@pytest.fixture
def round_trip(world, open_form):
    def check(model):
        structure = create_from_bridge(world.assessor, world.owner, model, reference="T-1", name="Invented")
        before = structure.current_revision
        form = open_form(structure)
        assert len(form.fields.ids) == len(set(form.fields.ids))
        assert_draft_holds(before.data)
        form.press("refresh").save()
        structure.refresh_from_db()
        assert structure.current_revision.data == before.data
        assert structure.current_revision == before
        return structure

    return check


def test_every_file(round_trip):
    """Each goes through a draft. Enough go through the page as well to take in every key that any of them has."""
    models = [read_bridge(path.read_bytes()) for path in FILES]
    keys = [assert_draft_holds(bridge_data(each)) for each in models]
    while any(keys):
        most = max(keys, key=len)
        with undone():
            round_trip(models[keys.index(most)])
        keys = [each - most for each in keys]


def test_awkward_values(round_trip):
    data = bridge_data(bridge("mill-lane-corroded"))
    data["materials"]["deck-concrete"]["basis"] = "worst_credible"
    data["materials"]['<b>"spare" 007.1:\n$way'] = {
        "type": "concrete",
        "fcu_mpa": 100 / 3,
        "basis": "characteristic",
    }
    data["sections"]["strip"]["shape"] = {
        "type": "polygon",
        "points_mm": [[-500, 0], [500.125, 0], [500, 500], [-500, 500]],
        "voids_mm": [[[-300, 100], [-100, 100], [-200, 250]], [[100, 100], [300, 100], [200, 250.5]]],
    }
    lap = {"from_m": 1, "to_m": 2.5, "close_laps": False}
    bend = {"angle_deg": 180, "internal_radius_mm": 64, "extension_mm": 128}
    data["deck"] |= {
        "detailing": [{"bars": "main", "from_m": -0.3, "to_m": 8.3, "laps": [lap], "end_bend": bend}],
        "right_support": {},
        "moment_method": "strain_compatibility",
    }
    data["deck"]["permanent_loads"].append({"type": "concrete", "load_kn": 0, "at_m": 0, "name": "A\nB"})
    data["deterioration"][0] |= {
        "recorded_on": "2024-03-04",
        "note": "One\n\n</textarea>two",
        "affected_pct": 50,
    }
    round_trip(bridge_from_data(data))


def test_500_cores_stay_under_the_limit_on_fields(round_trip, open_form):
    data = bridge_data(bridge("mill-lane-cored"))
    bars = [{"diameter_mm": 10, "end_distance_mm": 20}]
    core = {"diameter_mm": 100, "length_mm": 100, "bars": bars}
    cores = [{"label": f"C{n}", "measured_mpa": 40 + n / 64, **core} for n in range(500)]
    listed = {"method": "known_cov", "strengths_mpa": [40 + n / 64 for n in range(500)]}
    data["materials"]["deck-concrete"]["cores"] = {"method": "known_cov", "specimens": cores}
    data["materials"]["listed"] = {"type": "concrete", "cores": listed}
    structure = round_trip(bridge_from_data(data))

    form, rows = open_form(structure), "materials.0.value.cores.specimens"
    assert len(form.values) < min(1000, settings.DATA_UPLOAD_MAX_NUMBER_FIELDS)
    form.press(f"page:{rows}:19").type({f"{rows}.499.measured_mpa": "400"}).press(f"page:{rows}:0")
    assert "out of range" in form.press("save").errors[f"{rows}.499.measured_mpa"]
    form.type({f"{rows}.499.measured_mpa": "41"}).save()
    structure.refresh_from_db()
    cores[499]["measured_mpa"] = 41
    assert structure.current_revision.data["materials"]["deck-concrete"]["cores"]["specimens"] == cores


def fields_of(root):
    def fields(widget):
        yield from [widget.name] * widget.is_field
        for each in (*widget.children, *widget.more):
            yield from fields(each)

    return {name for each in Arranger(root, [], {}, None).chapters(CHAPTERS) for name in fields(each)}


def test_every_layout_fits_the_one_part_of_its_name():
    parts = {}
    for part in Bridge.model_json_schema()["$defs"].values():
        assert parts.setdefault(part["title"], part) is part, part["title"]
    for name, layout in LAYOUTS.items():
        keys = {*layout.main, *layout.labels, *layout.notes, *layout.selectors()} - {WAY, OTHER_WAY, *FOLDED}
        keys |= {
            key
            for each in (*layout.ways, *layout.other_ways, *layout.whens)
            for key in (*each.keys, *each.needs)
        }
        known = Bridge.model_fields if name == "Bridge" else parts[name]["properties"]
        assert keys - {BY_AGE} <= set(known), name


def test_every_key_of_the_schema_can_be_reached():
    """Add every part and try every tag and way, as a user would; then compare with the schema itself."""
    node = root_of(Bridge)
    root, reached, visited = top(node, loaded(node)), set(), set()

    def explore(slot):
        if slot.node.kind in LISTS:
            return explore(changes.add(root, slot) or next(iter(slot.children())))
        if slot.node.kind not in GROUPS:
            return None
        changes.add(root, slot)
        for tag in [each for each in slot.node.variants if each] if slot.node.kind == "union" else [""]:
            changes.take(root, {f"{slot.name}.{slot.part.tag}": tag} if tag else {})
            if slot.part.model in visited - {"Entry", ""}:
                continue
            visited.add(slot.part.model)
            choices = [
                {f"{slot.name}.{key}": e.keys[0]}
                for key, (_, ways) in slot.layout.choices.items()
                for e in ways
            ] or [{}]
            if special := slot.layout.special:
                choices.append({f"{slot.name}.{special[0]}": special[1]})
            choices += [{f"{slot.name}.{each.key}": each.values[0]} for each in slot.layout.whens]
            for choice in choices:
                changes.take(root, choice)
                if "pier_width_mm" in slot.part.fields:
                    # Piers lie between spans.
                    slot.value |= {"clear_spans_m": ["", "", ""], "joints_at_supports": ["2"]}
                shown = fields_of(root)
                for child in slot.children():
                    if child.name in shown or child.node.kind in (*GROUPS, *LISTS, "const"):
                        reached.add((slot.part.model, child.key))
                    explore(child)
                    if child.name == "traffic.footbridge":
                        # It would hide the keys of a road.
                        child.value = None
        return None

    explore(root)
    # It is asked for once there is another deck.
    reached |= {("Bridge", "deck_name")} if "deck_name" in fields_of(root) else set()
    schema = Bridge.model_json_schema()
    parts = [schema, *schema["$defs"].values()]
    wanted = {(part["title"], key) for part in parts for key in part.get("properties", ())}
    uploaded = {("Imported", "effects"), *(each for each in wanted if each[0] == "Effect")}
    assert wanted - reached == uploaded | {("Bridge", key) for key in ("reference", "name", "year_built")}


class Bearing(Part):
    stiffness_kn_mm: float | Literal["rigid"] = "rigid"
    position_m: tuple[float, float]
    fixed: bool | None = None


class Grillage(Part):
    analysis: Literal["grillage"]
    spans_m: tuple[float, ...] = Field(max_length=12)
    bearings: dict[str, Bearing]
    deck_section: str
    vehicles: tuple[Literal["SV80", "SV100"], ...] = ("SV80",)
    factors: dict[Literal["26t", "18t"], float] = {}
    lanes: Literal[1, 2] = 1


class Later(Bridge):
    deck: Annotated[LineBeam | Grillage, Field(discriminator="analysis")] | None = None
    design_life_years: int = 120


def test_keys_and_decks_that_are_added_later_appear_by_themselves():
    bearings = {
        "A": {"stiffness_kn_mm": 50, "position_m": [0, 1.5], "fixed": False},
        "B": {"position_m": [8, 0]},
    }
    deck = {"analysis": "grillage", "spans_m": [8], "bearings": bearings, "deck_section": "strip"}
    deck |= {"vehicles": [], "factors": {"26t": 0.8}, "lanes": 2}
    data = bridge_data(bridge()) | {"deck": deck, "design_life_years": 60}
    root = top(root_of(Later), loaded(root_of(Later), data))
    expected = {
        "design_life_years",
        "deck.bearings.0.value.position_m.1",
        "deck.factors.0.value",
        "deck.analysis",
    }
    assert expected <= fields_of(root)
    assert Later.model_validate(output_of(root).data) == Later.model_validate(data)

    changes.take(root, {})
    changes.take(root, {"sections.0.name": "slab"})
    assert output_of(root).data["deck"]["deck_section"] == "slab"
    changes.take(root, {"deck.analysis": "line_beam"})
    assert output_of(root).data["deck"]["spans_m"] == [8]
    assert "deck.lane_share" in fields_of(root)
