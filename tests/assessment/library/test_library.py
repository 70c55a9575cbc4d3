"""The library's pages and endpoints. The expected roles are those of docs/reference/library.md."""

import pytest
from django.core.files.base import ContentFile

from assessment.audit.models import AuditEntry
from assessment.core.errors import Conflict
from assessment.library import services
from assessment.library.models import Entry, Upload
from assessment.register.grants import revoke_access
from assessment.register.services import current_bridge
from tests.support.dxf import TEE, drawing, rectangle, saved
from tests.support.world import bridge

API = "/api/v1/library/"


@pytest.fixture
def entry(world, structure):
    return services.add_from_model(world.assessor, structure, name="Type <A>")


def fresh(structure):
    structure.refresh_from_db()
    return current_bridge(structure)


def test_a_bridge_is_saved_and_copied_without_its_damage_or_its_name(world, login):
    source, target = world.add_bridge("mill-lane-corroded"), world.add_structure(year_built=1975)
    client = login(world.assessor)
    url = f"/structures/{source.pk}/library/save/"
    assert "Left behind: deterioration" in client.get(url).text
    sent = {"name": "Type <A>", "based_on": 1, "materials.deck-concrete.fcu_mpa": "21"}
    assert "has changed" in client.post(url, sent | {"based_on": 7}).text
    assert "Type &lt;A&gt;" in client.post(url, sent, follow=True).text
    assert "already has" in client.post(url, sent | {"name": "type  <a>"}).text
    assert "<svg" in client.get(f"/structures/{target.pk}/library/").text
    client.post(f"/structures/{target.pk}/library/{Entry.objects.get().pk}/", {"based_on": 0})
    copied, original = fresh(target), bridge("mill-lane-corroded")
    assert (copied.reference, copied.year_built, copied.deterioration) == ("T-1", 1975, ())
    assert (copied.sections, copied.deck) == (original.sections, original.deck)


def test_a_copy_cannot_displace_a_bridges_own_findings(world, entry):
    target = world.add_bridge("mill-lane-corroded", reference="T-2")
    with pytest.raises(Conflict, match="would lose: deterioration"):
        services.copy_entry(world.assessor, entry, target, based_on=1)


def test_an_invented_entry_serves_no_real_structure(world, entry):
    with pytest.raises(Conflict, match="invented"):
        services.copy_entry(world.assessor, entry, world.add_structure(is_invented=False), based_on=0)


def test_a_section_through_the_api(world, structure, login):
    client, source = login(world.assessor), world.add_bridge("mill-lane-cored", reference="T-2")
    name, section = next(iter(bridge("mill-lane-cored").sections.items()))
    sent, key = (
        {"structure": source.pk, "section": name, "name": "Strip"},
        f"materials.{section.concrete}.fcu_mpa",
    )

    def post(path, body):
        return client.post(API + path, body, content_type="application/json")

    assert key in post("", sent).text
    made = post("", sent | {"figures": {key: "21"}}).json()
    assert "deck" not in made["data"]
    assert post(f"{made['id']}/copy/", {"structure": structure.pk, "based_on": 9}).status_code == 409
    assert post(f"{made['id']}/copy/", {"structure": structure.pk, "based_on": 1}).json()["revision"] == 2
    model = fresh(structure)
    assert model.materials[model.sections[f"{name} 2"].concrete].fcu_mpa == 21
    assert model.sections[name] == bridge().sections[name]
    url = f"{API}{made['id']}/"
    assert client.patch(url, {"note": "Drawing 7"}, content_type="application/json").json()["name"] == "Strip"
    assert client.delete(url).status_code == 204
    trail = AuditEntry.objects.filter(action__startswith="library.").order_by("pk")
    assert [each.action for each in trail] == ["library.added", "library.changed", "library.removed"]


def test_who_may_see_and_change_it(world, structure, entry, login):
    def answers(user):
        client, page = login(user), entry.get_absolute_url()
        seen = client.get(API).json()["count"], client.get(page).status_code
        return *seen, client.post(page, {"name": entry.name}).status_code

    assert answers(world.outsider) == answers(world.consultant_assessor) == (0, 404, 404)
    assert answers(world.viewer) == answers(world.checker) == (1, 200, 403)
    assert answers(world.asset_manager) == (1, 200, 302)
    other = world.add_bridge("box-culvert")
    grant = world.share(other)
    assert answers(world.consultant_assessor) == (1, 200, 403)
    assert structure.reference not in login(world.consultant_assessor).get(entry.get_absolute_url()).text
    assert login(world.consultant_checker).get(f"/structures/{other.pk}/library/save/").status_code == 403
    assert login(world.consultant_assessor).post(f"/library/{entry.pk}/remove/").status_code == 403
    own = services.add_from_model(world.consultant_assessor, other, name="Box")
    assert services.may_change(world.consultant_assessor, own)
    revoke_access(world.asset_manager, grant)
    assert answers(world.consultant_assessor) == (0, 404, 404)
    assert not services.may_change(world.consultant_assessor, own)


def test_nothing_passes_between_owners(world, entry, login):
    from assessment.register.services import create_structure

    both = world.member("both", world.other_owner, "assessor")
    world.share(entry.source.structure, organisation=world.other_owner)
    theirs = create_structure(both, world.other_owner, reference="O-1", name="Other", is_invented=True)
    assert (
        login(both).post(f"/structures/{theirs.pk}/library/{entry.pk}/", {"based_on": 0}).status_code == 404
    )
    with pytest.raises(Conflict, match="only its owner's"):
        services.copy_entry(both, entry, theirs, based_on=0)


def test_an_outline_on_the_page(world, login):
    client, url = login(world.assessor), f"/library/owners/{world.owner.pk}/outline/"
    assert login(world.viewer).get(url).status_code == 403
    assert "DWG" in client.post(url, {"do": "upload", "file": ContentFile(b"AC1032", "a.dxf")}).text
    file = ContentFile(saved(drawing(TEE, rectangle(300, 500, 2000), units=0)), "beam.dxf")
    asking = client.post(url, {"do": "upload", "file": file}).url
    client.post(asking, {"do": "save", "name": "Too soon"})
    assert not Entry.objects.exists()
    page = client.post(f"{asking}&unit=mm&outline=2", {"do": "save", "name": "Rib"}, follow=True)
    assert "300 mm wide and 500 mm deep" in page.text
    assert not Upload.objects.exists()
    assert "has been saved" in client.get(asking).text


def test_an_outline_through_the_api(world, login):
    def post(**answers):
        file = ContentFile(saved(drawing(TEE, units=0)), "beam.dxf")
        sent = {"owner": world.owner.pk, "name": "Tee", "file": file, **answers}
        return login(world.assessor).post(API + "outlines/", sent, format="multipart")

    assert post().status_code == 400
    assert [-600, 0] in post(unit="mm").json()["entry"]["data"]["points_mm"]
