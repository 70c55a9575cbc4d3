"""Run a data migration on the rows that a test has made."""

import importlib
from types import SimpleNamespace

from django.apps import apps
from django.db import connection


def migrate(app, name):
    importlib.import_module(f"assessment.{app}.migrations.{name}").fill(
        apps, SimpleNamespace(connection=connection)
    )
