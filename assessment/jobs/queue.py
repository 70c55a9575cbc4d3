"""The broker. A message carries nothing: it wakes a worker, which takes the most urgent job row."""

import functools
import logging
from typing import Any

from celery import Celery
from django.conf import settings

WAKE_TASK = "spanrate.run_jobs"
logger = logging.getLogger(__name__)


def broker_configuration() -> dict[str, Any]:
    common = {"task_default_queue": "spanrate", "task_ignore_result": True, "task_publish_retry": False}
    if settings.REDIS_URL:
        return common | {
            "broker_url": settings.REDIS_URL,
            "broker_transport_options": {
                "socket_connect_timeout": 2,
                "socket_timeout": 5,
                "max_retries": 0,
                # No message needs redelivering. And an acknowledgement that failed while Redis was down would
                # keep its place in the prefetch count, so that the worker never read another.
                "ack_emulation": False,
            },
            "worker_prefetch_multiplier": 1,
        }
    folder = settings.HOME / "queue"
    folder.mkdir(exist_ok=True)
    folders = dict.fromkeys(("data_folder_in", "data_folder_out", "control_folder"), str(folder))
    return common | {
        "broker_url": "filesystem://localhost",
        "broker_transport": "assessment.jobs.transport:Transport",
        "broker_transport_options": {**folders, "polling_interval": 0.1},
        # With a limit, a polling worker waits up to two seconds before it acknowledges and reads on.
        "worker_prefetch_multiplier": 0,
    }


@functools.cache
def _client() -> Celery:
    client = Celery("spanrate", set_as_current=False, fixups=[])
    client.conf.update(broker_configuration())
    return client


def reach_broker() -> None:
    """Raise if it does not answer."""
    with _client().connection_for_write() as connection:
        connection.ensure_connection(max_retries=0)


def wake_worker() -> None:
    """If the broker is down nothing is lost, because workers also wake themselves every few seconds."""
    try:
        with _client().connection_for_write() as connection:
            _client().send_task(WAKE_TASK, connection=connection, ignore_result=True)
    except Exception as error:
        logger.warning("The broker could not be reached, so queued jobs will wait: %s", error)
