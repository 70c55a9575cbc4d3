"""Fixtures for the service. Django is imported inside them, so engine tests also run with `-p no:django`."""

import pytest
from threadpoolctl import threadpool_limits

from assessment.core.processes import tune_memory
from tests.tiers import is_slow


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if is_slow(item.nodeid):
            item.add_marker("slow")
        if "django_db_setup" in item.fixturenames or item.get_closest_marker("django_db"):
            item.add_marker("database")


def pytest_collection_finish():
    """Tune each process as a worker is, so that BLAS threads do not fight the other processes for cores."""
    threadpool_limits(1)
    tune_memory()


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup):
    """A test that commits ends by emptying every table, which the append-only triggers would refuse."""
    from django.db import connection

    from assessment.core.guards import remove_guards
    from tests.support.server import keep_migrated

    if connection.vendor == "sqlite":
        keep_migrated(connection.settings_dict["NAME"])
    # On the class: under Playwright's event loop, Django opens a connection of its own.
    operations = type(connection.ops)
    flush = operations.execute_sql_flush

    def unguarded(self, statements):
        remove_guards(self.connection)
        flush(self, statements)

    operations.execute_sql_flush = unguarded


@pytest.fixture
def world(db):
    from tests.support.world import World

    return World()


@pytest.fixture
def structure(world):
    """Mill Lane in the owner's register, with its model as revision 1."""
    return world.add_bridge("mill-lane")


@pytest.fixture
def rating(world, structure):
    """A real rating of Mill Lane, without a PDF."""
    return world.rate(structure)


@pytest.fixture
def login(db):
    """`login(user)` gives a client for pages."""
    from django.test import Client

    def logged_in(user):
        client = Client()
        client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        return client

    return logged_in


@pytest.fixture
def api(db):
    """`api(user)` gives an API client that holds a real token."""
    from rest_framework.test import APIClient

    from assessment.accounts.services import create_token

    def with_token(user):
        client = APIClient()
        client.credentials(HTTP_AUTHORIZATION=f"Bearer {create_token(user, 'Test')[1]}")
        return client

    return with_token


@pytest.fixture
def run_jobs(db):
    """`run_jobs()` runs every queued job in this process, through the worker's own code."""
    from assessment.jobs.runner import run_queued

    return lambda: run_queued(heartbeat=False)
