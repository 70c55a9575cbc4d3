"""The thread that stands beside a running job."""

import contextvars
import logging
import mmap
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.db import Error, connection

from assessment.jobs import services
from assessment.jobs.models import Job, Process
from assessment.jobs.presence import announce

GLANCE_SECONDS = 0.1
logger = logging.getLogger(__name__)


def too_long(seconds: float) -> str:
    return f"The job was stopped at its time limit of {seconds:g} seconds."


def _resident_mb() -> float:
    """On Linux; elsewhere 0. A limit set in the kernel would not do: OpenBLAS retries a refusal for ever."""
    try:
        return int(Path("/proc/self/statm").read_text().split()[1]) * mmap.PAGESIZE / 1e6
    except OSError:
        return 0


def _stop(job: Job, cause: str) -> None:
    try:
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                # The job may hold its own row. Then it is killed unrecorded, and found to be silent.
                cursor.execute("SET lock_timeout = '2s'")
        services.fail(job, cause)
    finally:
        os.kill(os.getpid(), signal.SIGKILL)


@contextmanager
def watched(job: Job, time_limit_s: float, beat: Callable[[], None]) -> Iterator[None]:
    """Shows that the worker is alive while the job is too busy to report progress.

    It fails a job that outgrows its memory, or is stuck where the time limit's signal is not heard, and ends
    its process. The worker starts another.
    """
    done, stuck_at = threading.Event(), time.monotonic() + time_limit_s + 2 * settings.JOB_STALE_SECONDS

    def watch() -> None:
        beaten = time.monotonic()
        while not done.wait(GLANCE_SECONDS):
            if _resident_mb() > settings.JOB_MEMORY_MB:
                _stop(job, f"The job was stopped at its memory limit of {settings.JOB_MEMORY_MB:,} MB.")
            if time.monotonic() > stuck_at:
                _stop(job, too_long(time_limit_s))
            if time.monotonic() - beaten < settings.JOB_STALE_SECONDS / 6:
                continue
            beaten = time.monotonic()
            try:
                beat()
                announce(Process.Kind.WORKER)
            except Error as error:
                logger.warning("Job %s missed a heartbeat: %s", job.pk, error)
            finally:
                connection.close()

    threading.Thread(target=contextvars.copy_context().run, args=[watch], daemon=True).start()
    try:
        yield
    finally:
        done.set()
