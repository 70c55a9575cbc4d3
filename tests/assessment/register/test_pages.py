import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from assessment.register.models import Structure
from engine.bridge import read_bridge
from tests.support.world import bridge, bridge_text

DETAILS = {"reference": "B-7", "name": "Test culvert", "required_level": "26t", "version": 1}


def upload(text):
    return SimpleUploadedFile("bridge.yaml", text.encode())


def references(response):
    return [structure.reference for structure in response.context["page"]]


def test_the_form_adds_a_structure_and_its_text_stays_text(world, login):
    form = {**DETAILS, "owner": world.owner.pk, "name": "<b>Ford</b>", "notes": "<script>1</script>"}
    page = login(world.asset_manager).post("/structures/new/", form, follow=True).text
    assert Structure.objects.get().required_level == "26t"
    assert "&lt;b&gt;Ford" in page
    assert "<b>Ford" not in page
    assert "<script>1" not in page


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"reference": "t-1"}, "reference"),
        ({"latitude": 52}, "longitude"),
        ({"latitude": 91, "longitude": 0}, "latitude"),
        ({"year_built": 58}, "year_built"),
        ({"required_level": "none"}, "required_level"),
        ({"name": "a\x00b"}, "name"),
    ],
)
def test_a_slip_is_shown_beside_its_field(world, login, change, field):
    world.add_structure("T-1")
    response = login(world.assessor).post("/structures/new/", {**DETAILS, "owner": world.owner.pk, **change})
    assert field in response.context["form"].errors
    assert Structure.objects.count() == 1


def test_a_stale_page_keeps_its_typing_and_overwrites_nothing(world, login):
    structure = world.add_structure()
    url = f"/structures/{structure.pk}/edit/"
    login(world.assessor).post(url, {**DETAILS, "name": "First"})
    page = login(world.asset_manager).post(url, {**DETAILS, "name": "Second"}).text
    assert "Someone else has changed this structure" in page
    assert 'value="Second"' in page
    assert Structure.objects.get().name == "First"


def test_search_filters_and_sorting(world, login):
    world.add_structure("A", name="Weir bridge", road="B100", year_built=1931, form="slab")
    world.add_structure("B", name="Weir culvert", road="A5", form="culvert")
    world.add_structure("C", name="100% new", road="A5", year_built=1990)
    client = login(world.viewer)
    for query, expected in [
        ({"q": "weir"}, ["A", "B"]),
        ({"q": "a5 WEIR"}, ["B"]),
        ({"q": "%"}, ["C"]),
        ({"structural_form": "slab"}, ["A"]),
        ({"built_from": 1950}, ["C"]),
        ({"sort": "-year_built"}, ["C", "A", "B"]),
        ({"status": "no_model", "page": 99}, ["A", "B", "C"]),
        ({"status": "below_required"}, []),
        ({"status": "changed"}, []),
    ]:
        assert references(client.get("/structures/", query)) == expected, query


def test_the_list_takes_the_same_queries_however_long_it_is(world, login, rating):
    client = login(world.viewer)
    with CaptureQueriesContext(connection) as few:
        client.get("/structures/")
    count = len(few)
    world.rate(world.add_bridge(reference="DEMO-001A"))
    for number in range(55):
        world.add_structure(f"T-{number}")
    with CaptureQueriesContext(connection) as many:
        response = client.get("/structures/")
    assert len(many) == count
    assert len(references(response)) == 50


def test_a_bridge_file_makes_a_structure_and_downloads_unchanged(world, login):
    client = login(world.assessor)
    client.post("/structures/from-file/", {"owner": world.owner.pk, "file": upload(bridge_text())})
    structure = Structure.objects.get()
    assert (structure.reference, structure.name, structure.year_built) == ("DEMO-001", "Mill Lane slab", 1958)
    assert read_bridge(client.get(f"/structures/{structure.pk}/revisions/1/file/").content) == bridge()


def test_a_bad_file_is_refused_by_line_and_leaves_nothing(world, login):
    text = bridge_text().replace("spans_m: [8.0]", "spans_m: [8000]")
    line = 1 + text[: text.index("spans_m")].count("\n")
    response = login(world.assessor).post(
        "/structures/from-file/", {"owner": world.owner.pk, "file": upload(text)}
    )
    assert f"line {line}, deck.spans_m" in response.text
    assert not Structure.objects.exists()


def test_an_upload_asks_which_year_is_right(world, login, structure):
    client, url = login(world.assessor), f"/structures/{structure.pk}/model/upload/"
    text = bridge_text().replace("year_built: 1958", "year_built: 1968")
    refused = client.post(url, {"file": upload(text), "based_on": 1})
    assert "the file gives 1968, but the register gives 1958" in refused.text
    client.post(url, {"file": upload(text), "based_on": 1, "year_from": "file"})
    structure.refresh_from_db()
    assert (structure.year_built, structure.current_revision.number) == (1968, 2)


def test_an_upload_of_another_bridges_file_is_pointed_out(world, login, structure):
    text = bridge_text().replace("DEMO-001", "X-9").replace("depth_mm: 440", "depth_mm: 430")
    client = login(world.assessor)
    response = client.post(
        f"/structures/{structure.pk}/model/upload/", {"file": upload(text), "based_on": 1}, follow=True
    )
    assert "reference is X-9, but this structure is DEMO-001" in response.text
    history = client.get(f"/structures/{structure.pk}/revisions/2/")
    assert [(each.before, each.after) for each in history.context["differences"]] == [("440 mm", "430 mm")]
