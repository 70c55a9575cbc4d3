import uuid
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone

from assessment.accounts.models import Organisation, User
from assessment.core.models import ExactJSONField
from assessment.jobs.models import Job
from assessment.register.models import Structure


def stored_name(instance: models.Model, name: str) -> str:
    """Nothing that a user typed reaches the file system."""
    return f"imports/{uuid.uuid4().hex}"


class ImportQuerySet(models.QuerySet["Import"]):
    def visible_to(self, user: User) -> Self:
        """An upload is its uploader's alone. What it saves is in the audit trail for everyone else."""
        return self.filter(uploaded_by=user)


class Import(models.Model):
    """An uploaded table, how it is to be read, and what saving it would do, or did."""

    class Kind(models.TextChoices):
        STRUCTURES = "structures", "Structures"
        CORES = "cores", "Cores"
        STEEL_TESTS = "steel-tests", "Steel tests"
        DEFECTS = "defects", "Defects"
        SURVEYS = "surveys", "Surveys"
        EARLIER_RATINGS = "earlier-ratings", "Earlier ratings"

    kind = models.CharField(max_length=30, choices=Kind)
    owner = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    structure = models.ForeignKey(
        Structure,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The one structure that the rows belong to, if the file need not name it.",
    )
    file = models.FileField(upload_to=stored_name)
    name = models.CharField(max_length=200)
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    columns = ExactJSONField(default=dict, help_text="The matches that the user has chosen, by field.")
    answers = ExactJSONField(default=dict, help_text="The user's answers, by question.")
    version = models.PositiveIntegerField(default=1, help_text="Rises with each change of the two above.")
    preview = ExactJSONField(default=dict, help_text="Empty until the file has been read with these choices.")
    problems_file = models.FileField(upload_to=stored_name, blank=True)
    job = models.ForeignKey(Job, models.PROTECT, null=True, blank=True, related_name="+")
    saved_at = models.DateTimeField(null=True, blank=True)

    objects = ImportQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} from {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("imports:detail", args=[self.pk])

    @property
    def state(self) -> str:
        """`working` while a job has it; then `preview`, `saved`, or `unread` if the job gave no preview."""
        if self.saved_at:
            return "saved"
        if self.job and self.job.is_active:
            return "working"
        return "preview" if self.preview else "unread"
