"""Test sets, and every way in which a strength could be silently too high."""

import pytest
from django.core.exceptions import PermissionDenied

from assessment.audit.models import AuditEntry
from assessment.core.errors import Conflict, StaleEdit
from assessment.evidence import decisions, specimens
from assessment.evidence.models import Decision, TestSet
from assessment.ratings.changes import changes_since
from assessment.ratings.freezing import freeze
from assessment.register.extensions import overridden_strengths
from assessment.register.models import Structure
from engine.errors import InputError
from tests.assessment.evidence.support import (
    STRENGTHS,
    WEAK,
    add_cores,
    add_pitting,
    add_steel,
    adopt,
    assert_rates_as,
    cautions,
    listed,
    on,
    refusal,
    remodel,
)
from tests.support.merging import merged


@pytest.fixture
def cores(world, structure):
    return add_cores(world.assessor, structure)


def test_mill_lane_rises_with_cores_and_falls_with_pitting(world, structure, cores):
    first = assert_rates_as(world, structure, "mill-lane.yaml")
    adopt(world.assessor, cores)
    assert any("Cores" in each.place for each in changes_since(first))
    second = assert_rates_as(world, structure, "mill-lane-cored.yaml")
    assert second.outcome.materials[0].factors["gamma_mc"] == 1.2  # Table 2.13a
    assert changes_since(second) == []
    add_pitting(world.asset_manager, structure)
    assert any("Deterioration" in each.place for each in changes_since(second))
    assert_rates_as(world, structure, "mill-lane-corroded.yaml")
    assert freeze(structure) == freeze(structure)


@pytest.mark.parametrize(
    ("strengths", "changes", "words"),
    [
        (STRENGTHS[:4], {}, "3.1.6"),
        (STRENGTHS, {"volume_m3": 301}, "3.1.7"),
        (STRENGTHS, {"method": "en13791"}, "eight cores"),
        (STRENGTHS, {"method": "bayesian"}, "design strength"),
        (STRENGTHS, {"method": "mean_lower_bound"}, r"3.1.8 \(4\)"),
        (STRENGTHS, {"cov": 0.1}, "justification"),
        (STRENGTHS, {"reason": " "}, "give a reason"),
        (STRENGTHS, {"material": "mild-steel"}, "no such material"),
    ],
)
def test_an_adoption_is_refused(world, structure, strengths, changes, words):
    with pytest.raises(InputError, match=words):
        adopt(world.assessor, add_cores(world.assessor, structure, strengths), **changes)
    assert not Decision.objects.exists()


def test_an_adoption_is_replaced_then_withdrawn_and_the_history_stays(world, structure, cores):
    adopt(world.assessor, cores)
    second = adopt(world.assessor, cores, method="mean_lower_bound", justification="Ductile bending.")
    assert freeze(structure).bridge.materials["deck-concrete"].cores.method == "mean_lower_bound"
    with pytest.raises(Conflict, match="Withdraw"):
        specimens.void_set(world.assessor, cores, version=1, reason="Wrong bridge.")
    decisions.withdraw(world.assessor, second, reason="Shear governs.")
    assert freeze(structure).bridge.materials["deck-concrete"].fcu_mpa == 25
    assert [each.end_reason for each in cores.decisions.all()] == [
        "Replaced by a later adoption.",
        "Shear governs.",
    ]
    with pytest.raises(Conflict, match="already"):
        decisions.withdraw(world.assessor, second, reason="Again.")
    actions = AuditEntry.objects.order_by("sequence").values_list("action", flat=True)
    assert list(actions)[-4:] == [
        "test_set.added",
        "strength.adopted",
        "strength.adopted",
        "decision.withdrawn",
    ]


@pytest.mark.parametrize("how", ["added", "imported", "edited", "excluded"])
def test_a_change_after_adoption_stops_the_rating_until_it_is_adopted_again(world, structure, cores, how):
    adopt(world.assessor, cores)
    rating = world.rate(structure)
    if how == "added":
        specimens.update_set(world.asset_manager, cores, version=1, specimens=listed([*STRENGTHS, 20]))
    elif how == "imported":
        row = {"location": "DECK", "label": "C7", "strength_mpa": 70}
        merged(specimens.merge_specimens, world.asset_manager, structure, "cores", [row])
    elif how == "edited":
        specimens.update_set(world.assessor, cores, version=1, specimens=listed([30, *STRENGTHS[1:]]))
    else:
        specimens.set_exclusion(world.assessor, cores, version=1, label="C4", reason="Cracked.")
    assert "has changed since it was adopted for deck-concrete" in refusal(structure)
    assert changes_since(rating)
    with pytest.raises(StaleEdit):
        decisions.adopt(
            world.assessor, cores, version=1, material="deck-concrete", method="known_cov", reason="Ok"
        )
    adopt(world.assessor, cores)
    used = freeze(structure).bridge.materials["deck-concrete"].cores.specimens
    assert [each.strength_mpa for each in used] == [each["strength_mpa"] for each in cores.specimens]


def test_an_exclusion_needs_a_reason_and_can_be_undone(world, cores):
    with pytest.raises(InputError, match="reason"):
        specimens.set_exclusion(world.assessor, cores, version=1, label="C4", reason="")
    cores = specimens.set_exclusion(world.assessor, cores, version=1, label="C4", reason="Cracked.")
    assert decisions.statistics(cores).count == 5
    cores = specimens.set_exclusion(world.assessor, cores, version=2, label="C4", reason=None)
    assert cores.specimens == listed(STRENGTHS)


