"""The Celery application. Start it with `spanrate worker`, or `celery -A workers.app worker`."""

import os
import signal
import warnings
from typing import Any

from celery import Celery, bootsteps, signals
from threadpoolctl import threadpool_limits

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "assessment.settings")

from django.conf import settings

from assessment.core.processes import settle
from assessment.jobs.queue import broker_configuration, wake_worker

# Celery's warning names an option that `spanrate` does not have, so the commands give their own.
warnings.filterwarnings("ignore", "You're running the worker with superuser privileges")

app = Celery("spanrate", include=["workers.tasks"])
app.conf.update(
    broker_configuration(),
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    worker_enable_remote_control=False,
    worker_hijack_root_logger=False,
    worker_lost_wait=1,
    # In kB: a process that has grown past this is replaced between jobs.
    worker_max_memory_per_child=min(600, settings.JOB_MEMORY_MB * 0.75) * 1000,
)


class Alarm(bootsteps.StartStopStep):
    """Wakes the workers every few seconds, so that a lost message or a dead worker only delays a job.

    The waking process stays away from the database: it forks, and a connection must not cross a fork.
    """

    requires = ("celery.worker.components:Timer",)
    repeat: Any = None

    def start(self, worker: Any) -> None:
        wake_worker()
        self.repeat = worker.timer.call_repeatedly(settings.JOB_STALE_SECONDS / 6, self.ring)

    def ring(self) -> None:
        parent = os.environ.get("SPANRATE_PARENT_PID")
        if parent and int(parent) != os.getppid():
            # `spanrate serve` was killed before it could stop its worker.
            os.kill(os.getpid(), signal.SIGTERM)
        wake_worker()

    def stop(self, worker: Any) -> None:
        if self.repeat:
            self.repeat.cancel()


app.steps["worker"].add(Alarm)


@signals.setup_logging.connect
def keep_django_logging(**kwargs: Any) -> None:
    """A receiver here stops Celery from configuring logging itself."""


@signals.worker_process_init.connect
def use_one_blas_thread(**kwargs: Any) -> None:
    """The matrices are small, and more threads only fight the other workers for the cores."""
    threadpool_limits(1)


@signals.worker_init.connect
def settle_before_forking(**kwargs: Any) -> None:
    """Not in each new process, which Celery gives only four seconds to start."""
    settle()
