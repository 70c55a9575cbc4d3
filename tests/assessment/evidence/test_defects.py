import datetime

import pytest

from assessment.core.errors import Conflict, StaleEdit
from assessment.evidence import defects, kinds
from assessment.evidence.forms import DefectForm
from assessment.evidence.models import Defect
from assessment.ratings.freezing import freeze
from assessment.register.models import Structure
from engine.errors import InputError
from tests.assessment.evidence.support import add_pitting, cautions, on, pitting, refusal, remodel
from tests.support.merging import merged


def losses(structure):
    return [each.section_loss_pct for each in freeze(structure).bridge.deterioration]


@pytest.fixture
def first(world, structure):
    return add_pitting(world.asset_manager, structure)


def test_the_latest_survey_counts_until_it_is_repaired_or_voided(world, structure, first):
    user = world.assessor
    second = defects.supersede(user, first, pitting(2022, section_loss_pct=30), version=1)
    assert losses(structure) == [30]
    with pytest.raises(Conflict, match="superseded by D1 of 1 May 2022"):
        defects.repair_defect(user, first, version=1, repaired_on=on(2023), repair_note="New bars.")
    with pytest.raises(InputError, match="before the survey"):
        defects.repair_defect(user, second, version=1, repaired_on=on(2021), repair_note="New bars.")
    defects.repair_defect(user, second, version=1, repaired_on=on(2023), repair_note="New bars.")
    assert losses(structure) == []
    with pytest.raises(StaleEdit):
        defects.reopen_defect(user, second, version=1, reason="Not done.")
    defects.reopen_defect(user, second, version=2, reason="Not done.")
    assert losses(structure) == [30]
    defects.void_defect(user, second, version=3, reason="Another bridge.")
    assert losses(structure) == [25]
    assert Defect.objects.count() == 2


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"bars": "mian"}, "bars: there is no steel"),
        ({"to_m": 9}, "to_m: 9 is off the deck"),
        ({"section_loss_pct": 101}, "section_loss_pct: 101 is out of range"),
        ({"pit": {"depth_mm": 5, "width_mm": 8}}, "exactly one"),
        ({"recorded_on": None}, "recorded_on: missing"),
        ({"recorded_on": datetime.date(2999, 1, 1)}, "to today"),
        ({"type": "rust"}, "not a kind of defect"),
        ({"type": ["rust"]}, "not a kind of defect"),
        ({"colour": "red"}, "unknown key"),
        ({"pit": 1, "pit.depth_mm": 2}, "whole and in parts"),
        ({"label": "d1"}, "in use"),
    ],
)
def test_a_bad_record_is_refused_with_its_field(world, structure, first, changes, words):
    with pytest.raises(InputError, match=words):
        add_pitting(world.assessor, structure, 2021, **changes)
    assert Defect.objects.count() == 1


@pytest.mark.parametrize(
    ("edits", "correction"),
    [
        ([("name: main", "name: bottom"), ("diameter_mm: 32", "diameter_mm: 25")], {"bars": "bottom"}),
        ([("8.0", "4.5")], {"to_m": 4.5}),
    ],
)
def test_a_defect_that_no_longer_fits_stops_the_rating(world, structure, first, login, edits, correction):
    remodel(world, structure, *edits)
    message = refusal(structure)
    assert "Defect D1 of 1 May 2020" in message
    assert "must correct the record" in message
    client = login(world.assessor)
    for url in (
        first.get_absolute_url(),
        f"/structures/{structure.pk}/",
        f"/structures/{structure.pk}/evidence/",
    ):
        assert "A defect does not fit the model" in client.get(url).text
    defects.correct_defect(world.assessor, first, pitting(**correction), version=1)
    assert losses(structure) == [25]


def test_a_changed_span_is_mentioned_until_the_place_is_confirmed(world, structure, first):
    remodel(world, structure, ("8.0", "8.5"))
    assert cautions(structure) == ["The deck has changed under a defect"]
    defects.correct_defect(world.assessor, first, pitting(), version=1)
    assert cautions(structure) == []


def test_a_defect_that_runs_beyond_its_bars_is_mentioned(world):
    structure = world.add_bridge("three-span-tee")
    add_pitting(world.assessor, structure, bars="over-pier", from_m=9, to_m=12)
    (caution,) = freeze(structure).snapshots["evidence"]["cautions"]
    assert "not in the model from 9 to 10.5 m" in caution["text"]


def test_a_defect_in_both_the_file_and_the_records_is_never_doubled_unseen(world, structure, first):
    remodel(world, structure, name="mill-lane-corroded")
    assert losses(structure) == [25]
    assert cautions(structure) == ["A defect is in both the model and the records"]
    defects.supersede(world.assessor, first, pitting(2022, section_loss_pct=30), version=1)
    assert losses(structure) == [25, 30]
    assert cautions(structure) == ["A defect may be counted twice"]


def test_two_records_of_one_spot_both_count_and_are_mentioned(world, structure, first):
    add_pitting(world.asset_manager, structure, 2021)
    assert losses(structure) == [25, 25]
    assert cautions(structure) == ["A defect may be counted twice"]


def test_a_defect_recorded_before_there_is_a_model_waits_for_one(world, login):
    structure = world.add_structure()
    record = add_pitting(world.assessor, structure)
    assert "main, 3 to 5 m" in login(world.viewer).get(record.get_absolute_url()).text


def test_an_import_takes_surveys_in_any_order_and_never_duplicates(world, structure):
    rows = [
        pitting(2022, label="P", section_loss_pct=30),
        pitting(2018, label="p"),
        pitting(from_m=6, to_m=7),
    ]
    assert [e.action for e in merged(defects.merge_defects, world.assessor, structure, rows)] == ["new"] * 3
    assert losses(structure) == [30, 25]
    exported = [row for row in defects.defect_rows(Structure.objects.all()) if row.pop("structure")]
    for again in (rows, exported):
        outcomes = merged(defects.merge_defects, world.asset_manager, structure, again)
        assert [each.action for each in outcomes] == ["unchanged"] * 3


@pytest.mark.parametrize(
    ("role", "row", "words"),
    [
        ("asset_manager", pitting(label="D1", section_loss_pct=5), "Only an assessor"),
        ("asset_manager", pitting(2022, label="D1", section_loss_pct=5), "Only an assessor"),
        ("asset_manager", pitting(label="D1", repaired_on=on(2021), repair_note="Done."), "Only an assessor"),
        ("assessor", pitting(2022, label="D1", from_m=6, to_m=7), "give this its own label"),
        ("assessor", pitting(2018, label="D1", from_m=6, to_m=7), "give this its own label"),
    ],
)
def test_an_import_cannot_hide_a_defect(world, structure, first, role, row, words):
    _, refused = merged(
        defects.merge_defects, getattr(world, role), structure, [pitting(from_m=0, to_m=1), row]
    )
    assert words in refused.problems[0].message
    assert losses(structure) == [25]


@pytest.mark.parametrize("kind", kinds.KINDS)
def test_every_field_of_every_kind_in_the_bridge_file_has_an_input(kind):
    inputs = {name.partition(".")[0] for name in DefectForm(kind=kind, bridge=None, labelled=True).fields}
    assert inputs - {"version", "photograph", "loss_given"} == set(kinds.KINDS[kind].model_fields) - {
        "type",
        "deck",
    }


@pytest.mark.parametrize(("others", "same"), [([2, 3], True), ([], True), ([3], False)])
def test_records_on_a_grillage_overlap_if_they_share_a_member(others, same):
    assert kinds.same_spot(pitting(members=[1, 2]), pitting(members=others)) is same
