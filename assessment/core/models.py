"""Building blocks for every subject's models."""

import json
from typing import Any, NoReturn, TypeVar

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.backends.base.base import BaseDatabaseWrapper
from django.utils import timezone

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


class CacheEntry(models.Model):
    """The table of the `shared` cache, which Django's database cache reads and writes by itself."""

    cache_key = models.CharField(max_length=255, primary_key=True)
    value = models.TextField()
    expires = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.cache_key


class Receipt(models.Model):
    """A request that is being answered or has been, so that a repeat of it saves nothing."""

    key_digest = models.CharField(max_length=64, primary_key=True)
    content_digest = models.CharField(max_length=64)
    at = models.DateTimeField(default=timezone.now, db_index=True)
    secret_answer = models.BinaryField(
        null=True, help_text="Encrypted, under a key that only a repeat holds."
    )

    def __str__(self) -> str:
        return f"Receipt of {self.at}"
