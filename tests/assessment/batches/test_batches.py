import csv
import io

import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext

from assessment.accounts.models import Role
from assessment.approval.models import Capacity, Measure, SubStandard
from assessment.audit.services import verify
from assessment.batches import reading, services
from assessment.cli.main import main
from assessment.jobs import runner
from assessment.jobs.models import Job
from assessment.loadings.services import confirm_current
from assessment.ratings.changes import changes_since
from assessment.ratings.models import Rating
from assessment.ratings.services import request_rating
from assessment.register.grants import revoke_access
from assessment.register.models import Structure
from assessment.register.services import save_model
from bench._stock import ALL_APPROVED, ALL_RATED, generate, scale_traffic
from engine.rating.build import rate
from tests.assessment.evidence.support import add_pitting
from tests.support.world import bridge


def outcomes(user, batch):
    return {item.structure.reference: item.outcome for item in reading.items(user, batch)}


def test_a_new_loading_set_moves_each_factor_in_proportion_and_says_why(
    world, keeper, slabs, run_jobs, login
):
    with pytest.raises(ValidationError, match="No structure"):
        services.start(keeper, world.owner)
    scale_traffic(world.owner, keeper, 1.25)
    batch = services.start(keeper, world.owner)
    run_jobs()
    weak, strong = reading.items(keeper, batch)
    assert (weak.outcome, weak.level_before, weak.level_after, weak.compared_at) == (
        "lower",
        "18t",
        "7.5t",
        "18t",
    )
    assert (strong.outcome, strong.compared_at) == ("factor_fell", "normal_traffic")
    for item in (weak, strong):
        # A capacity factor is the reserve over the factored traffic, so it falls to 1 / 1.25 of what it was.
        assert item.change_pct == pytest.approx(-20, abs=0.2)
        assert item.causes == ["loading"]
        assert ("1.5", "1.875") in [(each["before"], each["after"]) for each in item.changes]
        assert item.structure.latest_rating == item.after
        assert not item.after.pdf and not changes_since(item.after)
    assert "moment" in weak.check_after
    table = (
        login(world.viewer).get(f"/batches/{batch.pk}/export.csv?outcome=lower").content.decode("utf-8-sig")
    )
    [row] = csv.DictReader(io.StringIO(table))
    assert (row["Rating before"], row["Rating after"], row["Why"]) == ("18 t", "7.5 t", "Loading set")
    assert not verify().faults


def test_it_never_changes_an_approved_capacity_up_or_down(world, keeper, run_jobs):
    """A lower level stands provisionally, in a sub-standard record, until a rating bears the approval out."""
    generate(world.owner, world.assessor, 4, designs=4, mix=ALL_APPROVED)

    def records():
        return {e.structure_id: (e.level, e.provisional_rating_id) for e in SubStandard.objects.open()}

    def rerate(times, moved):
        scale_traffic(world.owner, keeper, times)
        batch = services.start(keeper, world.owner)
        run_jobs()
        [progress] = reading.progress_of(keeper, [batch])
        assert progress.counts[moved] > 0
        assert progress.below_approved == progress.counts["lower"] + progress.counts["now_fails"]
        assert list(Capacity.objects.values()) == capacities
        assert list(Measure.objects.values("pk", "kind", "limit", "ended_on")) == measures
        return reading.items(keeper, batch)

    capacities, approved = list(Capacity.objects.values()), records()
    measures = list(Measure.objects.values("pk", "kind", "limit", "ended_on"))
    fallen = {
        each.structure_id: (each.level_after, each.after_id)
        for each in rerate(1.9, "lower")
        if each.outcome == "lower" and each.structure.is_below_required
    }
    assert fallen.keys() & approved.keys() and fallen.keys() - approved.keys()
    assert records() == approved | fallen
    rerate(0.36, "higher")
    assert records() == approved
    assert SubStandard.objects.exclude(closed_on=None).count() == len(fallen.keys() - approved.keys())


