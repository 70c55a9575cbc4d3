"""Building blocks for every subject's models."""

import json
from typing import Any, NoReturn, TypeVar

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.backends.base.base import BaseDatabaseWrapper

from assessment.core.errors import Immutable

Row = TypeVar("Row", bound=models.Model)


class ExactJSONField(models.JSONField):
    """JSON kept as text. PostgreSQL's jsonb reorders keys and respells numbers, which would upset hashes."""

    def db_type(self, connection: BaseDatabaseWrapper) -> str:
        return "text"

    def get_placeholder(self, value: Any, compiler: Any, connection: BaseDatabaseWrapper) -> str:
        """Having one keeps a bulk insert from going as an array, whose every quotation mark is slowly escaped."""
        return "%s"

    def get_db_prep_value(self, value: Any, connection: BaseDatabaseWrapper, prepared: bool = False) -> str:
        return json.dumps(value, cls=DjangoJSONEncoder, separators=(",", ":"), allow_nan=False)


class AppendOnlyQuerySet(models.QuerySet[Row]):
    def update(self, **kwargs: Any) -> NoReturn:
        raise Immutable(f"{self.model.__name__} records never change")

    def delete(self) -> NoReturn:
        raise Immutable(f"{self.model.__name__} records are never deleted")


class AppendOnly(models.Model):
    """A row that is written once. Database triggers, installed after every migration, hold the same rule."""

    objects = AppendOnlyQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise Immutable(f"{type(self).__name__} records never change")
        super().save(*args, **{**kwargs, "force_insert": True})

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise Immutable(f"{type(self).__name__} records are never deleted")
