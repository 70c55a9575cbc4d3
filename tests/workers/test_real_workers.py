"""Real Celery workers on both brokers. A job is stale after 3 s here, where the product waits 30 s."""

import os
import signal
import time
from pathlib import Path

import pytest
from django.db import connection

from assessment.accounts.models import Organisation
from assessment.core.processes import start_worker, stop_worker
from assessment.jobs import queue
from assessment.jobs.models import Job
from assessment.jobs.services import enqueue
from harness.servers import Redis
from tests.support.needs import needed
from tests.support.server import wait_until

pytestmark = pytest.mark.django_db(transaction=True)
STALE_SECONDS = 3


@pytest.fixture
def redis_url():
    with needed(Redis) as server:
        yield server.url


def database_url():
    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        return f"sqlite:///{name}"
    return f"{os.environ['DATABASE_URL'].rpartition('/')[0]}/{name}"


@pytest.fixture(params=["filesystem", "redis"])
def workers(request, transactional_db, tmp_path, settings, monkeypatch):
    """`workers(n)` starts that many, each of one process, on the test's database."""
    settings.HOME = tmp_path
    settings.REDIS_URL = request.getfixturevalue("redis_url") if request.param == "redis" else ""
    queue._client.cache_clear()
    for name, value in {
        "DJANGO_SETTINGS_MODULE": "tests.support.gated_jobs",
        "PYTHONPATH": Path(__file__).parents[2],
        "DATABASE_URL": database_url(),
        "REDIS_URL": settings.REDIS_URL,
        "SPANRATE_HOME": tmp_path,
        "SPANRATE_JOB_STALE_SECONDS": STALE_SECONDS,
    }.items():
        monkeypatch.setenv(name, str(value))
    started = []

    def start(count):
        started.extend(start_worker(1) for _ in range(count))

    yield start
    for worker in started:
        worker.terminate()
    for worker in started:
        stop_worker(worker)
    queue._client.cache_clear()


class Gated:
    def __init__(self, world, home):
        self.home, self.job = home, enqueue(world.assessor, "gated", "A gated job", {})

    def file(self, attempt, kind):
        return self.home / f"{self.job.pk}.{attempt}.{kind}"

    def process(self, attempt):
        started = self.file(attempt, "started")
        return int(wait_until(lambda: started.exists() and started.read_text()))

    def finish(self, attempt):
        self.file(attempt, "go").touch()
        wait_until(self.file(attempt, "ended").exists)
        self.job.refresh_from_db()

    def results(self):
        made = Organisation.objects.filter(name__startswith=f"Result {self.job.pk}.")
        return [int(each.name.rpartition(".")[2]) for each in made]


def test_a_long_job_delivered_again_to_a_second_worker_has_one_result(world, workers, tmp_path):
    workers(2)
    long = Gated(world, tmp_path)
    first = long.process(1)
    other = Gated(world, tmp_path)
    assert other.process(1) != first
    other.finish(1)
    # The second worker is now idle. Deliver again and again, for longer than a silent job would be allowed.
    for _ in range(8):
        queue.wake_worker()
        time.sleep(STALE_SECONDS / 6)
    long.finish(1)
    assert (long.job.state, long.job.attempts, long.results()) == ("succeeded", 1, [1])
    assert long.job.result == {"threads": 1}


def test_a_job_reruns_when_its_worker_is_killed(world, workers, tmp_path):
    """First the process that runs the job dies, and then the whole worker. No message survives either."""
    workers(2)
    gated = Gated(world, tmp_path)
    os.kill(gated.process(1), signal.SIGKILL)
    os.killpg(os.getpgid(gated.process(2)), signal.SIGKILL)
    gated.process(3)
    gated.finish(3)
    assert (gated.job.state, gated.results()) == ("succeeded", [3])


def test_a_job_whose_message_is_lost_still_runs(world, workers, tmp_path, monkeypatch):
    workers(1)
    Gated(world, tmp_path).finish(1)
    monkeypatch.setattr("assessment.jobs.services.wake_worker", lambda: None)
    Gated(world, tmp_path).finish(1)
    assert list(Job.objects.values_list("state", flat=True)) == ["succeeded"] * 2
