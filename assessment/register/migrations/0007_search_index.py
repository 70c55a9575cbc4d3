"""An index for words anywhere in the search text. Only PostgreSQL has one, and searches work without it."""

from contextlib import suppress
from typing import Any

from django.db import DatabaseError, migrations, transaction


def add(apps: Any, editor: Any) -> None:
    if editor.connection.vendor == "postgresql":
        # The extension may be absent, or the account not allowed to add it.
        with suppress(DatabaseError), transaction.atomic(editor.connection.alias):
            editor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
            editor.execute(
                "CREATE INDEX structure_search ON register_structure USING gin (search_text gin_trgm_ops)"
            )


def remove(apps: Any, editor: Any) -> None:
    editor.execute("DROP INDEX IF EXISTS structure_search")


class Migration(migrations.Migration):
    dependencies = [("register", "0006_fill_approved_summary")]
    operations = [migrations.RunPython(add, remove)]
