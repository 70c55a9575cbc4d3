"""Claim a job, run it, and store exactly one outcome.

A claim is a job's id and its attempt number. Every write that an attempt makes is conditional on that pair
and on the job still running, so an attempt that was cancelled or taken over can save nothing.
"""

import logging
import signal
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from datetime import timedelta

from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import QuerySet
from django.http import Http404
from django.utils import timezone

from assessment.core.errors import Conflict, problem_data, problems_of
from assessment.core.logs import in_job
from assessment.jobs import services
from assessment.jobs.models import Job
from assessment.jobs.watchdog import too_long, watched
from engine.errors import InputError, SolverError

PROGRESS_INTERVAL_S = 0.25
logger = logging.getLogger(__name__)


class ClaimLost(BaseException):
    """The job was cancelled or taken over. Not an Exception, so that no library swallows it."""


class OutOfTime(BaseException):
    """The job has passed its time limit."""


class Claim:
    """One attempt at a job."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.finished = False
        self._reported = -PROGRESS_INTERVAL_S
        self._finishing = False

    def _row(self) -> QuerySet[Job]:
        return Job.objects.filter(pk=self.job.pk, state=Job.State.RUNNING, attempts=self.job.attempts)

    def progress(self, fraction: float, text: str, *, at_once: bool = False) -> None:
        """Report progress, as often as you like. It raises if the job should stop."""
        if self._finishing or (not at_once and time.monotonic() - self._reported < PROGRESS_INTERVAL_S):
            return
        self._reported = time.monotonic()
        fraction = min(max(fraction, 0), 1)
        if not self._row().update(progress=fraction, progress_text=text[:200], heartbeat_at=timezone.now()):
            raise ClaimLost

    @contextmanager
    def finish(self) -> Iterator[Job]:
        """The one transaction that saves the job's work. Set the job's `result` and `result_url` in it."""
        job, self._finishing = self.job, True
        with transaction.atomic():
            if not self._row().update(state=Job.State.SUCCEEDED, progress=1, progress_text=""):
                raise ClaimLost
            yield job
            row = Job.objects.filter(pk=job.pk)
            row.update(result=job.result, result_url=job.result_url, finished_at=timezone.now())
        self.finished = True

    def beat(self) -> None:
        self._row().update(heartbeat_at=timezone.now())


@contextmanager
def _time_limit(seconds: float) -> Iterator[None]:
    """Interrupts the main thread, which is where a worker runs its jobs."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    passed = False

    def interrupt(*_: object) -> None:
        nonlocal passed
        passed = True
        raise OutOfTime

    previous = signal.signal(signal.SIGALRM, interrupt)
    signal.setitimer(signal.ITIMER_REAL, seconds, 1)  # again, if a finaliser swallowed the first
    try:
        yield
    except Exception as error:
        # Compiled code may turn the interruption into an error of its own.
        if passed:
            raise OutOfTime from error
        raise
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


def claim_next() -> Claim | None:
    """Take the most urgent queued job. Of workers that try together, one gets it and the rest look again."""
    just_tried = timezone.now() - timedelta(seconds=settings.JOB_RETRY_SECONDS)
    queued = Job.objects.filter(state=Job.State.QUEUED).exclude(heartbeat_at__gt=just_tried)
    while job := queued.order_by("priority", "pk").first():
        now = timezone.now()
        started = {
            "state": Job.State.RUNNING,
            "attempts": job.attempts + 1,
            "started_at": now,
            "heartbeat_at": now,
        }
        if queued.filter(pk=job.pk, attempts=job.attempts).update(progress_text="Starting", **started):
            for name, value in started.items():
                setattr(job, name, value)
            return Claim(job)
    return None


def run(claim: Claim, *, heartbeat: bool = True) -> None:
    """Run a claimed job to its one result, or to a failure that says why."""
    job, kind = claim.job, claim.job.definition
    if kind is None:
        services.fail(job, f"This worker does not know jobs of the kind “{job.kind}”. It may need upgrading.")
        return
    try:
        with (
            watched(job, kind.time_limit_s, claim.beat) if heartbeat else nullcontext(),
            _time_limit(kind.time_limit_s),
        ):
            kind.run(claim)
            if not claim.finished:
                raise RuntimeError(f"A {job.kind} job ended without calling finish().")
    except ClaimLost:
        logger.info("Job %s was cancelled or taken over", job.pk)
    except OutOfTime:
        services.fail(job, too_long(kind.time_limit_s))
    except MemoryError as error:
        traceback.clear_frames(error.__traceback__)
        services.fail(job, "The job was stopped because its worker ran out of memory.")
    except (InputError, ValidationError) as error:
        services.fail(job, "The input has problems.", [problem_data(each) for each in problems_of(error)])
    except SolverError as error:
        services.fail(job, f"The calculation failed its own check, so there is no result: {error}")
    except (Conflict, PermissionDenied) as error:
        services.fail(job, str(error))
    except Http404:
        services.fail(job, "The person who asked for the job no longer has access to its records.")
    except (OperationalError, InterfaceError):
        logger.exception("Job %s lost the database", job.pk)
        connection.close_if_unusable_or_obsolete()
        services.retry_or_fail(job, "The database was not available.")
    except OSError as error:
        logger.exception("Job %s could not use a file", job.pk)
        services.retry_or_fail(job, f"A file could not be read or written ({error.strerror or error}).")
    except Exception as error:
        logger.exception("Job %s met a fault", job.pk)
        services.fail(
            job, f"Spanrate met a fault ({type(error).__name__}). The worker's log has it as job {job.pk}."
        )


def run_queued(*, for_seconds: float = float("inf"), heartbeat: bool = True) -> bool:
    """Recover stale jobs, then run queued ones. Returns True if time ran out before the queue did."""
    services.recover_stale()
    until = time.monotonic() + for_seconds
    while claim := claim_next():
        with in_job(claim.job.pk, claim.job.attempts, claim.job.kind):
            logger.info("Started")
            started = time.monotonic()
            run(claim, heartbeat=heartbeat)
            logger.info(
                "%s after %.2f s", "Finished" if claim.finished else "Stopped", time.monotonic() - started
            )
        if time.monotonic() > until:
            return True
    return False
