from functools import cached_property

from django.db import models
from django.utils import timezone

from assessment.accounts.models import Organisation, User
from assessment.core.models import AppendOnly, ExactJSONField
from engine.loading import LoadingSet, stored_loading


class LoadingVersion(AppendOnly):
    """A loading set that an owner saved. A correction makes another."""

    owner = models.ForeignKey(Organisation, models.PROTECT, related_name="loading_versions")
    number = models.PositiveIntegerField()
    data = ExactJSONField()
    hash = models.CharField(max_length=64)
    parent = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+")
    parent_data = ExactJSONField(help_text="What was copied. A release may change the built-in set.")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    note = models.CharField(max_length=500, blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["owner", "number"], name="one_loading_set_a_number")]

    def __str__(self) -> str:
        return f"Loading set {self.number}"

    @cached_property
    def loading(self) -> LoadingSet:
        return stored_loading(self.data)


class LoadingChoice(models.Model):
    """The set that an owner rates with. No row, or no version, means the built-in set."""

    owner = models.OneToOneField(Organisation, models.PROTECT, related_name="+")
    version = models.ForeignKey(LoadingVersion, models.PROTECT, null=True, blank=True, related_name="+")

    def __str__(self) -> str:
        return f"{self.owner}: {self.version or 'the built-in loading set'}"


class Confirmation(AppendOnly):
    """An owner's statement that these exact figures agree with the documents named."""

    owner = models.ForeignKey(Organisation, models.PROTECT, related_name="loading_confirmations")
    title = models.CharField(max_length=220)
    data = ExactJSONField()
    hash = models.CharField(max_length=64)
    figures_hash = models.CharField(max_length=64, help_text="Also covers figures left at their defaults.")
    documents = models.CharField(max_length=1000)
    confirmed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    confirmed_by_name = models.CharField(max_length=200)
    confirmed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Confirmation of {self.title}"


class Withdrawal(AppendOnly):
    confirmation = models.OneToOneField(Confirmation, models.PROTECT, related_name="withdrawal")
    reason = models.CharField(max_length=1000)
    withdrawn_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    withdrawn_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Withdrawal of confirmation {self.confirmation_id}"
