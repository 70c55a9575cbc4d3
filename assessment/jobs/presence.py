"""Which workers and schedulers are alive."""

import os
import socket
import time
from datetime import timedelta

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from assessment.jobs.models import Process
from engine.version import VERSION

_announced: dict[str, float] = {}


def announce(kind: Process.Kind) -> None:
    """Call it as often as you like. A worker is named after the process that forks those that run its jobs."""
    if kind in _announced and time.monotonic() - _announced[kind] < settings.JOB_STALE_SECONDS / 6:
        return
    _announced[kind] = time.monotonic()
    pid = os.getppid() if kind == Process.Kind.WORKER else os.getpid()
    Process.objects.bulk_create(
        [Process(kind=kind, host=socket.gethostname(), pid=pid, version=VERSION)],
        update_conflicts=True,
        unique_fields=["kind", "host", "pid"],
        update_fields=["seen_at", "version"],
    )


def alive() -> QuerySet[Process]:
    return Process.objects.filter(
        seen_at__gte=timezone.now() - timedelta(seconds=2 * settings.JOB_STALE_SECONDS)
    )
