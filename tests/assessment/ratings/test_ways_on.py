"""A page that refuses, or lists, says what is wrong and where to go next."""

from assessment.jobs.models import Job
from assessment.ratings import changes
from assessment.ratings.services import request_rating
from tests.assessment.evidence.support import WEAK, add_cores, add_survey, remodel


def test_rate_names_what_stops_it_and_leads_there(world, structure, login):
    cores = add_cores(world.assessor, structure, WEAK)
    client, root = login(world.assessor), structure.get_absolute_url()
    for page in (client.post(f"{root}rate/"), client.get(f"{root}studies/new/")):
        assert page.status_code == 400
        assert "This structure cannot be rated yet" in page.text
        assert "Tests are weaker than the strength in use" in page.text
        assert f'href="{cores.get_absolute_url()}"' in page.text
    assert "Only an assessor can put this right" in login(world.asset_manager).post(f"{root}rate/").text


def test_rate_with_no_model_leads_to_the_editor(world, login):
    root = world.add_structure().get_absolute_url()
    assert f'href="{root}model/edit/">Enter the model' in login(world.assessor).post(f"{root}rate/").text


def test_a_refusal_leads_back_but_never_to_another_site(world, structure, login):
    def refused(referer):
        return (
            login(world.viewer)
            .get(f"/structures/{structure.pk}/edit/", headers={"Referer": referer, "Host": "testserver"})
            .text
        )

    assert 'href="http://testserver/jobs/">Go back' in refused("http://testserver/jobs/")
    assert "Go back" not in refused("https://elsewhere.invalid/")


def test_the_list_says_which_ratings_are_out_of_date_and_why(world, structure, rating, login, monkeypatch):
    def listed():
        page = login(world.viewer).get(f"/structures/{structure.pk}/ratings/")
        found = [changed for _, changed, _ in page.context["rows"]]
        assert page.text.count("Changed since:") == sum(map(bool, found))
        return found

    assert listed() == [[]]
    remodel(world, structure, ("surface: poor", "surface: good"))
    world.rate(structure)
    assert listed() == [[], ["model or evidence"]]
    remodel(world, structure)
    assert listed() == [["model or evidence"], []]
    add_survey(world.assessor, structure)
    monkeypatch.setattr(changes, "VERSION", "99.0.0")
    assert listed() == [["model or evidence", "engine"]] * 2


def test_a_batch_does_not_bury_the_jobs_page(world, structure, login):
    single = request_rating(world.assessor, structure)
    batched = request_rating(world.assessor, structure, priority=Job.Priority.BATCH)

    def listed(query):
        return list(login(world.viewer).get(f"/jobs/{query}").context["page"])

    assert "1 waiting" in login(world.viewer).get("/jobs/").text
    assert listed("") == [single]
    assert listed("?background=all") == listed("?background=queued") == [batched]
    assert listed("?background=failed") == []


def test_a_failed_job_names_the_place_in_words_and_leads_to_the_editor(world, structure, login):
    job = request_rating(world.assessor, structure)
    problem = {"field": "sections.edge_beam.bars[0].depth_mm", "line": None, "message": "too deep"}
    Job.objects.update(state="failed", problems=[problem])
    page = login(world.assessor).get(job.get_absolute_url()).text
    assert "Sections › edge_beam › Bars › no. 1 › Depth: too deep" in page
    assert "Edit the model" in page
    assert "Edit the model" not in login(world.viewer).get(job.get_absolute_url()).text
