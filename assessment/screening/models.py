from functools import cached_property
from typing import ClassVar, Self

from django.db import models
from django.db.models import Exists, OuterRef, QuerySet
from django.urls import reverse
from django.utils import timezone

from assessment.accounts.access import organisations_of
from assessment.accounts.models import Organisation, User
from assessment.core.models import AppendOnly, AppendOnlyQuerySet, ExactJSONField
from assessment.ratings.models import Rating
from assessment.register.models import Structure
from engine.bridge.traffic import OwnVehicle
from engine.screening.verdict import Movement


def _any_hidden(rows: QuerySet, user: User) -> Exists:
    """Whether any of these rows is for a structure that the user may not see."""
    return Exists(rows.filter(~Exists(Structure.objects.visible_to(user).filter(pk=OuterRef("structure")))))


class Verdict(models.TextChoices):
    FAIL = "fail"
    REFER = "refer"
    PASS = "pass"


class Preparation(models.Model):
    """What screening needs of an approved rating. It is only a cache: a missing or older one is made again."""

    rating = models.OneToOneField(Rating, models.CASCADE, primary_key=True, related_name="+")
    format = models.PositiveSmallIntegerField()
    deck = models.BinaryField(null=True, help_text="None where the quick search does not apply.")
    unable = models.TextField(blank=True, help_text="Why the model cannot take a vehicle at all.")
    omitted = ExactJSONField(help_text="Titles of what the rating did not assess.")
    doubts = ExactJSONField(default=list, help_text="Reasons to refer, because the rating may be too high.")
    default_share = models.BooleanField(
        default=False, help_text="Whether it takes a severe share of a vehicle."
    )
    checked_for = models.DateTimeField(
        null=True, help_text="The change of inputs that `overtaken` answers for."
    )
    overtaken = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"Preparation of rating {self.pk}"


class RouteQuerySet(models.QuerySet["Route"]):
    def visible_to(self, user: User) -> Self:
        hidden = _any_hidden(Stop.objects.filter(route=OuterRef("pk")), user)
        return self.filter(~hidden, organisation__in=organisations_of(user))


class Route(models.Model):
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    description = models.TextField(blank=True, max_length=2_000)
    version = models.PositiveIntegerField(default=1)
    updated_at = models.DateTimeField(default=timezone.now)

    objects = RouteQuerySet.as_manager()

    class Meta:
        ordering = ["name", "pk"]
        constraints = [models.UniqueConstraint(fields=["organisation", "name"], name="one_route_a_name")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("screening:route", args=[self.pk])

    @property
    def structure_ids(self) -> list[int]:
        return [stop.structure_id for stop in self.stops.all()]


class Stop(models.Model):
    route = models.ForeignKey(Route, models.CASCADE, related_name="stops")
    number = models.PositiveIntegerField()
    structure = models.ForeignKey(Structure, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["route", "structure"], name="one_stop_a_structure")]

    def __str__(self) -> str:
        return f"Stop {self.number}"


class ScreeningQuerySet(AppendOnlyQuerySet["Screening"]):
    def visible_to(self, user: User) -> Self:
        """A record is seen whole or not at all, since a part of one could read as a pass."""
        hidden = _any_hidden(Decision.objects.filter(screening=OuterRef("pk")), user)
        return self.filter(~hidden, organisation__in=organisations_of(user))


class Screening(AppendOnly):
    """One vehicle over some structures, as things stood. It keeps its own copy of every name."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    organisation_name = models.CharField(max_length=200)
    made_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    made_by_name = models.CharField(max_length=320)
    made_at = models.DateTimeField(default=timezone.now)
    title = models.CharField(max_length=200)
    haulier = models.CharField(max_length=200, blank=True)
    route_name = models.CharField(max_length=200, blank=True)
    route_key = models.BigIntegerField(
        null=True, blank=True, help_text="The route's id. The route may since have been removed."
    )
    everything = models.BooleanField(
        null=True, blank=True, help_text="Whether it took every structure. Older records do not say."
    )
    typed = ExactJSONField(help_text="The axles, spacings and unit as they were given.")
    vehicle_data = ExactJSONField()
    low_speed = models.BooleanField()
    alone = models.BooleanField()
    verdict = models.CharField(max_length=5, choices=Verdict)
    counts = ExactJSONField(help_text="How many structures have each verdict.")
    engine_version = models.CharField(max_length=40)
    hash = models.CharField(max_length=64)

    objects: ClassVar = ScreeningQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Screening {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("screening:detail", args=[self.pk])

    @cached_property
    def vehicle(self) -> OwnVehicle:
        return OwnVehicle.model_validate(self.vehicle_data)

    @property
    def movement(self) -> Movement:
        return Movement(self.low_speed, self.alone)


class Decision(AppendOnly):
    screening = models.ForeignKey(Screening, models.PROTECT, related_name="decisions", db_index=False)
    number = models.PositiveIntegerField()
    structure = models.ForeignKey(Structure, models.PROTECT, related_name="+")
    verdict = models.CharField(max_length=5, choices=Verdict)
    finding = ExactJSONField(help_text="Everything that the record says of this structure.")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["screening", "number"], name="one_decision_a_number")]

    def __str__(self) -> str:
        return f"Decision {self.number}"
