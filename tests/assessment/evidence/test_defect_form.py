"""Recording a defect on its page."""

import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from assessment.evidence import defects, frozen
from assessment.evidence.models import Defect, TestSet
from assessment.ratings.freezing import freeze
from tests.assessment.evidence.support import add_pitting

PLACE = {"version": 1, "label": "D1", "recorded_on": "2020-05-01", "bars": "main", "from_m": 3, "to_m": 5}


@pytest.fixture
def record(world, structure, login):
    url = f"/structures/{structure.pk}/defects/new/local_corrosion/"
    return lambda **values: login(world.asset_manager).post(url, PLACE | values)


def test_only_the_chosen_way_of_giving_a_loss_counts(world, record, login):
    pit = {"pit.depth_mm": 4, "pit.width_mm": 10}
    assert record(loss_given="pit", section_loss_pct="left over", **pit).status_code == 302
    saved = Defect.objects.get()
    assert (saved.data["pit"], "section_loss_pct" in saved.data) == ({"depth_mm": 4, "width_mm": 10}, False)
    form = login(world.assessor).get(f"/defects/{saved.pk}/correct/").context["form"]
    assert form["loss_given"].value() == "pit"


def test_what_is_missing_is_marked_beside_its_field(record):
    page = record(loss_given="remaining", **{"remaining.x_mm": 24})
    assert list(page.context["form"].errors) == ["remaining.y_mm"]
    assert "Record local corrosion (pitting)" in page.text
    assert "members" not in page.context["form"].fields


def test_a_photograph_is_saved_with_its_defect_or_neither_is(record):
    page = record(section_loss_pct=25, photograph=SimpleUploadedFile("bars.jpg", b"not a picture"))
    assert list(page.context["form"].errors) == ["photograph"]
    assert not Defect.objects.exists()
    Image.new("RGB", (90, 60), "tan").save(picture := io.BytesIO(), "JPEG")
    record(section_loss_pct=25, photograph=SimpleUploadedFile("bars.jpg", picture.getvalue()))
    with Defect.objects.get().attachments.get().file.open("rb") as kept:
        assert kept.read() == picture.getvalue()


@pytest.mark.parametrize(("name", "words"), [("plastic-slab", "zone 1, "), ("portal", "member 1, ")])
def test_a_place_is_worded_for_its_kind_of_deck(world, name, words):
    lost = {"type": "delamination", "face": "bottom", "depth_mm": 20, "from_m": 1, "to_m": 2, "members": [1]}
    saved = defects.record_defect(
        world.assessor, world.add_bridge(name), lost | {"recorded_on": "2020-05-01"}
    )
    assert saved.place.startswith(words)


def test_new_wording_puts_no_rating_out_of_date(world, structure):
    add_pitting(world.assessor, structure)
    now = freeze(structure).snapshots["evidence"]
    assert frozen.changes(now | {"defects": [now["defects"][0] | {"summary": "Older words"}]}, now) == []


@pytest.mark.parametrize(("name", "offered"), [("mill-lane", False), ("post-tensioned-deck", True)])
def test_defects_of_tendons_are_offered_only_where_there_are_some(world, login, name, offered):
    page = login(world.assessor).get(f"/structures/{world.add_bridge(name).pk}/evidence/").text
    assert ("Poor grouting" in page, "Delamination (spalling)" in page) == (offered, True)


def test_figures_may_carry_their_own_units(world, structure, record, login):
    """An inch is 25.4 mm, and 1,000 psi is 6.895 MPa."""
    record(loss_given="pit", from_m="10' 6\"", **{"pit.depth_mm": "1/8 in", "pit.width_mm": "1 cm"})
    saved = Defect.objects.get().data
    assert (saved["from_m"], *saved["pit"].values()) == pytest.approx((3.2004, 3.175, 10))
    steel = {"version": 1, "diameter_mm": "7/8 in", "0-label": "S1", "0-strength_mpa": "40000 psi"}
    login(world.assessor).post(f"/structures/{structure.pk}/test-sets/new/steel/", steel)
    tests = TestSet.objects.get()
    assert (tests.diameter_mm, tests.specimens[0]["strength_mpa"]) == pytest.approx((22.225, 275.8), rel=1e-3)
