"""Where an installation keeps its data, and how a command opens it."""

import os
import secrets
import tempfile
from pathlib import Path

from engine.errors import InputError


def home_directory() -> Path:
    """SPANRATE_HOME, made if need be, for its owner's eyes only."""
    data = Path(os.environ.get("XDG_DATA_HOME") or "~/.local/share")
    home = Path(os.environ.get("SPANRATE_HOME") or data / "spanrate").expanduser().resolve()
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    return home


def stored_secret(path: Path) -> str:
    """The secret in a file, generated on first use. Processes that start together get the same one."""
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            try:
                os.link(draft.name, path)
            except FileExistsError:
                pass
            except OSError:  # a file system with no hard links
                path.write_text(Path(draft.name).read_text())
    return path.read_text().strip()


def set_up() -> None:
    import dj_database_url
    import django

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "assessment.settings")
    try:
        django.setup()
    except (dj_database_url.ParseError, dj_database_url.UnknownSchemeError) as error:
        raise InputError("DATABASE_URL is not an address such as postgres://user@host/name") from error


def open_database() -> None:
    from django.db import OperationalError, connection

    try:
        connection.ensure_connection()
    except OperationalError as error:
        raise InputError(f"the database cannot be opened: {error}") from error


def open_installation(*, migrate: bool = False) -> None:
    """Set Django up for a command. Without `migrate`, a database that is absent or behind is refused."""
    from django.core.management import call_command
    from django.db import connection
    from django.db.migrations.executor import MigrationExecutor

    set_up()
    open_database()
    loader = (executor := MigrationExecutor(connection)).loader
    if any(
        app in loader.migrated_apps for app, _ in set(loader.applied_migrations) - set(loader.graph.nodes)
    ):
        raise InputError("the database belongs to a later version of Spanrate; upgrade this one")
    if migrate:
        call_command("migrate", verbosity=0, interactive=False)
    elif executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise InputError(
            f"the database {connection.settings_dict['NAME']} is empty or belongs to an earlier version; "
            "check SPANRATE_HOME and DATABASE_URL, or run `spanrate migrate`"
        )
