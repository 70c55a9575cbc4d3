"""Database triggers that refuse to change or delete the rows of append-only tables.

They are installed after every migration, because SQLite drops a table's triggers when it alters the table.
"""

from typing import Any

from django.apps import apps
from django.db import connections
from django.db.backends.base.base import BaseDatabaseWrapper

from assessment.core.models import AppendOnly

_POSTGRESQL_REFUSAL = """
CREATE OR REPLACE FUNCTION spanrate_refuse() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN RAISE integrity_constraint_violation USING MESSAGE = TG_TABLE_NAME || ' is append-only'; END $$
"""


def _tables(connection: BaseDatabaseWrapper) -> list[str]:
    present = connection.introspection.table_names()
    wanted = (model._meta.db_table for model in apps.get_models() if issubclass(model, AppendOnly))
    return [table for table in wanted if table in present]


def install_guards(connection: BaseDatabaseWrapper) -> None:
    with connection.cursor() as cursor:
        for table in _tables(connection):
            if connection.vendor == "postgresql":
                cursor.execute(_POSTGRESQL_REFUSAL)
                cursor.execute(
                    f"CREATE OR REPLACE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} "
                    "FOR EACH STATEMENT EXECUTE FUNCTION spanrate_refuse()"
                )
                continue
            for verb in ("update", "delete"):
                cursor.execute(
                    f"CREATE TRIGGER IF NOT EXISTS {table}_no_{verb} BEFORE {verb} ON {table} "
                    f"BEGIN SELECT RAISE(ABORT, '{table} is append-only'); END"
                )


def remove_guards(connection: BaseDatabaseWrapper) -> None:
    """For a data migration, or for emptying a test database. The next migration puts them back."""
    with connection.cursor() as cursor:
        for table in _tables(connection):
            if connection.vendor == "postgresql":
                cursor.execute(f"DROP TRIGGER IF EXISTS append_only ON {table}")
                continue
            for verb in ("update", "delete"):
                cursor.execute(f"DROP TRIGGER IF EXISTS {table}_no_{verb}")


def guard_after_migration(using: str, **kwargs: Any) -> None:
    install_guards(connections[using])
