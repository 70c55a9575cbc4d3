from typing import Self

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from assessment.accounts.models import Organisation, User
from assessment.core.models import ExactJSONField
from assessment.jobs import extensions
from assessment.register.models import Structure


class JobQuerySet(models.QuerySet["Job"]):
    def visible_to(self, user: User) -> Self:
        """A structure's jobs go with the structure. Any other job is its requester's alone."""
        visible = models.Exists(Structure.objects.visible_to(user).filter(pk=models.OuterRef("structure")))
        return self.filter(visible | Q(structure=None, requested_by=user))

    def active(self) -> Self:
        return self.filter(state__in=[Job.State.QUEUED, Job.State.RUNNING])


class Job(models.Model):
    class State(models.TextChoices):
        QUEUED = "queued", "Waiting"
        RUNNING = "running", "Running"
        SUCCEEDED = "succeeded", "Finished"
        FAILED = "failed", "Failed"
        CANCELLED = "cancelled", "Cancelled"

    class Priority(models.IntegerChoices):
        """A batch never holds up someone who is waiting for one job."""

        WAITED_FOR = 0
        BATCH = 10

    kind = models.CharField(max_length=40)
    title = models.CharField(max_length=300)
    structure = models.ForeignKey(Structure, models.PROTECT, null=True, blank=True, related_name="jobs")
    organisation = models.ForeignKey(Organisation, models.PROTECT, null=True, blank=True, related_name="+")
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    payload = ExactJSONField(default=dict)
    priority = models.SmallIntegerField(choices=Priority, default=Priority.WAITED_FOR)

    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    attempts = models.PositiveSmallIntegerField(default=0, help_text="Only the latest attempt can finish.")
    progress = models.FloatField(default=0)
    progress_text = models.CharField(max_length=200, blank=True)
    error = models.TextField(blank=True)
    problems = models.JSONField(default=list, blank=True)
    result = models.JSONField(default=dict, blank=True)
    result_url = models.CharField(max_length=300, blank=True)

    created_at = models.DateTimeField(default=timezone.now)
    started_at = models.DateTimeField(null=True, blank=True)
    heartbeat_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    objects = JobQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["state", "priority", "id"])]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("jobs:detail", args=[self.pk])

    @property
    def is_active(self) -> bool:
        return self.state in (self.State.QUEUED, self.State.RUNNING)

    @property
    def definition(self) -> extensions.JobKind | None:
        return next((kind for kind in extensions.job_kinds if kind.name == self.kind), None)


class Process(models.Model):
    """A worker or a scheduler, and when it was last heard from."""

    class Kind(models.TextChoices):
        WORKER = "worker"
        SCHEDULER = "scheduler"

    kind = models.CharField(max_length=10, choices=Kind)
    host = models.CharField(max_length=255)
    pid = models.PositiveIntegerField()
    version = models.CharField(max_length=40)
    seen_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["kind", "host", "pid"], name="one_row_a_process")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.pid} on {self.host}"
