"""Studies of what would lift a rating. Nothing here is a rating, and nothing that is approved refers to it."""

from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils import timezone

from assessment.accounts.models import User
from assessment.core.models import AppendOnly, ExactJSONField
from assessment.jobs.models import Job
from assessment.register.models import Structure
from engine.studies.result import StudyResult


class Run(AppendOnly):
    """A frozen bridge and loading set, rerun many times by one job."""

    structure = models.ForeignKey(Structure, models.PROTECT, related_name="+")
    number = models.PositiveIntegerField(help_text="Counts those of this structure.")
    job = models.OneToOneField(Job, models.PROTECT, related_name="+")
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    frozen_at = models.DateTimeField()
    created_at = models.DateTimeField(default=timezone.now)
    summary = models.TextField()

    input = ExactJSONField(help_text="The bridge file, evidence included.")
    loading = ExactJSONField()
    inputs = ExactJSONField(help_text="What the user gave.")
    result = ExactJSONField()

    class Meta:
        abstract = True
        ordering = ["-frozen_at", "-pk"]
        constraints = [models.UniqueConstraint(fields=["structure", "number"], name="one_%(class)s_a_number")]

    def __str__(self) -> str:
        return f"{type(self).__name__} {self.number}"


class Study(Run):
    class Meta(Run.Meta):
        verbose_name_plural = "studies"

    def get_absolute_url(self) -> str:
        return reverse("studies:detail", args=[self.pk])

    @cached_property
    def outcome(self) -> StudyResult:
        return StudyResult.model_validate(self.result)
