"""Mill Lane's expected ratings are those of tests/cases/expected.json, from a separate calculation."""

import hashlib
import json
from dataclasses import replace
from pathlib import Path

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.storage import default_storage

from assessment.jobs import runner
from assessment.jobs.services import cancel
from assessment.ratings import extensions as ratings_extensions
from assessment.ratings.changes import changes_since
from assessment.ratings.models import Rating
from assessment.ratings.report import report_context
from assessment.ratings.services import request_rating
from assessment.register import extensions
from assessment.register.models import Structure
from assessment.register.services import save_model, update_structure
from engine.bridge import bridge_data, bridge_hash, read_bridge
from engine.errors import InputError
from engine.loading import default_loading, loading_data, loading_from_data, read_loading
from tests.support.world import bridge

EXPECTED = json.loads((Path(__file__).parents[2] / "cases" / "expected.json").read_text())


def spelt(rating):
    return [(each.place, each.before, each.after) for each in changes_since(rating)]


def listed_as_changed(world, login):
    return len(login(world.viewer).get("/structures/", {"status": "changed"}).context["page"]) == 1


def test_through_the_api_to_the_report(world, structure, api, run_jobs):
    client = api(world.assessor)
    queued = client.post(f"/api/v1/structures/{structure.pk}/rate/")
    assert (queued.status_code, queued.json()["state"]) == (202, "queued")
    run_jobs()
    url = f"/api/v1/ratings/{client.get(queued['Location']).json()['result']['rating']}/"
    rating = client.get(url).json()
    expected = EXPECTED["mill-lane.yaml"]
    assert rating["level"] == rating["result"]["rating"] == expected["rating"]
    for level, outcome in expected["levels"].items():
        assert rating["factors"][level] == pytest.approx(outcome["capacity_factor"], rel=0.005)
    assert (rating["out_of_date"], rating["loading_confirmed"], rating["revision"]) == (False, False, 1)
    assert bridge_hash(read_bridge(client.get(f"{url}input/").content)) == rating["input_hash"]
    assert read_loading(client.get(f"{url}loading/").content) == default_loading()

    pdf = client.get(f"{url}pdf/", HTTP_ACCEPT="application/pdf").content
    assert pdf.startswith(b"%PDF")
    assert hashlib.sha256(pdf).hexdigest() == rating["pdf_hash"]
    assert api(world.outsider).get(f"{url}pdf/").status_code == 404
    Path(Rating.objects.get().pdf.path).write_bytes(pdf[:-100])
    assert "missing or damaged" in client.get(f"{url}pdf/").json()["error"]["message"]


def test_the_input_is_frozen_when_the_rating_is_asked_for(world, structure, run_jobs):
    job = request_rating(world.assessor, structure, with_pdf=False)
    save_model(world.assessor, structure, bridge("mill-lane-cored"), based_on=1)
    run_jobs()
    rating = Rating.objects.get(job=job)
    assert (rating.level, rating.revision.number) == ("18t", 1)
    assert changes_since(rating)
    assert Structure.objects.get().changed_since_rating


def test_pressing_rate_twice_makes_one_job(world, structure):
    assert request_rating(world.assessor, structure) == request_rating(world.assessor, structure)


def test_an_older_input_that_finishes_late_is_not_the_latest_rating(world, structure):
    request_rating(world.assessor, structure, with_pdf=False)
    slow = runner.claim_next()
    save_model(world.assessor, structure, bridge("mill-lane-corroded"), based_on=1)
    newer = world.rate(structure)
    runner.run(slow, heartbeat=False)
    assert Rating.objects.count() == 2
    assert Structure.objects.get().latest_rating == newer


