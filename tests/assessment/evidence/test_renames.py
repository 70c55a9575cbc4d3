"""Evidence follows a part that is only renamed, and never moves to a different one."""

import pytest

from assessment.audit.models import AuditEntry
from assessment.evidence import decisions, defects
from assessment.evidence.models import Decision, Defect
from assessment.ratings.freezing import freeze
from assessment.register.services import save_model
from engine.bridge import bridge_data, bridge_from_data
from engine.errors import InputError
from tests.assessment.evidence.support import (
    add_cores,
    add_pitting,
    add_steel,
    adopt,
    assert_rates_as,
    pitting,
    refusal,
    remodel,
)
from tests.support.world import bridge

CONCRETE, BARS = ("deck-concrete", "slab-concrete"), ("name: main", "name: bottom")


def edit(world, structure, change):
    structure.refresh_from_db()
    data = bridge_data(structure.current_revision.bridge)
    change(data)
    save_model(world.assessor, structure, bridge_from_data(data), based_on=structure.current_revision.number)


def test_a_bridge_rates_alike_when_everything_is_renamed_at_once(world, structure):
    adopt(world.assessor, add_cores(world.assessor, structure))
    add_pitting(world.assessor, structure)
    remodel(world, structure, CONCRETE, BARS, ("mild-steel", "plain-bars"), ("strip", "metre"))
    assert_rates_as(world, structure, "mill-lane-corroded.yaml")
    entries = AuditEntry.objects.filter(action__endswith=".renamed")
    assert {each.action: (each.before, each.after) for each in entries} == {
        "strength.renamed": ({"material": "deck-concrete"}, {"material": "slab-concrete"}),
        "defect.renamed": ({"bars": "main"}, {"bars": "bottom"}),
    }


def test_steel_tests_follow_through_the_api(world, structure, api):
    adopt(world.assessor, add_steel(world.assessor, structure))
    body = {"bridge": bridge_data(bridge("mill-lane", ("mild-steel", "plain-bars"))), "based_on": 1}
    answer = api(world.assessor).post(f"/api/v1/structures/{structure.pk}/revisions/", body, format="json")
    assert answer.status_code == 201, answer.json()
    structure.refresh_from_db()
    assert len(freeze(structure).bridge.materials["plain-bars"].tests.specimens) == 5


def test_a_material_that_is_renamed_and_changed_is_not_saved(world, structure):
    decision = adopt(world.assessor, add_cores(world.assessor, structure))
    add_pitting(world.assessor, structure)
    edits = CONCRETE, BARS, ("fcu_mpa: 25", "fcu_mpa: 20")
    with pytest.raises(InputError, match=r"adopted for deck-concrete.*first withdraw the adoption") as caught:
        remodel(world, structure, *edits)
    assert caught.value.problems[0].url == decision.test_set.get_absolute_url()
    assert (structure.revisions.count(), Defect.objects.get().data["bars"]) == (1, "main")
    decisions.withdraw(world.assessor, decision, reason="The deck was replaced.")
    remodel(world, structure, *edits)
    assert freeze(structure).bridge.materials["slab-concrete"].fcu_mpa == 20


def test_cores_stay_with_the_deck_when_two_like_concretes_exchange_names(world, structure):
    edit(world, structure, lambda data: data["materials"].update(spare=data["materials"]["deck-concrete"]))
    adopt(world.assessor, add_cores(world.assessor, structure))

    def exchange(data):
        data["materials"]["spare"]["fcu_mpa"] = 25
        data["materials"]["deck-concrete"]["fcu_mpa"] = 40
        data["sections"]["strip"]["concrete"] = "spare"

    edit(world, structure, lambda data: data["materials"]["spare"].update(fcu_mpa=40))
    edit(world, structure, exchange)
    assert Decision.objects.get().material == "spare"


def test_cores_do_not_pass_to_a_like_concrete_that_another_part_is_made_of(world, structure):
    def unused(data):
        data["materials"]["pier"] = data["materials"]["deck-concrete"]

    def replaced(data):
        data["sections"]["strip"]["concrete"] = "new"
        data["materials"]["new"] = data["materials"].pop("pier")
        del data["materials"]["deck-concrete"]

    edit(world, structure, unused)
    adopt(world.assessor, add_cores(world.assessor, structure), material="pier")
    with pytest.raises(InputError, match="adopted for pier"):
        edit(world, structure, replaced)


def test_earlier_surveys_follow_too(world, structure):
    first = add_pitting(world.assessor, structure)
    later = defects.supersede(world.assessor, first, pitting(2022, section_loss_pct=30), version=1)
    remodel(world, structure, BARS)
    defects.void_defect(world.assessor, later, version=2, reason="Wrong bridge.")
    (entry,) = freeze(structure).bridge.deterioration
    assert (entry.bars, entry.section_loss_pct) == ("bottom", 25)


def test_a_defect_does_not_move_to_a_different_layer(world, structure):
    add_pitting(world.assessor, structure)
    edit(world, structure, lambda data: data["sections"]["strip"]["bars"][0].update(name="b", depth_mm=300))
    assert "A defect does not fit the model" in refusal(structure)


def test_renaming_bars_under_part_of_a_defect_is_not_saved(world, structure):
    def divided(data):
        data["sections"]["right"] = data["sections"]["strip"]
        left, right = (
            {"from_m": 0, "to_m": 4, "section": "strip"},
            {"from_m": 4, "to_m": 8, "section": "right"},
        )
        data["deck"]["regions"] = [left, right]

    def renamed(data):
        data["sections"]["right"]["bars"][0]["name"] = "east"

    edit(world, structure, divided)
    across = add_pitting(world.assessor, structure)
    with pytest.raises(InputError, match="lies on main, which this model calls east and main"):
        edit(world, structure, renamed)
    defects.correct_defect(world.assessor, across, pitting(to_m=4), version=1)
    add_pitting(world.assessor, structure, from_m=4)
    edit(world, structure, renamed)
    assert [each.bars for each in freeze(structure).bridge.deterioration] == ["main", "east"]


def test_a_defect_follows_its_element(world):
    structure = world.add_bridge("pier")
    column = next(each for each in structure.current_revision.bridge.elements if each.type == "column")
    lost = {"type": "delamination", "face": "left", "depth_mm": 30, "from_m": 0, "to_m": 1}
    defects.record_defect(
        world.assessor, structure, lost | {"element": column.name, "recorded_on": "2020-05-01"}
    )
    remodel(world, structure, (column.name, "West column"), name="pier")
    (held,) = (each for each in freeze(structure).bridge.elements if each.name == "West column")
    assert held.deterioration[-1].depth_mm == 30


def test_evidence_follows_in_a_model_typed_as_drawn(world):
    structure = world.add_bridge("as-drawn")
    adopt(world.assessor, add_cores(world.assessor, structure), material="concrete")
    add_pitting(world.assessor, structure, from_m=1, to_m=2)
    edits = ("  concrete: {", "  slab: {"), ("concrete: concrete", "concrete: slab"), (": main", ": soffit")
    remodel(world, structure, *edits, name="as-drawn")
    frozen = freeze(structure).bridge
    assert (len(frozen.materials["slab"].cores.specimens), frozen.deterioration[0].bars) == (6, "soffit")