def test_each_scope_takes_its_own_structures(world, keeper, slabs, run_jobs, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr("engine.rating.rate", rate)
        for module in ("engine.rating.build", "engine.version"):
            earlier.setattr(f"{module}.VERSION", "0.0.1")
        world.rate(world.add_bridge(reference="OLD"))
    world.add_bridge(reference="NEW")
    world.add_structure("BARE")

    def run(scope, **options):
        batch = services.start(keeper, world.owner, scope=scope, **options)
        run_jobs()
        return {
            item.structure.reference: (item.outcome, item.causes) for item in reading.items(keeper, batch)
        }

    add_pitting(world.assessor, slabs[1], section_loss_pct=90)
    save_model(world.assessor, slabs[0], bridge("mill-lane", ("surface: poor", "surface: good")), based_on=1)
    assert run("outdated") == {"OLD": ("unchanged", ["engine"])}
    found = run("changed")
    assert found.pop("DEMO-001") in (("higher", ["model"]), ("factor_rose", ["model"]))
    assert found == {"STRONG": ("lower", ["evidence"]), "NEW": ("first", [])}
    assert run("all", filters={"q": "old"}) == {"OLD": ("unchanged", [])}
    confirm_current(world.approver, world.owner, "Invented")
    assert run("outdated", structures=[slabs[0].pk]) == {"DEMO-001": ("unchanged", ["confirmation"])}


def test_a_structure_that_cannot_be_rated_fails_alone(world, keeper, slabs, run_jobs, login):
    add_pitting(world.assessor, slabs[0])
    save_model(
        world.assessor,
        slabs[0],
        bridge("mill-lane", ("name: main", "name: other"), ("diameter_mm: 32", "diameter_mm: 25")),
        based_on=1,
    )
    batch = services.start(keeper, world.owner, scope="all")
    run_jobs()
    assert outcomes(keeper, batch) == {"DEMO-001": "failed", "STRONG": "unchanged"}
    assert "The input has problems" in login(keeper).get(batch.get_absolute_url()).text


def test_an_input_is_frozen_when_its_turn_comes(world, keeper, slabs, run_jobs):
    """An assessor rates both while the batch waits, and then changes one of them again."""
    batch = services.start(keeper, world.owner, scope="all")
    with pytest.raises(ValidationError, match="already has in hand"):
        services.start(keeper, world.owner, scope="all")
    singles = [request_rating(world.assessor, each, with_pdf=False) for each in slabs]
    for job in singles:
        claim = runner.claim_next()
        assert claim.job == job
        runner.run(claim, heartbeat=False)
    add_pitting(world.assessor, slabs[0])
    run_jobs()
    assert outcomes(keeper, batch) == {"DEMO-001": "lower", "STRONG": "skipped"}
    assert not any(changes_since(each.latest_rating) for each in Structure.objects.all())


def test_cancelling_keeps_what_is_saved_and_saves_no_more(world, keeper, slabs, run_jobs, api):
    world.add_bridge(reference="NEW")
    batch = services.start(world.assessor, world.owner, scope="all")
    runner.run(runner.claim_next(), heartbeat=False)
    running, path = runner.claim_next(), f"/api/v1/batches/{batch.pk}/cancel/"
    for user, status in ((world.outsider, 404), (world.checker, 403), (keeper, 200), (world.assessor, 200)):
        assert api(user).post(path).status_code == status
    runner.run(running, heartbeat=False)
    run_jobs()
    answer = api(world.viewer).get(f"/api/v1/batches/{batch.pk}/").json()
    assert (answer["state"], answer["done"], answer["counts"]) == (
        "cancelled",
        1,
        {"first": 1, "cancelled": 2},
    )
    assert Rating.objects.count() == 3
    finished = services.start(keeper, world.owner, scope="all", structures=[slabs[0].pk])
    run_jobs()
    assert api(keeper).post(f"/api/v1/batches/{finished.pk}/cancel/").status_code == 409


def test_a_consultant_rerates_and_sees_only_what_is_shared(world, keeper, slabs, run_jobs, api, login):
    grant = world.share(slabs[0], Role.ASSESSOR)
    for user in (world.viewer, world.checker, world.approver, world.administrator, world.consultant_checker):
        assert api(user).post("/api/v1/batches/", {"scope": "all"}).status_code == 403
        assert login(user).post("/batches/new/", {"scope": "all"}).status_code == 403
    theirs = api(world.consultant_assessor)
    assert theirs.post("/api/v1/batches/", {"scope": "all", "structures": [slabs[1].pk]}).status_code == 400
    batch = theirs.post("/api/v1/batches/", {"scope": "all"}).json()
    other = services.start(keeper, world.owner, scope="all")
    assert (batch["total"], batch["state"], outcomes(keeper, other)) == (1, "running", {"STRONG": "queued"})
    for path in ("", "items/", "export.csv"):
        assert theirs.get(f"/api/v1/batches/{other.pk}/{path}").status_code == 404
    assert login(world.outsider).get(other.get_absolute_url()).status_code == 404
    assert [each["id"] for each in theirs.get("/api/v1/batches/").json()["results"]] == [batch["id"]]
    revoke_access(keeper, grant)
    run_jobs()
    assert theirs.get(f"/api/v1/batches/{batch['id']}/items/").json()["count"] == 0
    [item] = api(keeper).get(f"/api/v1/batches/{batch['id']}/items/").json()["results"]
    assert (item["outcome"], item["after"]) == ("failed", None)
    assert "no longer has access" in item["error"]


def test_bad_requests_are_refused_by_name(world, keeper, structure, api):
    for field, value in (
        ("scope", "most"),
        ("owner", 10**30),
        ("note", "a\x00"),
        ("structures", [10**30]),
        ("structures", [999]),
        ("filters", {"statuss": "changed"}),
        ("filters", {"status": "secret"}),
        ("filters", {"q": ["a"]}),
        ("filters", {"placed": "perhaps"}),
        ("filters", "changed"),
    ):
        answer = api(keeper).post("/api/v1/batches/", {"scope": "all", field: value})
        assert answer.status_code == 400, value
        assert answer.json()["error"]["problems"][0]["field"].startswith(field)
    assert api(keeper).post("/api/v1/batches/", {"scope": "all", "structures": []}).status_code == 400
    assert not Job.objects.exists()


def test_a_second_batch_takes_those_beyond_the_limit(world, keeper, slabs, run_jobs, monkeypatch, capsys):
    monkeypatch.setattr(services, "LARGEST", 1)
    assert main(["rerate", "--user", "keeper", "--scope", "all", "--pdf"]) == 0
    assert "1 more" in capsys.readouterr().out
    run_jobs()
    assert Structure.objects.get(reference="DEMO-001").latest_rating.pdf.read().startswith(b"%PDF")
    assert outcomes(keeper, services.start(keeper, world.owner, scope="all")) == {"STRONG": "queued"}
    assert main(["rerate", "--user", "viewer"]) == 2


def test_pages_take_the_same_queries_however_large_the_batch(world, keeper, run_jobs, login):
    def queries(count):
        generate(world.owner, world.assessor, count, designs=1, mix=ALL_RATED)
        scale_traffic(world.owner, keeper, 1.1)
        batch, client, found = services.start(keeper, world.owner), login(keeper), []
        run_jobs()
        one = f"/batches/{batch.pk}/"
        for path in (
            "/batches/",
            "/batches/new/",
            one,
            f"{one}export.csv",
            "/api/v1/batches/",
            f"/api/v1{one}items/",
        ):
            with CaptureQueriesContext(connection) as made:
                assert client.get(path).status_code == 200
            found.append(len(made))
        return found

    assert queries(1) == queries(5)
