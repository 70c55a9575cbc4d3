"""A batch and an assessor's single job, with one real worker of one process."""

import pytest

from assessment.batches import reading, services
from assessment.jobs.models import Job
from assessment.ratings.services import request_rating
from assessment.register.services import create_from_bridge
from bench._stock import ALL_RATED, generate
from tests.support.server import wait_until
from tests.support.world import bridge
from tests.workers.test_real_workers import redis_url, workers  # noqa: F401

pytestmark = [
    pytest.mark.django_db(transaction=True),
    pytest.mark.parametrize("workers", ["filesystem"], indirect=True),
]


def rated(world, structure):
    job = request_rating(world.assessor, structure, with_pdf=False)
    wait_until(lambda: not Job.objects.active().filter(pk=job.pk).exists(), 120)
    job.refresh_from_db()
    assert job.state == "succeeded"
    return job


def test_a_single_job_goes_ahead_of_the_rest_of_a_batch(world, structure, workers):  # noqa: F811
    stock = generate(world.owner, world.assessor, 300, designs=2, mix=ALL_RATED)
    batch = services.start(world.asset_manager, world.owner, scope="all", structures=stock)
    workers(1)
    wait_until(batch.items.exclude(movement="").exists, 120)
    job = rated(world, structure)
    services.cancel(world.asset_manager, batch)
    # One may have been claimed between the job's time stamp and its commit.
    assert batch.items.filter(job__started_at__range=(job.created_at, job.started_at)).count() <= 1
    [progress] = reading.progress_of(world.viewer, [batch])
    assert progress.done and progress.counts["cancelled"] and not progress.counts["failed"]


def test_a_long_rerating_gives_way_and_is_taken_up_again(world, structure, workers):  # noqa: F811
    deck = create_from_bridge(world.assessor, world.owner, bridge("continuous-deck"))
    batch = services.start(world.asset_manager, world.owner, scope="all", structures=[deck.pk])
    first = batch.items.get().job
    workers(1)
    wait_until(Job.objects.filter(pk=first.pk, state="running").exists, 120)
    rated(world, structure)
    item = batch.items.get()
    assert (item.after, deck.ratings.count()) == (None, 0)
    assert item.job != first
    wait_until(Job.objects.filter(pk=item.job_id, state="running", attempts=1).exists, 120)
    services.cancel(world.asset_manager, batch)
