from typing import Self

from django.db import models
from django.db.models import Case, F, Q, When
from django.urls import reverse
from django.utils import timezone

from assessment.accounts.access import organisations_of
from assessment.accounts.models import Organisation, User
from assessment.jobs.models import Job
from assessment.ratings.models import Rating
from assessment.register.levels import Level
from assessment.register.models import Structure
from engine.loading import LEVEL_TITLES


class Scope(models.TextChoices):
    OUTDATED = "outdated", "Last rated under another loading set or engine version"
    CHANGED = "changed", "Those, and any with a changed model or evidence, or never rated"
    ALL = "all", "Every structure with a model"


class Outcome(models.TextChoices):
    """In the order in which they are listed. An item with no movement has the state of its job."""

    LOWER = "lower", "Lower level"
    NOW_FAILS = "now_fails", "Same level, but a vehicle now fails"
    FAILED = "failed", "Failed"
    HIGHER = "higher", "Higher level"
    FACTOR_FELL = "factor_fell", "Same level, lower factor"
    FACTOR_ROSE = "factor_rose", "Same level, higher factor"
    FIRST = "first", "First rating"
    UNCHANGED = "unchanged", "No change"
    SKIPPED = "skipped", "Rerated meanwhile"
    RUNNING = "running", "Running"
    QUEUED = "queued", "Waiting"
    CANCELLED = "cancelled", "Cancelled"


class Cause(models.TextChoices):
    LOADING = "loading", "Loading set"
    CONFIRMATION = "confirmation", "Confirmation of the loading"
    ENGINE = "engine", "Engine version"
    MODEL = "model", "Model"
    EVIDENCE = "evidence", "Evidence or details"


class BatchQuerySet(models.QuerySet["Batch"]):
    def visible_to(self, user: User) -> Self:
        """The owner's members see its batches. Anyone else sees only those that they began."""
        return self.filter(Q(owner__in=organisations_of(user)) | Q(requested_by=user))


class Batch(models.Model):
    """Many of one owner's structures, rerated together. Its progress is that of its items' jobs."""

    owner = models.ForeignKey(Organisation, models.PROTECT, related_name="batches")
    scope = models.CharField(max_length=10, choices=Scope)
    note = models.CharField(max_length=500, blank=True)
    with_pdf = models.BooleanField(default=False)
    left_out = models.PositiveIntegerField(default=0, help_text="Structures beyond the limit of one batch.")
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    cancelled_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    cancelled_at = models.DateTimeField(null=True, blank=True)

    objects = BatchQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        verbose_name_plural = "batches"

    def __str__(self) -> str:
        return f"Batch {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("batches:detail", args=[self.pk])


class ItemQuerySet(models.QuerySet["Item"]):
    def visible_to(self, user: User) -> Self:
        rows = self.filter(structure__in=Structure.objects.visible_to(user))
        return rows.annotate(outcome=Case(When(movement="", then=F("job__state")), default=F("movement")))


class Item(models.Model):
    """One structure in a batch. What moved is filled in as its rating is saved."""

    batch = models.ForeignKey(Batch, models.PROTECT, related_name="items")
    structure = models.ForeignKey(Structure, models.PROTECT, related_name="+")
    job = models.OneToOneField(Job, models.PROTECT, related_name="+")

    movement = models.CharField(max_length=12, choices=Outcome, blank=True)
    before = models.ForeignKey(Rating, models.PROTECT, null=True, blank=True, related_name="+")
    after = models.ForeignKey(Rating, models.PROTECT, null=True, blank=True, related_name="+")
    level_before = models.CharField(max_length=20, choices=Level, blank=True)
    level_after = models.CharField(max_length=20, choices=Level, blank=True)
    compared_at = models.CharField(
        max_length=20, choices=LEVEL_TITLES, blank=True, help_text="The factors' level."
    )
    factor_before = models.FloatField(null=True, blank=True)
    factor_after = models.FloatField(null=True, blank=True)
    change_pct = models.FloatField(null=True, blank=True)
    check_before = models.TextField(blank=True, help_text="What governed, and where.")
    check_after = models.TextField(blank=True)
    below_approved = models.BooleanField(
        default=False, help_text="It fails a loading that the capacity approved at the time passed."
    )
    now_fails = models.JSONField(
        default=list, blank=True, help_text="What fails, and passed as approved or in the rating before."
    )
    causes = models.JSONField(default=list, blank=True)
    changes = models.JSONField(default=list, blank=True, help_text="The first of the inputs that differ.")
    change_count = models.PositiveIntegerField(default=0)

    objects = ItemQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["batch", "structure"], name="once_in_a_batch")]

    def __str__(self) -> str:
        return f"{self.structure} in {self.batch}"

    @property
    def cause_labels(self) -> list[str]:
        return [Cause(each).label for each in self.causes]
