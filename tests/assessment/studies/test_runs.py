"""Studies and forecasts in the service."""

import datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from assessment.approval import capacities
from assessment.approval.models import Capacity, SubStandard
from assessment.core.errors import Conflict
from assessment.demo import stock
from assessment.evidence import defects, surveys
from assessment.forecast.models import Forecast, Outlook, outlook_overtaken
from assessment.forecast.services import overtaking, request_forecast
from assessment.jobs.models import Job
from assessment.jobs.runner import claim_next, run
from assessment.loadings.services import choose_set
from assessment.loadings.sets import current_set
from assessment.ratings.models import Rating
from assessment.register import extensions
from assessment.register.models import ModelRevision, Structure
from assessment.register.services import save_model
from assessment.studies.models import Study
from assessment.studies.services import request_study
from bench._stock import ALL_APPROVED, generate, scale_traffic
from tests.support.migrations import migrate
from tests.support.world import bridge

YEAR = timezone.localdate().year
ROLES = ("viewer", "asset_manager", "assessor", "checker", "approver", "administrator")


def survey(user, structure, years_ago, loss, earlier=None):
    place = {"type": "local_corrosion", "bars": "main", "from_m": 0, "to_m": 8}
    values = place | {"recorded_on": datetime.date(YEAR - years_ago, 1, 1), "section_loss_pct": loss}
    if earlier:
        return defects.supersede(user, earlier, values, version=earlier.version)
    return defects.record_defect(user, structure, values)


def carbonation(user, structure, location="Soffit"):
    values = {"surveyed_on": datetime.date(2008, 1, 1), "cover_mm": 45, "readings": [{"value": 20}]}
    return surveys.create_survey(user, structure, "carbonation", location=location, **values)


@pytest.fixture
def forecasted(world, structure, run_jobs):
    def make(**inputs):
        request_forecast(world.assessor, structure, {"years": 8} | inputs)
        run_jobs()
        return Forecast.objects.first()

    return make


def test_recorded_surveys_give_the_year_that_the_stock_is_ranked_by(world, structure, forecasted, api):
    # 18 t goes with 8.43% (tests/engine/forecast), which is 5.4 years after the last survey.
    survey(world.assessor, structure, 1, 3, survey(world.assessor, structure, 3, 1))
    made = forecasted()
    assert (Outlook.objects.get().level, Outlook.objects.get().year) == ("18t", YEAR + 4)
    answer = api(world.viewer).get(f"/api/v1/forecasts/{made.pk}/").json()
    assert (answer["out_of_date"], answer["result"]["levels"]["18t"]["year"]) == (False, YEAR + 4)
    assert not Structure.objects.filter(outlook_overtaken()).exists()


def test_a_forecast_that_stops_short_leaves_a_known_loss(world, structure, forecasted, login):
    # At 0.5% a year, 8.43% comes 10.9 years after the last survey.
    last = survey(world.assessor, structure, 1, 3, survey(world.assessor, structure, 3, 2))
    far, near = forecasted(years=12), forecasted(years=5)
    assert (near.outcome.levels["18t"].year, Outlook.objects.get().year) == (None, YEAR + 9)
    for url in (near.get_absolute_url(), structure.get_absolute_url()):
        assert f"{far}</a> looked further ahead" in login(world.viewer).get(url).text
    known = Outlook.objects.values("year", "last_year", "frozen_at").get()
    # As earlier versions left it.
    Outlook.objects.update(year=None, last_year=near.outcome.last_year, frozen_at=near.frozen_at)
    migrate("forecast", "0004_known_losses")
    assert Outlook.objects.values(*known).get() == known
    day = timezone.localdate()
    defects.repair_defect(world.assessor, last, version=last.version, repaired_on=day, repair_note="New bars")
    forecasted(years=5)
    assert Outlook.objects.get().year is None


