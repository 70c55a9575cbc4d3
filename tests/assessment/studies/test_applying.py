"""An alternative becomes an ordinary revision, or leads to the evidence that it needs."""

import pytest
import yaml

from assessment.studies.models import Study
from assessment.studies.services import request_study
from engine.bridge import read_bridge
from engine.bridge.files import dump_as_typed, plain_data, validated
from engine.studies.inputs import StudyInputs
from tests.assessment.evidence.support import add_cores, add_pitting, adopt
from tests.support.world import BRIDGES

GIVEN = yaml.safe_load((BRIDGES.parent / "studies" / "mill-lane-study.yaml").read_text())
SITE = {"surfacing_now_mm": 100, "surfacing_mm": 60, "lane_share": 0.3}


@pytest.fixture
def defect(world, structure):
    adopt(world.assessor, add_cores(world.assessor, structure))
    return add_pitting(world.assessor, structure)


@pytest.fixture
def studied(world, structure, defect, run_jobs):
    def run(inputs):
        request_study(world.assessor, structure, inputs)
        run_jobs()
        return Study.objects.get()

    return run


def apply(client, study, key, **more):
    return client.post(f"/api/v1/studies/{study.pk}/apply/", {"alternative": key, **more}, format="json")


def assert_keeps_its_promise(world, structure, study, key):
    promised = next(each.standing for each in study.outcome.alternatives if each.key == key)
    rating = world.rate(structure)
    assert rating.revision.number == 2
    assert {e: rating.factors[e] for e in promised.capacity_factors} == pytest.approx(
        promised.capacity_factors
    )
    # The evidence stays in its records.
    assert not rating.revision.bridge.deterioration
    assert not any(getattr(each, "cores", None) for each in rating.revision.bridge.materials.values())


@pytest.mark.slow
@pytest.mark.parametrize("key", ["surface", "surfacing", "lanes", "depths"])
def test_work_on_site_is_applied_only_once_it_is_said_to_be_done(world, structure, studied, api, key):
    study, client = studied(SITE), api(world.assessor)
    assert apply(client, study, key).json()["error"]["problems"][0]["field"] == "done_on_site"
    answer = apply(client, study, key, done_on_site="May 2024, site diary.")
    assert answer.json()["note"].endswith("from study 1. May 2024, site diary.")
    assert_keeps_its_promise(world, structure, study, key)
    assert apply(client, study, key, done_on_site="Again.").status_code == 409


@pytest.mark.slow
def test_another_analysis_is_shown_and_then_saved(world, structure, studied, login):
    whole = plain_data(validated(StudyInputs, GIVEN))["whole_deck"]
    study, client = studied({"whole_deck": whole, "only_analyses": True}), login(world.assessor)
    url = f"/studies/{study.pk}/apply/grillage/"
    assert "In the new revision" in client.get(url).text
    assert structure.revisions.count() == 1
    assert "Revision 2 of the model is saved" in client.post(url, follow=True).text
    assert_keeps_its_promise(world, structure, study, "grillage")


def test_a_test_or_a_repair_leads_to_its_record(world, structure, defect, studied, login, api):
    study = studied({})
    page = login(world.assessor).get(study.get_absolute_url()).text
    assert f"/structures/{structure.pk}/test-sets/new/steel/" in page
    assert f"/defects/{defect.pk}/repair/" in page
    for key, words in [
        ("test:mild-steel", "recorded as evidence"),
        ("repair:#1", "recorded"),
        ("plate", "has no"),
    ]:
        assert words in apply(api(world.assessor), study, key, done_on_site="Yes.").text
    assert "Apply to the model" not in login(world.asset_manager).get(study.get_absolute_url()).text
    for user, status in [(world.asset_manager, 403), (world.outsider, 404)]:
        assert apply(api(user), study, "surface", done_on_site="Yes.").status_code == status
        assert login(user).get(f"/studies/{study.pk}/apply/surface/").status_code == status
    assert structure.revisions.count() == 1


@pytest.mark.slow
@pytest.mark.parametrize("key", ["surfacing", "lanes"])
def test_a_model_typed_as_drawn_keeps_the_new_figure(world, login, api, run_jobs, key):
    structure = world.add_bridge("as-drawn")
    add_pitting(world.assessor, structure, from_m=1, to_m=3, section_loss_pct=40)
    assert "Lane share" not in login(world.assessor).get(f"/structures/{structure.pk}/studies/new/").text
    inputs = {"surfacing_now_mm": 101.6, "surfacing_mm": 50, "carriageway_width_m": 3}
    request_study(world.assessor, structure, inputs)
    run_jobs()
    study = Study.objects.get()
    assert apply(api(world.assessor), study, key, done_on_site="May 2024.").status_code == 201
    assert_keeps_its_promise(world, structure, study, key)
    retyped = read_bridge(dump_as_typed(structure.current_revision.bridge))
    assert retyped.deck == structure.current_revision.bridge.deck
