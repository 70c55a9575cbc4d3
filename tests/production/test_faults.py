"""Faults under real ratings, in a production installation on a PostgreSQL and a Redis that these tests start."""

import json
import os
import resource
import signal
import subprocess

import pytest
import requests

from harness.installation import production
from harness.servers import Missing, wait_until
from tests.support.needs import missing

SLOW = "beam-and-slab"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    try:
        with production(tmp_path_factory.mktemp("production"), SPANRATE_JOB_STALE_SECONDS=4) as running:
            [running.client] = running.clients("assessor")
            yield running
    except Missing as error:
        missing(str(error))


@pytest.fixture
def rate(site):
    """Asks for a rating. Afterwards, each job must have one whole result or one clear failure."""
    accepted, before = [], list(site.processes)

    def ask(name="mill-lane", **options):
        accepted.append(site.client.rate(site.client.add_bridge(name), **options))
        return accepted[-1]

    yield ask
    for process in set(site.processes) - set(before):
        site.kill(process)
    assert list(site.breaches(site.client, accepted)) == []


def job_process(worker):
    return int(
        wait_until(lambda: subprocess.run(["pgrep", "-P", str(worker.pid)], capture_output=True).stdout)
    )


def calculating(site, job):
    return (found := site.job(job)).state == "running" and 0 < found.progress < 0.4


def outcome(site, job):
    site.drain()
    return site.job(job).state, site.job(job).attempts


def ready(site):
    response = requests.get(f"{site.url}/health/ready", timeout=30)
    return response.status_code, response.json()


def test_a_worker_killed_mid_rating_and_its_successor_mid_report(site, rate):
    job, worker = rate("three-span-tee", pdf=True), site.start_worker()
    wait_until(lambda: site.job(job).state == "running")
    site.kill(worker)
    assert site.job(job).progress < 0.4
    # With no worker left, it is the scheduler that takes the job back.
    wait_until(lambda: site.job(job).state == "queued")
    worker = site.start_worker()
    wait_until(lambda: site.job(job).progress_text == "Writing the report")
    os.kill(job_process(worker), signal.SIGKILL)
    assert site.rows("SELECT id FROM ratings_rating WHERE job_id = %s", job) == []
    assert outcome(site, job) == ("succeeded", 3)
    lines = [json.loads(line) for line in site.log("worker").splitlines() if line.startswith("{")]
    assert [line["attempt"] for line in lines if line.get("job") == job and line["message"] == "Started"] == [
        1,
        2,
        3,
    ]


def test_redis_flushed_and_restarted_with_jobs_queued(site, rate):
    jobs = [rate() for _ in range(3)]
    assert site.broker.client.llen("spanrate") >= 3
    site.broker.client.flushall()
    site.start_worker()
    site.drain()
    site.broker.crash()
    jobs += [rate() for _ in range(3)]
    wait_until(
        lambda: ready(site) == (200, {"ready": True, "database": True, "broker": False, "files": True})
    )
    site.broker.start()
    assert {outcome(site, job) for job in jobs} == {("succeeded", 1)}


def test_a_worker_that_starts_a_job_while_redis_is_down_goes_on_afterwards(site, rate):
    """It has taken the next job's message already, and acknowledges that when there is nobody to hear."""
    first, second = rate("spalled-beam", pdf=True), rate()
    site.start_worker()
    wait_until(lambda: site.job(first).progress_text == "Writing the report")
    site.broker.crash()
    try:
        wait_until(lambda: site.job(second).state == "succeeded")
    finally:
        site.broker.start()
    assert outcome(site, rate()) == ("succeeded", 1)


def test_postgresql_crashes_under_a_running_job(site, rate):
    running, waiting = rate(SLOW), rate()
    site.start_worker()
    wait_until(lambda: calculating(site, running))
    site.database.crash()
    try:
        wait_until(lambda: ready(site)[0] == 503)
        refused = site.client.call("GET", "jobs/")
        assert (refused.status_code, refused.json()["error"]["code"]) == (503, "unavailable")
        assert requests.get(f"{site.url}/health/live", timeout=30).ok
    finally:
        site.database.start()
    assert [outcome(site, job)[0] for job in (running, waiting)] == ["succeeded"] * 2
    assert site.run("health", "worker").returncode == site.run("health", "scheduler").returncode == 0


def test_messages_delivered_twice_to_two_workers(site, rate):
    jobs = [rate() for _ in range(6)]
    for message in site.broker.client.lrange("spanrate", 0, -1):
        site.broker.client.lpush("spanrate", message)
    site.start_worker(), site.start_worker()
    assert {outcome(site, job) for job in jobs} == {("succeeded", 1)}


def test_a_report_that_is_cut_short_on_the_disk_is_never_kept(site, rate):
    """The kernel refuses to let the worker's files grow past half the size of the report."""
    worker, first = site.start_worker(), rate(pdf=True)
    site.drain()
    [whole] = (site.home / "files").rglob(f"job-{first}-*")
    limit = whole.stat().st_size // 2
    resource.prlimit(job_process(worker), resource.RLIMIT_FSIZE, (limit, limit))
    job = rate(pdf=True)
    assert outcome(site, job) == ("failed", 3)
    assert site.job(job).error.endswith("A file could not be read or written (File too large).")
    assert list((site.home / "files").rglob(f"job-{job}-*")) == []


def test_a_job_past_its_time_limit_fails_and_its_worker_lives(site, rate):
    slow = rate("box-culvert", pdf=True)
    worker = site.start_worker(SPANRATE_RATING_TIME_LIMIT_SECONDS=0.5)
    assert outcome(site, slow) == ("failed", 1)
    assert site.job(slow).error == "The job was stopped at its time limit of 0.5 seconds."
    assert worker.poll() is None


def test_a_job_past_its_memory_limit_fails_and_the_next_one_runs(site, rate):
    # A worker process starts at about 200 MB, and this grillage adds about 130 MB.
    large, small = rate(SLOW, pdf=True), rate()
    site.start_worker(SPANRATE_JOB_MEMORY_MB=260)
    assert outcome(site, large) == ("failed", 1)
    assert site.job(large).error == "The job was stopped at its memory limit of 260 MB."
    assert outcome(site, small)[0] == "succeeded"