def test_a_study_of_a_sound_model_names_the_closure(world, run_jobs, login, api):
    generate(world.owner, world.assessor, 6, designs=6, mix=ALL_APPROVED)
    sound = Capacity.objects.filter(level="normal_traffic")[0]
    today = timezone.localdate()
    held = {"structure": sound.structure, "owner": world.owner, "assessment": sound.assessment}
    record = SubStandard.objects.create(**held, level="3t", opened_on=today, review_on=today)
    record.measures.create(kind="closure", started_on=today, review_on=today, added_by=world.asset_manager)
    request_study(world.assessor, sound.structure, {})
    run_jobs()
    url = Study.objects.get().get_absolute_url()
    for text in (login(world.viewer).get(url).text, api(world.viewer).get(f"/api/v1{url}").text):
        assert ("in force: closure" in text, "no restriction" in text) == (True, False)


def test_surveys_before_a_repair_are_not_fitted(world, structure, forecasted):
    first = survey(world.assessor, structure, 9, 1)
    day = datetime.date(YEAR - 8, 1, 1)
    repaired = defects.repair_defect(
        world.assessor, first, version=1, repaired_on=day, repair_note="New bars"
    )
    survey(world.assessor, structure, 1, 3, repaired)
    assert forecasted().outcome.line is None
    assert (str(Outlook.objects.get()), Outlook.objects.get().year) == ("Too little data", None)


@pytest.mark.parametrize("news", ["model", "defect", "earlier survey", "carbonation"])
def test_news_overtakes_a_forecast(world, structure, forecasted, login, news):
    user = world.assessor
    first = survey(user, structure, 3, 5)
    last = survey(user, structure, 2, 3, first)
    made = forecasted()
    assert not overtaking(made)
    if news == "model":
        save_model(user, structure, bridge("mill-lane", ("depth_mm: 440", "depth_mm: 430")), based_on=1)
    elif news == "defect":
        survey(user, structure, 1, 4, last)
    elif news == "earlier survey":
        defects.correct_defect(user, first, first.data | {"section_loss_pct": 1}, version=1)
    else:
        carbonation(user, structure)
    for url in (made.get_absolute_url(), structure.get_absolute_url()):
        assert "Out of date" in login(world.viewer).get(url).text
    assert Structure.objects.filter(outlook_overtaken()).get() == structure


def test_undoing_a_change_makes_a_forecast_current_in_lists(
    world, structure, forecasted, django_capture_on_commit_callbacks
):
    survey(world.assessor, structure, 2, 3, survey(world.assessor, structure, 3, 5))
    forecasted()
    for based_on, depth in enumerate((430, 440), 1):
        with django_capture_on_commit_callbacks(execute=True):
            model = bridge("mill-lane", ("depth_mm: 440", f"depth_mm: {depth}"))
            save_model(world.assessor, structure, model, based_on=based_on)
        assert Structure.objects.filter(outlook_overtaken()).exists() == (depth == 430)
    usual = current_set(world.owner)
    scale_traffic(world.owner, world.asset_manager, 1.1)
    assert Structure.objects.filter(outlook_overtaken()).exists()
    with django_capture_on_commit_callbacks(execute=True):
        choose_set(world.asset_manager, usual, seen_hash=usual.hash)
    assert not Structure.objects.filter(outlook_overtaken()).exists()


def test_a_late_forecast_does_not_displace_a_newer_one(world, structure):
    request_forecast(world.assessor, structure, {})
    request_forecast(world.asset_manager, structure, {"years": 9})
    older, newer = claim_next(), claim_next()
    run(newer, heartbeat=False)
    run(older, heartbeat=False)
    assert Forecast.objects.first().job_id == newer.job.pk
    assert Outlook.objects.get().frozen_at == Forecast.objects.first().frozen_at


