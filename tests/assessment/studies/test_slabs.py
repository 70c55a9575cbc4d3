"""A better analysis for every restricted slab."""

from assessment.jobs.models import Job
from assessment.register.models import Structure
from assessment.register.services import save_model
from assessment.studies import slabs
from assessment.studies.models import Study
from engine.bridge import bridge_from_data
from tests.engine.plate.slabs import section, slab

#: Its main bars carry the traffic once the whole width shares it, but its bars across fail elastically.
WEAK_ACROSS = slab(5, 4, main=section(700, (20, 125), (12, 300)), across=section(700, (6, 400), (6, 400)))


def test_a_manager_tries_every_restricted_slab_once(world, structure, rating, login, api, run_jobs):
    structure.refresh_from_db()
    page = login(world.asset_manager).get("/studies/slabs/")
    assert [each.structure for each in page.context["rows"]] == [structure]
    assert "Not tried yet" in page.text
    assert api(world.viewer).post("/api/v1/studies/slabs/").status_code == 403
    answer = api(world.asset_manager).post("/api/v1/studies/slabs/")
    assert (answer.status_code, len(answer.json()["jobs"])) == (202, 1)
    assert Job.objects.get(kind="study").priority == Job.Priority.BATCH
    assert not api(world.asset_manager).post("/api/v1/studies/slabs/").json()["jobs"]
    run_jobs()
    # A strip does not say how wide its deck is.
    assert "No plastic analysis was run. It needs the deck" in login(world.viewer).get("/studies/slabs/").text
    assert "No slab was left to try" in login(world.assessor).post("/studies/slabs/", follow=True).text


def test_a_slab_may_need_nothing_but_a_better_analysis(world, structure, login, run_jobs):
    Structure.objects.update(year_built=WEAK_ACROSS["year_built"])
    structure.refresh_from_db()
    save_model(
        world.assessor,
        structure,
        bridge_from_data(WEAK_ACROSS),
        based_on=structure.current_revision.number,
    )
    world.rate(structure)
    login(world.asset_manager).post("/studies/slabs/")
    run_jobs()
    study = Study.objects.get()
    assert study.summary.startswith("It needs nothing but a better analysis")
    assert "plastic-method" in [each.key for each in study.outcome.alternatives[0].notices]
    assert "A plastic analysis" in login(world.viewer).get("/studies/slabs/").text


def test_each_model_is_read_once_however_often_the_page_is_shown(
    world, structure, rating, login, monkeypatch
):
    client = login(world.viewer)
    client.get("/studies/slabs/")
    monkeypatch.delattr(slabs, "has_a_slab")
    assert [each.structure for each in client.get("/studies/slabs/").context["rows"]] == [structure]
