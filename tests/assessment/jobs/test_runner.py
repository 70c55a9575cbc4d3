import time
from datetime import timedelta

import pytest
from django.utils import timezone

from assessment.accounts.models import Organisation
from assessment.core.errors import Conflict
from assessment.jobs import extensions, runner, services
from assessment.jobs.models import Job
from engine.errors import InputError, Problem, SolverError
from tests.support.threads import at_once


def save_one(claim):
    with claim.finish() as job:
        job.result = {"made": Organisation.objects.create(name=f"Made {job.pk}/{job.attempts}").pk}


def made():
    return Organisation.objects.filter(name__startswith="Made").count()


@pytest.fixture
def queue(world, monkeypatch):
    """`queue(run)` queues a job of a kind that does `run`."""

    def queued(run=save_one, limit=60, **options):
        monkeypatch.setattr(extensions, "job_kinds", [extensions.JobKind("test", "Test", run, limit)])
        return services.enqueue(world.assessor, "test", "A test job", {}, **options)

    return queued


def fresh(job):
    return Job.objects.get(pk=job.pk)


def fall_silent():
    Job.objects.update(heartbeat_at=timezone.now() - timedelta(minutes=5))
    services.recover_stale()


def test_the_worker_is_woken_only_after_the_commit(queue, django_capture_on_commit_callbacks, settings):
    def messages():
        return len(list(settings.HOME.glob("queue/*.msg")))

    before = messages()
    with django_capture_on_commit_callbacks(execute=True):
        queue()
        assert messages() == before
    assert messages() == before + 1


def test_a_job_that_someone_waits_for_goes_before_a_batch(queue):
    batch, single = queue(priority=Job.Priority.BATCH), queue()
    assert [runner.claim_next().job, runner.claim_next().job, runner.claim_next()] == [single, batch, None]


@pytest.mark.django_db(transaction=True)
def test_workers_at_once_run_each_job_once(queue):
    for _ in range(12):
        queue()
    assert at_once(4, lambda _: runner.run_queued()) == [False] * 4
    assert set(Job.objects.values_list("state", "attempts")) == {("succeeded", 1)}
    assert made() == 12


@pytest.mark.parametrize("late_one_first", [True, False])
def test_a_stale_claimant_that_finishes_late_saves_nothing(queue, late_one_first):
    job = queue()
    late = runner.claim_next()
    fall_silent()
    second = runner.claim_next()
    for claim in (late, second) if late_one_first else (second, late):
        runner.run(claim, heartbeat=False)
    services.fail(late.job, "Too late to matter")
    assert fresh(job).state == "succeeded"
    assert Organisation.objects.get(name__startswith="Made").name == f"Made {job.pk}/2"


def test_a_job_that_keeps_killing_its_worker_fails_after_three_attempts(queue):
    job = queue()
    while runner.claim_next():
        fall_silent()
    assert (fresh(job).state, fresh(job).attempts) == ("failed", 3)
    assert "tried 3 times" in fresh(job).error


@pytest.mark.django_db(transaction=True)
def test_the_heartbeat_keeps_a_quiet_job(queue, settings):
    settings.JOB_STALE_SECONDS = 0.3

    def quiet(claim):
        while fresh(claim.job).heartbeat_at == claim.job.heartbeat_at:
            time.sleep(0.02)
        save_one(claim)

    job = queue(quiet, limit=20)
    runner.run_queued()
    assert fresh(job).state == "succeeded"


def test_cancelling_stops_a_running_job_at_its_next_report(world, queue, run_jobs):
    def cancelled_part_way(claim):
        claim.progress(0.5, "Half way")
        services.cancel(world.assessor, fresh(claim.job))
        claim.progress(0.6, "Further", at_once=True)
        pytest.fail("The job went on")

    job = queue(cancelled_part_way)
    run_jobs()
    assert (fresh(job).state, fresh(job).progress, fresh(job).progress_text) == ("cancelled", 0.5, "Half way")


def test_a_cancelled_job_never_starts_and_a_finished_one_stays_finished(world, queue, run_jobs):
    cancelled, finished = queue(), queue()
    services.cancel(world.assessor, cancelled)
    run_jobs()
    with pytest.raises(Conflict):
        services.cancel(world.assessor, finished)
    assert (fresh(cancelled).attempts, fresh(finished).state, made()) == (0, "succeeded", 1)


def like_compiled_code(claim):
    try:
        time.sleep(30)
    except BaseException as error:
        raise SystemError from error


@pytest.mark.parametrize("run", [lambda claim: time.sleep(30), like_compiled_code])
def test_a_job_that_never_reports_is_stopped_at_its_time_limit(run, queue, run_jobs):
    job = queue(run, limit=0.05)
    run_jobs()
    assert "time limit of 0.05 seconds" in fresh(job).error


@pytest.mark.parametrize(
    ("error", "said", "attempts"),
    [
        (
            InputError([Problem("too deep", ("bars", 0), 7), Problem("too wide")]),
            "Line 7: <code>bars[0]</code>: too deep",
            1,
        ),
        (SolverError("the forces do not balance"), "the forces do not balance", 1),
        (OSError(28, "No space left on device"), "No space left on device", 3),
        (KeyError("internal detail"), "met a fault (KeyError)", 1),
    ],
)
def test_a_failure_says_why_and_saves_nothing(world, queue, run_jobs, login, error, said, attempts):
    def broken(claim):
        with claim.finish():
            Organisation.objects.create(name="Made")
            raise error

    job = queue(broken)
    run_jobs()
    assert (fresh(job).state, fresh(job).attempts, made()) == ("failed", attempts, 0)
    assert said in login(world.assessor).get(job.get_absolute_url()).text


def test_a_job_with_no_structure_is_its_requesters_alone(world, queue, login):
    assert (
        login(world.administrator).get(queue(organisation=world.owner).get_absolute_url()).status_code == 404
    )


def test_a_fault_is_given_time_to_pass_before_the_next_attempt(queue, run_jobs, settings):
    def faulty_at_first(claim):
        if claim.job.attempts == 1:
            raise OSError("The store is restarting")
        save_one(claim)

    job, settings.JOB_RETRY_SECONDS = queue(faulty_at_first), 60
    run_jobs()
    assert (fresh(job).state, fresh(job).attempts) == ("queued", 1)
    fall_silent()
    run_jobs()
    assert (fresh(job).state, made()) == ("succeeded", 1)


def test_celery_lets_the_longest_job_reach_its_own_limit():
    from workers.tasks import run_jobs

    assert run_jobs.time_limit > max(kind.time_limit_s for kind in extensions.job_kinds) >= 4 * 3600
