"""Whether the services that Spanrate stands on answer."""

import logging
import uuid
from collections.abc import Callable

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import connection

from assessment.jobs.queue import reach_broker

logger = logging.getLogger(__name__)


def _database() -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1")


def _files() -> None:
    default_storage.delete(default_storage.save(f"health/{uuid.uuid4().hex}", ContentFile(b"ready")))


def _answers(name: str, check: Callable[[], None]) -> bool:
    try:
        check()
    except Exception as error:
        logger.warning("Not ready: %s: %s", name, error)
        return False
    return True


def services() -> dict[str, bool]:
    """The cause of a failure goes to the log alone, because anyone may ask."""
    checks = {"database": _database, "broker": reach_broker, "files": _files}
    return {name: _answers(name, check) for name, check in checks.items()}
