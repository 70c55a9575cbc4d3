"""An installation that lasts for one benchmark."""

import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

import psycopg

from assessment.core.installation import open_installation

if TYPE_CHECKING:
    from assessment.accounts.models import Organisation, User


@contextmanager
def _database_beside(url: str) -> Iterator[None]:
    """A new database on the server that the address names. The one that it names is not touched."""
    name = f"spanrate_bench_{secrets.token_hex(4)}"
    with psycopg.connect(url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            os.environ["DATABASE_URL"] = urlsplit(url)._replace(path=f"/{name}").geturl()
            yield
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def installation() -> Iterator[tuple["Organisation", "User"]]:
    """Set Django up on an empty database, and give an owner with an account that holds every role.

    It is on PostgreSQL if DATABASE_URL names a server, and otherwise on SQLite. The broker is the embedded one.
    """
    url = os.environ.pop("DATABASE_URL", "")
    os.environ.pop("REDIS_URL", None)
    with (
        tempfile.TemporaryDirectory() as home,
        _database_beside(url) if url.startswith("postgres") else nullcontext(),
    ):
        os.environ |= {"SPANRATE_HOME": home, "SPANRATE_HOSTS": "testserver"}
        os.environ["DJANGO_SETTINGS_MODULE"] = "assessment.settings"
        open_installation(migrate=True)

        from django.db import connection

        from assessment.accounts import services as accounts
        from assessment.accounts.models import Role

        owner = accounts.create_organisation("Benchmark Highways (invented)")
        user = accounts.create_user(None, "benchmark", password=None)
        accounts.set_membership(None, owner, user, list(Role))
        print(f"On {connection.display_name}", flush=True)
        try:
            yield owner, user
        finally:
            connection.close()
