import json
import logging
from datetime import timedelta

from django.contrib.sessions.models import Session
from django.utils import timezone

from assessment.core import logs
from assessment.jobs.models import Job, Process
from assessment.jobs.services import enqueue
from assessment.operations import scheduler
from assessment.operations.backup import integrity
from engine.version import VERSION


def test_an_administrator_sees_everyones_counts_and_only_their_own_jobs(
    world, structure, login, api, run_jobs
):
    enqueue(world.assessor, "unknown", "One that <b>fails</b>", {}, structure=structure)
    run_jobs()
    enqueue(world.assessor, "rating", "Ours", {}, structure=structure, priority=Job.Priority.BATCH)
    enqueue(world.outsider, "rating", "Theirs", {}, organisation=world.other_owner)
    page = login(world.administrator).get("/jobs/queue/").text
    assert "No worker is running" in page
    assert "One that &lt;b&gt;fails" in page
    assert "Theirs" not in page

    Process.objects.create(kind="worker", host="a", pid=1, version=VERSION)
    Process.objects.create(kind="worker", host="b", pid=1, version="0.0.1")
    Process.objects.create(kind="worker", host="c", pid=1, seen_at=timezone.now() - timedelta(seconds=61))
    queue = api(world.administrator).get("/api/v1/queue/").json()
    assert (queue["workers"], queue["other_versions"], queue["waiting"], queue["waiting_in_batches"]) == (
        2,
        ["0.0.1"],
        1,
        1,
    )
    assert [job["title"] for job in queue["active_jobs"]] == ["Ours"]
    assert "does not know jobs of the kind" in queue["failed_jobs"][0]["error"]
    assert login(world.asset_manager).get("/jobs/queue/").status_code == 403
    assert api(world.asset_manager).get("/api/v1/queue/").status_code == 403


def test_readiness_fails_with_the_file_store_and_gives_no_cause(db, client, settings, tmp_path):
    from assessment.operations.middleware import _services

    assert client.get("/health/ready", HTTP_HOST="balancer.invalid").json()["ready"]
    (tmp_path / "file").touch()
    settings.MEDIA_ROOT = tmp_path / "file"
    _services.cache_clear()
    response = client.get("/health/ready")
    _services.cache_clear()
    assert (response.status_code, response.json()) == (
        503,
        {"ready": False, "database": True, "broker": True, "files": False},
    )


def test_the_scheduler_clears_only_what_has_expired(db):
    now = timezone.now()
    for key, days in (("old", -1), ("live", 1)):
        Session.objects.create(session_key=key, expire_date=now + timedelta(days=days))
    scheduler.tidy()
    assert [each.pk for each in Session.objects.all()] == ["live"]


def test_a_log_line_names_its_job_and_stays_on_one_line():
    record = logging.makeLogRecord({"msg": "A name\nwith a break", "levelname": "INFO", "name": "test"})
    with logs.in_job(7, 2, "rating"):
        line = logs.JSON().format(record)
        assert " INFO test job=7: A name" in logs.Text().format(record)
    assert "\n" not in line
    assert (
        json.loads(line).items() >= {"job": 7, "attempt": 2, "kind": "rating", "message": record.msg}.items()
    )
    assert "job" not in json.loads(logs.JSON().format(record))


def test_a_backup_knows_the_hash_of_every_file_that_has_one():
    unhashed = {
        f"{model._meta.model_name}.{field}"
        for model, field in integrity.file_fields()
        if not integrity.hash_field(model, field)
    }
    assert unhashed == {"organisation.logo", "attachment.thumbnail", "import.problems_file"}
