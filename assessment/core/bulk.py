"""Write many rows quickly. Their values are made ready first, so that a lock is held only for the writing."""

import functools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, connections, transaction
from django.db.models import Model

BATCH = 1000
Item = TypeVar("Item")


def batches(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    return (items[start : start + BATCH] for start in range(0, len(items), BATCH))


@functools.lru_cache(maxsize=100)
def stored_fields(model: type[Model]) -> dict[str, Any]:
    return {each.attname: each for each in model._meta.local_concrete_fields if not each.generated}


def _columns(model: type[Model], names: Iterable[str]) -> list[str]:
    return [connection.ops.quote_name(stored_fields(model)[name].column) for name in names]


def reserve_ids(model: type[Model], count: int) -> Sequence[int]:
    """Ids that no other row will be given."""
    table = model._meta.db_table
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)", [table, count]
            )
            return [pk for (pk,) in cursor.fetchall()]
        cursor.execute("UPDATE sqlite_sequence SET seq = seq + %s WHERE name = %s", [count, table])
        if not cursor.rowcount:
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, count])
        cursor.execute("SELECT seq FROM sqlite_sequence WHERE name = %s", [table])
        (last,) = cursor.fetchone()
        return range(last - count + 1, last + 1)


def prepared(model: type[Model], names: Iterable[str], rows: Iterable[Model]) -> list[tuple[Any, ...]]:
    """These fields of each row, as the database takes them."""
    fields, database = [stored_fields(model)[name] for name in names], connections[DEFAULT_DB_ALIAS]
    return [
        tuple(each.get_db_prep_save(each.pre_save(row, False), database) for each in fields) for row in rows
    ]


def insert(model: type[Model], names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    target = f"{model._meta.db_table} ({', '.join(_columns(model, names))})"
    with connection.cursor() as cursor:
        if connection.vendor != "postgresql":
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(names))})", list(rows))
            return
        with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)


def update(model: type[Model], names: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    """Each row holds the values of `names`, and then its id."""
    columns = ", ".join(f"{column} = %s" for column in _columns(model, names))
    with connection.cursor() as cursor:
        cursor.executemany(f"UPDATE {model._meta.db_table} SET {columns} WHERE id = %s", rows)
