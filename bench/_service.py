"""An installation that lasts for one benchmark."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from assessment.core.installation import open_installation
from harness.servers import Missing, PostgreSQL

if TYPE_CHECKING:
    from assessment.accounts.models import Organisation, User


def _private_postgresql(stack: ExitStack) -> str:
    try:
        return stack.enter_context(PostgreSQL(durable=True)).url()
    except Missing as error:
        print(f"{error}, so SQLite stands in for it")
        return ""


@contextmanager
def installation(*, postgresql: bool = True) -> Iterator[tuple["Organisation", "User"]]:
    """Set Django up on an empty database, and give an owner with an account that holds every role.

    The database is on a PostgreSQL server of its own, which goes with it. The broker is the embedded one.
    """
    os.environ.pop("REDIS_URL", None)
    with tempfile.TemporaryDirectory() as home, ExitStack() as stack:
        os.environ["DATABASE_URL"] = _private_postgresql(stack) if postgresql else ""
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
