"""Rows to JSON lines and back, for any version of a model."""

import base64
import json
from collections.abc import Iterable, Iterator
from itertools import islice

from django.apps.registry import Apps
from django.db import connection, models

from assessment.core.bulk import stored_fields

BATCH = 200
#: These say only who is logged in, and what is being sent or run, just now.
LEFT_OUT = ("django_session", "jobs_process", "core_cacheentry", "core_receipt")


def kept_models(apps: Apps) -> dict[str, type[models.Model]]:
    found = (each for each in apps.get_models(include_auto_created=True) if not each._meta.proxy)
    return {each._meta.db_table: each for each in found if each._meta.db_table not in LEFT_OUT}


def _plain(value: object) -> str:
    """Unlike Django's encoder, this keeps the microseconds that the audit hashes cover."""
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def lines_of(model: type[models.Model]) -> Iterator[bytes]:
    for row in model._base_manager.order_by("pk").values_list(*stored_fields(model)).iterator(BATCH):
        yield json.dumps(row, default=_plain, separators=(",", ":")).encode() + b"\n"


def fill(model: type[models.Model], columns: list[str], lines: Iterable[bytes]) -> None:
    """In SQL, so that no default, signal or `save` alters a row. Rows that a migration made are replaced."""
    fields, quote = [stored_fields(model)[name] for name in columns], connection.ops.quote_name
    table, names = quote(model._meta.db_table), ", ".join(quote(each.column) for each in fields)
    rows = (
        [
            None
            if value is None and field.null
            else field.get_db_prep_save(field.to_python(value), connection)
            for field, value in zip(fields, json.loads(line), strict=True)
        ]
        for line in lines
    )
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {table}")
        while batch := list(islice(rows, BATCH)):
            cursor.executemany(
                f"INSERT INTO {table} ({names}) VALUES ({', '.join(['%s'] * len(fields))})", batch
            )
