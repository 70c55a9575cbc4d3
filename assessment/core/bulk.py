"""Write many rows quickly. Their values are made ready first, so that a lock is held only for the writing."""

import functools
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import dataclass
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


def prepared(model: type[Model], names: Sequence[str], rows: Iterable[Model]) -> list[tuple[Any, ...]]:
    """These fields of each row, as the database takes them."""
    fields, database = [stored_fields(model)[name] for name in names], connections[DEFAULT_DB_ALIAS]
    return [
        tuple(each.get_db_prep_save(each.pre_save(row, False), database) for each in fields) for row in rows
    ]


def _write(table: str, columns: Sequence[str], rows: Any) -> None:
    target = f"{table} ({', '.join(columns)})"
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})", rows)
            return
        with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)


@contextmanager
def _temporary(model: type[Model], names: Sequence[str], rows: Iterable[Sequence[Any]]) -> Iterator[str]:
    """The name of a temporary table of these rows. On PostgreSQL, only inside a transaction."""
    name, columns = f"staged_{uuid.uuid4().hex}", _columns(model, names)
    shape = f"AS SELECT {', '.join(columns)} FROM {model._meta.db_table} LIMIT 0"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(f"CREATE TEMPORARY TABLE {name} ON COMMIT DROP {shape}")
            _write(name, columns, rows)
            yield name
            return
        cursor.execute(f"CREATE TEMPORARY TABLE {name} {shape}")
        try:
            # Unlike `atomic`, a savepoint does not take the write lock.
            cursor.execute("SAVEPOINT staging")
            try:
                _write(name, columns, rows)
            finally:
                cursor.execute("RELEASE staging")
            yield name
        finally:
            if not connection.needs_rollback:
                cursor.execute(f"DROP TABLE IF EXISTS {name}")


@dataclass
class Rows:
    """Values of some of a model's fields, as the database takes them."""

    model: type[Model]
    names: Sequence[str]
    values: list[tuple[Any, ...]]
    _staging: str = ""

    @contextmanager
    def staged(self) -> Iterator[None]:
        """SQLite copies from a temporary table several times as fast as from Python, and filling one locks nothing."""
        on_sqlite = connection.vendor == "sqlite"
        with (
            _temporary(self.model, self.names, self.values) if on_sqlite else nullcontext("") as self._staging
        ):
            yield

    def insert(self, late_names: Sequence[str] = (), late_values: Iterable[Sequence[Any]] = ()) -> None:
        """The late fields are those that could not be known beforehand, with values for each row in turn."""
        table, columns = self.model._meta.db_table, _columns(self.model, (*late_names, *self.names))
        if not self._staging:
            pairs = zip(late_values, self.values, strict=True)
            _write(table, columns, ((*late, *row) for late, row in pairs) if late_names else self.values)
            return
        with ExitStack() as stack, connection.cursor() as cursor:
            source = self._staging
            if late_names:
                late = stack.enter_context(_temporary(self.model, late_names, late_values))
                source = f"{late} JOIN {source} ON {late}.rowid = {source}.rowid"
            cursor.execute(f"INSERT INTO {table} ({', '.join(columns)}) SELECT * FROM {source}")

    def update(self) -> None:
        """The last of the fields is the id."""
        table = self.model._meta.db_table
        settings = ", ".join(f"{column} = edit.{column}" for column in _columns(self.model, self.names[:-1]))
        staging = (
            nullcontext(self._staging) if self._staging else _temporary(self.model, self.names, self.values)
        )
        with staging as source, connection.cursor() as cursor:
            cursor.execute(f"UPDATE {table} SET {settings} FROM {source} AS edit WHERE {table}.id = edit.id")