def test_only_an_assessor_changes_a_result_and_nobody_removes_one(world, cores):
    excluded = [*listed(STRENGTHS), {"label": "C7", "strength_mpa": 9, "excluded": "Low."}]
    for change in (
        {"specimens": listed([60, *STRENGTHS[1:]])},
        {"specimens": excluded},
        {"location": "Pier"},
    ):
        with pytest.raises(PermissionDenied):
            specimens.update_set(world.asset_manager, cores, version=1, **change)
    with pytest.raises(InputError, match="never removed"):
        specimens.update_set(world.assessor, cores, version=1, specimens=listed(STRENGTHS[:5]))


def test_an_adoption_that_has_lost_its_material_stops_the_rating(world, structure, cores):
    """Earlier releases saved such models."""
    Decision.objects.filter(pk=adopt(world.assessor, cores).pk).update(material="old-concrete")
    assert "“Cores, Deck” was adopted for old-concrete, and the model has no material" in refusal(structure)


def test_weak_cores_cannot_be_escaped_by_giving_the_deck_another_material(world, structure):
    adopt(world.assessor, add_cores(world.assessor, structure, WEAK))
    other = "materials:\n  other: {type: concrete, fcu_mpa: 30, basis: characteristic}"
    remodel(world, structure, ("materials:", other), ("concrete: deck-concrete", "concrete: other"))
    assert "30.0 MPa for other" in refusal(structure)


@pytest.mark.parametrize("strengths", [WEAK, WEAK[:2]])
def test_tests_that_contradict_the_design_strength_stop_the_rating(world, structure, rating, strengths):
    add_cores(world.asset_manager, structure, strengths)
    assert "would use 25.0 MPa for deck-concrete" in refusal(structure)
    assert changes_since(rating)


def test_a_newer_weaker_set_must_be_adopted_or_set_aside(world, structure, cores, login):
    adopt(world.assessor, cores)
    weaker = add_cores(world.asset_manager, structure, (40, 42, 41, 43, 39), "Pier")
    assert "“Cores, Pier”" in refusal(structure)
    decisions.set_aside(world.assessor, weaker, version=1, reason="The pier is another mix.")
    rating = assert_rates_as(world, structure, "mill-lane-cored.yaml")
    page = login(world.viewer).get(rating.get_absolute_url()).text
    assert "Weaker tests were set aside" in page
    assert "The pier is another mix." in page
    specimens.update_set(
        world.assessor, weaker, version=1, specimens=[*weaker.specimens, *listed([12] * 6)[5:]]
    )
    assert "changed since it was set aside" in refusal(structure)


def test_stronger_tests_that_nobody_adopted_are_mentioned(structure, cores):
    assert cautions(structure) == ["Tests that the rating does not use"]


def test_steel_is_adopted_only_for_the_size_that_was_tested(world, structure):
    with pytest.raises(InputError, match="tested as 25 mm bars, and these are 32 mm"):
        adopt(world.assessor, add_steel(world.assessor, structure, diameter_mm=25))
    with pytest.raises(InputError, match="no bar size"):
        adopt(world.assessor, add_steel(world.assessor, structure, (300,) * 5, diameter_mm=None))
    adopt(world.assessor, add_steel(world.assessor, structure))
    assert freeze(structure).bridge.materials["mild-steel"].tests.diameter_mm == 32
    remodel(world, structure, ("diameter_mm: 32, spacing_mm: 125", "area_mm2: 6434"))
    assert "The size of tested steel is not checked" in cautions(structure)
    remodel(world, structure, ("diameter_mm: 32", "diameter_mm: 40"))
    assert "“Steel tests, 32 mm” was adopted for mild-steel" in refusal(structure)


def test_weak_steel_stops_the_rating(world, structure):
    add_steel(world.assessor, structure, (215, 222, 219, 225, 218))
    assert "230.0 MPa for mild-steel" in refusal(structure)


def test_replacing_the_models_own_cores_is_mentioned(world, structure, cores):
    remodel(world, structure, name="mill-lane-cored")
    adopt(world.assessor, cores)
    assert cautions(structure) == ["Tests in the model are replaced"]


def test_importing_again_updates_and_an_export_imports_unchanged(world, structure):
    size = {"diameter_mm": 100, "length_mm": 110, "bars": [{"diameter_mm": 12, "end_distance_mm": 30}]}
    rows = [{"location": "Deck", "tested_on": on(2020), "label": "A", "measured_mpa": 40, **size}]

    def merge(rows, user=world.assessor):
        return merged(specimens.merge_specimens, user, structure, "cores", rows)

    assert specimens.merge_specimens(world.assessor, structure, "cores", rows)[0].action == "new"
    assert not TestSet.objects.exists()
    merge(rows)
    exported = list(specimens.specimen_rows(Structure.objects.all(), "cores"))
    assert exported[0].pop("structure") == "DEMO-001"
    assert merge(exported, world.asset_manager)[0].action == "unchanged"
    rows[0] |= {"label": "a", "measured_mpa": 41}
    assert "Only an assessor" in merge(rows, world.asset_manager)[0].problems[0].message
    assert merge(rows)[0].changes == {"measured_mpa": (40, 41)}
    _, refused = merge([{"label": "B", "strength_mpa": 40}, {"label": "C", "strength_mpa": 400}])
    assert "strength_mpa: 400 is out of range" in str(refused.problems[0])
    assert [len(each.specimens) for each in TestSet.objects.all()] == [1]


def test_the_register_is_told_which_strengths_are_overridden(world, structure, cores):
    def overridden():
        return [each for source in overridden_strengths for each in source(structure)]

    assert overridden() == []
    decision = adopt(world.assessor, cores)
    [found] = overridden()
    assert (found.material, found.url) == ("deck-concrete", f"/test-sets/{cores.pk}/")
    assert f"{decision.strength_mpa:.1f} MPa, adopted from “Cores, Deck”" in found.text
    decisions.withdraw(world.assessor, decision, reason="Wrong span.")
    assert overridden() == []
