"""The same request, sent twice."""

import re
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from assessment.accounts.models import ApiToken
from assessment.core.models import Receipt
from assessment.evidence.models import Defect
from assessment.people.models import Invitation
from assessment.register.models import Structure
from assessment.screening.models import Screening
from tests.assessment.evidence.support import pitting
from tests.support.threads import at_once


def drawn(client, url, **fields):
    """The form's fields, with the token of a page that has just been drawn."""
    return fields | {
        "csrfmiddlewaretoken": re.search(r'csrfmiddlewaretoken" value="(\w+)"', client.get(url).text)[1]
    }


def test_a_form_is_saved_once_however_fast_it_is_sent_again(transactional_db, world, login):
    client, url = login(world.asset_manager), "/screenings/new/"
    fields = {"axles": "4t", "structures": "A"}
    form = drawn(client, url, **fields)
    assert "no structure that you can see" in client.post(url, form).text
    world.add_structure("A")
    answers = at_once(4, lambda _: client.post(url, form)["Location"])
    assert answers == [Screening.objects.get().get_absolute_url()] * 4
    assert "so it was not saved again" in client.post(url, form, follow=True).text
    client.post(url, form | {"axles": "5t"})
    client.post(url, drawn(client, url, **fields))
    assert Screening.objects.count() == 3


def test_reloading_after_invite_shows_the_same_link_which_is_not_stored(world, login, mailoutbox):
    client, url = login(world.administrator), f"/organisations/{world.owner.pk}/members/"
    form = drawn(client, url, email="new@test.invalid", roles=["assessor"])
    first, again = (re.search(r"/invitations/[\w-]{30,}/", client.post(url, form).text)[0] for _ in range(2))
    assert (again, Invitation.objects.get().state, len(mailoutbox)) == (first, "open", 1)
    assert first.encode() not in bytes(Receipt.objects.get().secret_answer)


def test_the_api_takes_an_idempotency_key(world, structure, api):
    client, url = api(world.assessor), f"/api/v1/structures/{structure.pk}/defects/"

    def post(key, body, sender=client):
        return sender.post(url, {"entry": body}, headers={"Idempotency-Key": key})

    assert post("a", pitting(section_loss_pct=-1)).status_code == 400
    first, again = post("a", pitting()), post("a", pitting())
    assert (again.status_code, again.json(), again["Idempotent-Replayed"]) == (201, first.json(), "true")
    assert [post("a", pitting(2021)).status_code, post("a" * 256, pitting()).status_code] == [409, 400]
    assert post("a", pitting(), api(world.viewer)).status_code == 403
    Receipt.objects.update(secret_answer=None, at=timezone.now() - timedelta(minutes=1))
    assert "Check whether it was saved" in post("a", pitting()).text
    assert Defect.objects.count() == 1
    Receipt.objects.update(at=timezone.now() - timedelta(hours=25))
    assert post("a", pitting()).json()["id"] != first.json()["id"]
    ApiToken.objects.update(revoked_at=timezone.now())
    assert post("a", pitting()).status_code == 401


@pytest.mark.parametrize(("edit", "status"), [(b"", 201), (b"# edited", 409)])
def test_a_file_is_part_of_the_request(world, api, request, edit, status):
    client, content = (
        api(world.assessor),
        (request.config.rootpath / "tests/cases/mill-lane.yaml").read_bytes(),
    )
    for each, expected in ((content, 201), (content + edit, status)):
        body = {"file": SimpleUploadedFile("bridge.yaml", each)}
        answer = client.post(
            "/api/v1/structures/from-file/", body, "multipart", headers={"Idempotency-Key": "a"}
        )
        assert answer.status_code == expected, answer.text
    assert Structure.objects.count() == 1
