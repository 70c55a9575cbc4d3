"""Work that falls due with time. Every step may be repeated, and by several schedulers at once."""

import logging
import time
from datetime import timedelta
from typing import NoReturn

from django.conf import settings
from django.contrib.sessions.models import Session
from django.db import Error, connection
from django.utils import timezone

from assessment.core.extensions import hourly_tasks
from assessment.jobs.models import Process
from assessment.jobs.presence import announce
from assessment.jobs.queue import wake_worker
from assessment.jobs.services import recover_stale

TIDY_SECONDS = 3600
logger = logging.getLogger(__name__)


def watch_jobs() -> None:
    announce(Process.Kind.SCHEDULER)
    if recover_stale():
        wake_worker()


def tidy() -> None:
    now = timezone.now()
    Session.objects.filter(expire_date__lt=now).delete()
    Process.objects.filter(seen_at__lt=now - timedelta(days=1)).delete()
    for task in hourly_tasks:
        task()


def run_forever() -> NoReturn:
    due = time.monotonic()
    while True:
        try:
            watch_jobs()
            if time.monotonic() >= due:
                tidy()
                due = time.monotonic() + TIDY_SECONDS
        except Error as error:
            logger.warning("The scheduler could not use the database: %s", error)
            connection.close()
        time.sleep(settings.JOB_STALE_SECONDS / 6)
