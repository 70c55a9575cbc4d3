"""Log lines that name the job they were written in, as text or as JSON."""

import json
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime

_job: ContextVar[dict[str, object] | None] = ContextVar("job", default=None)


@contextmanager
def in_job(pk: int, attempt: int, kind: str) -> Iterator[None]:
    token = _job.set({"job": pk, "attempt": attempt, "kind": kind})
    try:
        yield
    finally:
        _job.reset(token)


class Text(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:
        job = f" job={found['job']}" if (found := _job.get()) else ""
        return f"{self.formatTime(record)} {record.levelname} {record.name}{job}: {record.message}"


class JSON(logging.Formatter):
    """One object on each line."""

    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "process": record.process,
            "message": record.getMessage(),
            **(_job.get() or {}),
        }
        if record.exc_info:
            entry["traceback"] = self.formatException(record.exc_info)
        return json.dumps(entry)