def test_studies_and_checks_never_become_the_latest_rating(world, structure, rating):
    check = world.rate(
        structure, world.checker, bridge=bridge("mill-lane-cored"), purpose=Rating.Purpose.CHECK
    )
    save_model(world.assessor, structure, bridge("mill-lane-corroded"), based_on=1)
    study = world.rate(structure, revision=rating.revision)
    assert (check.level, check.revision, study.purpose) == ("26t", None, "study")
    assert structure.latest_rating == rating
    with pytest.raises(InputError, match="only the current model"):
        request_rating(world.assessor, structure, bridge=bridge(), purpose=Rating.Purpose.CURRENT)
    with pytest.raises(PermissionDenied):
        request_rating(world.assessor, structure, bridge=bridge(), purpose=Rating.Purpose.CHECK)


def test_there_must_be_a_model_to_rate(world, login):
    response = login(world.assessor).post(f"/structures/{world.add_structure().pk}/rate/")
    assert response.status_code == 400
    assert "no structural model yet" in response.text


def test_a_report_whose_job_was_cancelled_is_removed(world, structure, run_jobs, monkeypatch):
    job = request_rating(world.assessor, structure)
    monkeypatch.setattr(
        "assessment.ratings.services.render_pdf", lambda _: cancel(world.assessor, job) or b"%PDF"
    )
    stored = []
    save = default_storage.save
    monkeypatch.setattr(default_storage, "save", lambda *given: stored.append(save(*given)) or stored[0])
    run_jobs()
    assert not Rating.objects.exists()
    assert not default_storage.exists(stored[0])


def test_only_details_that_reach_the_bridge_file_put_a_rating_out_of_date(world, structure, rating, login):
    update_structure(world.assessor, structure, version=1, road="B100")
    assert spelt(rating) == []
    assert not listed_as_changed(world, login)
    update_structure(world.assessor, structure, version=2, year_built=1936)
    assert spelt(rating) == [("Year built", "1958", "1936")]
    assert listed_as_changed(world, login)
    assert "Out of date" in login(world.viewer).get(rating.get_absolute_url()).text


def test_a_new_engine_or_loading_set_puts_a_rating_out_of_date(world, structure, rating, monkeypatch):
    data = loading_data(default_loading())
    data["factors"]["traffic"]["value"] = 1.6
    corrected = extensions.Loading(loading_from_data(data), confirmed=True)
    monkeypatch.setattr(extensions, "loading_sources", [lambda owner: corrected])
    monkeypatch.setattr("assessment.ratings.changes.VERSION", "99.0")
    figure, confirmation, engine = spelt(rating)
    assert "traffic" in figure[0]
    assert figure[1:] == ("1.5", "1.6")
    assert confirmation == ("Loading set", "unconfirmed", "confirmed by the owner")
    assert engine == ("Engine version", rating.engine_version, "99.0")
    again = world.rate(structure)
    assert again.loading_confirmed
    # A capacity factor is inversely proportional to the factor on traffic.
    assert again.factors["18t"] == pytest.approx(rating.factors["18t"] * 1.5 / 1.6, abs=0.002)


def test_an_input_source_reaches_the_rating_and_is_remembered(world, structure, rating, monkeypatch):
    pitting = bridge_data(bridge("mill-lane-corroded"))["deterioration"]
    source = extensions.InputSource("test", lambda _, data: ({**data, "deterioration": pitting}, [17]))
    monkeypatch.setattr(extensions, "input_sources", [source])
    [(place, _, after)] = spelt(rating)
    assert place.startswith("Deterioration")
    assert "25%" in after
    corroded = world.rate(structure)
    assert corroded.snapshots == {"test": [17]}
    assert corroded.factors["18t"] < rating.factors["18t"]
    pitting[0]["bars"] = "gone"
    assert "cannot be rated" in spelt(corroded)[0][2]


