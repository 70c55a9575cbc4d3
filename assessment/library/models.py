from typing import Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower
from django.urls import reverse

from assessment.accounts.access import organisations_of
from assessment.accounts.models import Organisation, User
from assessment.core.models import ExactJSONField
from assessment.register.models import ModelRevision, Structure


def libraries_seen_by(user: User) -> models.QuerySet[Organisation]:
    """The user's own owners, and those that share a structure in use with one of the user's organisations."""
    shared = Structure.objects.visible_to(user).in_use().filter(owner=models.OuterRef("pk"))
    owners = Organisation.objects.filter(kind=Organisation.Kind.OWNER)
    return owners.filter(Q(pk__in=organisations_of(user)) | models.Exists(shared))


class EntryQuerySet(models.QuerySet["Entry"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(owner__in=libraries_seen_by(user))


class Entry(models.Model):
    """Its data never changes, and a model that was copied from it keeps no tie to it."""

    class Kind(models.TextChoices):
        BRIDGE = "bridge", "Whole bridge"
        SECTION = "section", "Section"
        OUTLINE = "outline", "Outline"

    owner = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=10, choices=Kind)
    name = models.CharField(max_length=100)
    note = models.CharField(max_length=500, blank=True)
    #: A bridge file's data, which for a section holds only it and its materials. For an outline, a shape.
    data = ExactJSONField()
    source = models.ForeignKey(ModelRevision, models.PROTECT, null=True, blank=True, related_name="+")
    is_invented = models.BooleanField(default=False)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    objects = EntryQuerySet.as_manager()

    class Meta:
        ordering = (Lower("name"), "pk")
        verbose_name_plural = "entries"
        constraints = (models.UniqueConstraint("owner", Lower("name"), name="one_library_entry_of_a_name"),)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("library:entry", args=[self.pk])


class Upload(models.Model):
    """The drawing that a user is answering questions about, until it is saved or they upload another."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    name = models.CharField(max_length=255)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name