def test_neither_changes_the_model_or_the_approved_rating(world, run_jobs):
    generate(world.owner, world.assessor, 6, designs=6, mix=ALL_APPROVED)
    capacity = Capacity.objects.filter(rank__lt=5).order_by("-rank")[0]

    def records():
        return [
            list(each.objects.order_by("pk").values())
            for each in (Structure, ModelRevision, Rating, Capacity)
        ]

    before = records()
    request_study(world.assessor, capacity.structure, {})
    request_forecast(world.assessor, capacity.structure, {})
    run_jobs()
    assert Study.objects.get().outcome.alternatives
    assert Study.objects.get().outcome.present.capacity_factors == capacity.rating.factors
    assert Forecast.objects.get()
    assert records() == before
    assert not capacities.overtaking(Capacity.objects.get(pk=capacity.pk))


def test_asking_twice_gives_one_job(world, structure):
    assert request_study(world.assessor, structure, {}) == request_study(world.assessor, structure, {})
    with pytest.raises(Conflict):
        request_study(world.assessor, structure, {"surfacing_mm": 50})


@pytest.mark.parametrize(
    ("name", "model", "allowed"),
    [
        ("studies", Study, ("asset_manager", "assessor", "checker")),
        ("forecasts", Forecast, ("asset_manager", "assessor")),
    ],
)
def test_permissions_and_constant_queries(world, login, api, run_jobs, name, model, allowed):
    structure = world.add_bridge("spalled-beam")
    base = f"/structures/{structure.pk}/{name}/"

    def queries():
        run_jobs()
        counts, client, one = [], login(world.assessor), f"/{name}/{model.objects.first().pk}/"
        for url in (base, one, f"{base}new/", f"/api/v1{base}", f"/api/v1{one}"):
            with CaptureQueriesContext(connection) as made:
                assert client.get(url).status_code == 200
            counts.append(len(made))
            assert login(world.outsider).get(url).status_code == 404
            assert login(world.viewer).get(url).status_code == (403 if "new" in url else 200)
        return counts

    carbonation(world.assessor, structure)
    assert api(world.assessor).post(f"/api/v1{base}", {}, format="json").status_code == 202
    few = queries()
    for role in ROLES:
        user = getattr(world, role)
        carbonation(world.assessor, structure, role)
        assert api(user).post(f"/api/v1{base}", {}, format="json").status_code == (
            202 if role in allowed else 403
        )
        assert login(user).post(f"{base}new/").status_code == (302 if role in allowed else 403)
    assert api(world.outsider).post(f"/api/v1{base}", {}, format="json").status_code == 404
    assert queries() == few
    assert model.objects.count() == len(allowed) + 1


@pytest.mark.parametrize("name", ["studies", "forecasts"])
def test_bad_input_is_refused_and_queues_nothing(world, structure, api, login, name):
    client, url = api(world.assessor), f"/api/v1/structures/{structure.pk}/{name}/"
    for body in (
        [1],
        {"\x00": 1},
        {"years": 10**400, "surfacing_mm": 10**400},
        {"rates": [{"defect": "\x00", "pct_per_year": True}], "whole_deck": 3},
        {"strengths": [{"material": "none", "strength_mpa": 30}]},
        {"rates": [{"defect": "none", "pct_per_year": 1}]},
    ):
        assert client.post(url, body, format="json").status_code == 400, body
    bare = f"/structures/{world.add_structure().pk}/{name}/"
    assert client.post(f"/api/v1{bare}", {}, format="json").status_code == 400
    assert "needs a structural model" in login(world.assessor).get(bare).text
    assert login(world.assessor).get(f"{bare}new/").status_code == 400
    assert not Job.objects.exists()


def test_the_demonstration_only_queues_its_work(db, monkeypatch):
    wanted = [each for each in extensions.demo_loaders if each.name in ("evidence", "studies", "forecast")]
    monkeypatch.setattr(extensions, "demo_loaders", wanted)
    stock.load()
    jobs = Job.objects.order_by("pk")
    assert [(e.kind, e.priority) for e in jobs] == [("forecast", 10), ("forecast", 10), ("study", 10)]
    assert len(jobs[0].payload["observations"]["histories"][0]["earlier"]) == 2