def test_the_result_page_links_each_level_to_its_working(world, login):
    rating = world.rate(world.add_bridge("mill-lane-corroded"))
    client, working = login(world.viewer), f"/ratings/{rating.pk}/working/"
    page = client.get(rating.get_absolute_url()).text
    assert page.index("Warnings") < page.index("Not assessed") < page.index("<h2>Levels")
    assert "Below the required level" in page
    assert "Sensitivity" in page
    for key, level in rating.all_levels.items():
        assert f'href="{working}?level={key}"' in page
        assert len(client.get(working, {"level": key}).context["sheets"]) == len(level.working) > 0
    assert "3.1.8" in client.get(working, {"of": rating.outcome.materials[0].working}).text
    assert client.get(working, {"level": "90t"}).status_code == 404


def test_two_ratings_side_by_side(world, structure, rating, login):
    save_model(world.assessor, structure, bridge("mill-lane-cored"), based_on=1)
    cored, client = world.rate(structure), login(world.checker)
    path = f"/ratings/{rating.pk}/compare/{cored.pk}/"
    chosen = client.get(f"/structures/{structure.pk}/ratings/", {"first": rating.pk, "second": cored.pk})
    assert chosen.url == path
    assert "44.5, 51, 47.5, 39, 54.5, 48 MPa" in client.get(path).text
    answer = client.get(f"/api/v1{path}").json()
    assert (answer["first"]["level"], answer["second"]["level"]) == ("18t", "26t")
    assert answer["levels"][0]["change_pct"] > 0


def test_other_subjects_add_to_the_page_and_the_report(world, rating, login, monkeypatch):
    panel = ratings_extensions.RatingPanel(
        "jobs/problems.html", lambda _, each: {"job": {"error": f"About {each}"}}
    )
    monkeypatch.setattr(ratings_extensions, "rating_panels", [panel, replace(panel, context=lambda *_: None)])
    assert login(world.viewer).get(rating.get_absolute_url()).text.count("<p>About Rating 1</p>") == 1
    monkeypatch.setattr(
        extensions, "report_sources", [lambda s, _, so_far: replace(so_far, conclusions=s.name)]
    )
    context = report_context(rating)
    assert (context.conclusions, context.owner, context.demonstration) == (
        "Mill Lane slab",
        world.owner.name,
        True,
    )


def test_the_job_page_shows_progress_and_then_moves_on_to_the_result(world, structure, login):
    client, polling = login(world.assessor), {"HX-Request": "true"}
    url = request_rating(world.assessor, structure, with_pdf=False).get_absolute_url()
    assert "Waiting for a worker" in client.get(url).text
    claim = runner.claim_next()
    claim.progress(0.25, "Placing the lorries")
    assert 'value="0.25' in client.get(url, headers=polling).text
    runner.run(claim, heartbeat=False)
    assert client.get(url, headers=polling)["HX-Redirect"] == Rating.objects.get().get_absolute_url()


def test_the_page_shows_other_loadings_and_results_with_no_diagrams(world, rating, login, monkeypatch):
    """The figures are those of a level, relabelled: this tests the page and not the calculation."""
    result = rating.result
    case = {**result["levels"]["26t"], "title": "Test load", "speed": "low", "accompanied": True}
    case["accompanying_effect"] = 12.3
    special = {"title": "Test", "reserve_factor": 0.9, "verdict": "fail", "governing": 0, "cases": [case]}
    required = [{"level": "26t", "k": 0.8, "source": "Bridge file", "verdict": "pass"}]
    changed = {
        "levels": {
            key: {**each, "diagram": None, "influence": None} for key, each in result["levels"].items()
        },
        "special_vehicles": {"Test": special},
        "model_2": {"k": 0.9, "level": "26t", "required": required, "governing": case},
    }
    monkeypatch.setattr(Rating, "outcome", rating.outcome.model_validate(result | changed))
    client = login(world.viewer)
    page = client.get(rating.get_absolute_url()).text
    assert "+ 12.3 accompanying" in page
    assert "26 t needs K = 0.8: pass" in page
    for key in ("special-0-0", "model-2"):
        assert f"working/?level={key}" in page
        assert "Test load: factor" in client.get(f"/ratings/{rating.pk}/working/", {"level": key}).text
