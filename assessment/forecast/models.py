"""Forecasts of capacity. They inform maintenance, and are never a rating."""

from functools import cached_property

from django.db import models
from django.db.models import Q
from django.db.models.functions import Coalesce
from django.urls import reverse

from assessment.core.models import ExactJSONField
from assessment.register.levels import Level
from assessment.register.models import Structure
from assessment.studies.models import Run
from engine.forecast.result import ForecastResult
from engine.version import VERSION


def outlook_overtaken() -> Q:
    """For a query of structures: the inputs or the engine have changed since the forecast was last found current."""
    checked = Coalesce("outlook__current_at", "outlook__frozen_at")
    changed = Q(inputs_changed_at__gt=checked) | ~Q(outlook__engine_version=VERSION)
    return Q(outlook__isnull=False) & changed


class Forecast(Run):
    observations = ExactJSONField(help_text="The earlier surveys of defects, and those of ingress.")

    def get_absolute_url(self) -> str:
        return reverse("forecast:detail", args=[self.pk])

    @cached_property
    def outcome(self) -> ForecastResult:
        return ForecastResult.model_validate(self.result)


class Outlook(models.Model):
    """The headline of a structure's latest forecast, from which a whole stock is ranked."""

    structure = models.OneToOneField(Structure, models.PROTECT, primary_key=True, related_name="outlook")
    level = models.CharField(max_length=20, choices=Level, help_text="What it carries as surveyed.")
    year = models.PositiveSmallIntegerField(
        null=True, blank=True, help_text="When that level is lost. Empty if it is kept, or with no line."
    )
    earliest_year = models.PositiveSmallIntegerField(null=True, blank=True, help_text="The band's edge.")
    last_year = models.PositiveSmallIntegerField(
        null=True, blank=True, help_text="The end of the forecast. Empty if there was too little data."
    )
    partial = models.BooleanField(default=False, help_text="The line leaves out some deterioration.")
    frozen_at = models.DateTimeField()
    current_at = models.DateTimeField(null=True, blank=True, help_text="A later change that left it current.")
    engine_version = models.CharField(max_length=40)

    class Meta:
        indexes = [models.Index(fields=["year", "structure"])]

    def __str__(self) -> str:
        if self.last_year is None:
            return "Too little data"
        level = "The crowd" if self.level == Level.CROWD_ONLY else self.get_level_display()
        if self.level in (Level.NONE, Level.BELOW_CROWD):
            return f"Already {level.lower()}"
        words = f"{level} is lost by {self.year}" if self.year else f"{level} is kept to {self.last_year}"
        return words + ", with some deterioration left out" * self.partial
