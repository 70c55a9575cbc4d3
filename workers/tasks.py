import logging
import mmap
from typing import Any

from celery import signals
from django.conf import settings
from django.db import InterfaceError, OperationalError

from assessment.jobs import extensions
from assessment.jobs.models import Process
from assessment.jobs.presence import announce
from assessment.jobs.queue import WAKE_TASK, wake_worker
from assessment.jobs.runner import run_queued
from workers.app import app

# A task hands back this often, so that a worker can stop, or replace a process, part way through a batch.
TURN_SECONDS = 1
# Jobs keep their own time limits. This one, beyond them all, ends a process in which no thread can run.
TIME_LIMIT_S = max(kind.time_limit_s for kind in extensions.job_kinds) + 10 * settings.JOB_STALE_SECONDS
# One byte that the worker shares with the processes that it forks.
_stopping = mmap.mmap(-1, 1)
logger = logging.getLogger(__name__)


@signals.worker_shutting_down.connect
def stop_taking_jobs(**kwargs: Any) -> None:
    """Celery runs the messages that it has already taken before it stops, and each would start more jobs."""
    _stopping[0] = 1


@app.task(name=WAKE_TASK, time_limit=TIME_LIMIT_S)
def run_jobs() -> None:
    if _stopping[0]:
        return
    try:
        announce(Process.Kind.WORKER)
        if run_queued(for_seconds=TURN_SECONDS):
            wake_worker()
    except (OperationalError, InterfaceError) as error:
        logger.warning("The database is not answering, so jobs will wait: %s", error)
