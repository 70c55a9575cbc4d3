"""What approval leaves behind: a capacity, and perhaps a sub-standard record. Indexed for a whole stock."""

from typing import Self

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from assessment.accounts.models import Organisation, User
from assessment.approval.models.workflow import Assessment
from assessment.core.models import AppendOnly
from assessment.ratings.models import Rating
from assessment.register.levels import ROAD_CHOICES, Level, below_required
from assessment.register.models import Headlined, Structure, overtaken, sight_of


class Intervals(models.Model):
    """An owner's settings. An owner with no row has the defaults."""

    owner = models.OneToOneField(Organisation, models.PROTECT, primary_key=True, related_name="intervals")
    aip_months = models.PositiveSmallIntegerField(
        "months that an AIP lasts",
        default=36,
        validators=[MinValueValidator(1), MaxValueValidator(120)],
        help_text="The default, 36, is recalled from CG 300 and has not been checked against it.",
    )
    review_months = models.PositiveSmallIntegerField(
        "months between reviews of an assessment",
        default=144,
        validators=[MinValueValidator(1), MaxValueValidator(360)],
        help_text="The default, 144, is recalled and has not been checked against the standard.",
    )
    measure_months = models.PositiveSmallIntegerField(
        "months between reviews of an interim measure",
        default=24,
        validators=[MinValueValidator(1), MaxValueValidator(120)],
        help_text="The default, 24, is second-hand from CS 470.",
    )
    check_tolerance_pct = models.PositiveSmallIntegerField(
        "tolerance of an independent check (%)",
        default=5,
        validators=[MaxValueValidator(25)],
        help_text="A checker's factor that is lower by more than this must be resolved or overruled.",
    )
    version = models.PositiveIntegerField(default=0)

    class Meta:
        verbose_name_plural = "intervals"

    def __str__(self) -> str:
        return f"Intervals of {self.owner}"


class CapacityQuerySet(models.QuerySet["Capacity"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(sight_of(user, structure="structure"))

    def below_required(self) -> Self:
        return self.filter(below_required("rank", "structure__"))

    def overtaken(self) -> Self:
        """`capacities.overtaking` says by what."""
        return self.filter(structure__in=Structure.objects.filter(overtaken()))


class Capacity(Headlined):
    """A structure's approved capacity. Each approval replaces it, and withdrawing the approval removes it."""

    structure = models.OneToOneField(Structure, models.PROTECT, primary_key=True, related_name="capacity")
    owner = models.ForeignKey(Organisation, models.PROTECT, related_name="capacities")
    assessment = models.OneToOneField(Assessment, models.PROTECT, related_name="+")
    rating = models.ForeignKey(Rating, models.PROTECT, related_name="+")
    rank = models.PositiveSmallIntegerField(help_text="Orders the levels: higher carries more.")
    engine_version = models.CharField(max_length=40)
    approved_at = models.DateTimeField()
    review_on = models.DateField()
    disputed = models.BooleanField(
        default=False, help_text="Approved over an independent model that disagrees."
    )

    objects = CapacityQuerySet.as_manager()
    get_level_display = Headlined.headline

    class Meta:
        ordering = ["pk"]
        verbose_name_plural = "capacities"
        indexes = [models.Index(fields=["owner", "rank"]), models.Index(fields=["owner", "review_on"])]

    def __str__(self) -> str:
        return self.get_level_display()

    @property
    def is_below_required(self) -> bool:
        return not Level(self.level).meets(self.structure.required_level)

    @property
    def is_due(self) -> bool:
        return self.review_on <= timezone.localdate()


class SubStandardQuerySet(models.QuerySet["SubStandard"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(sight_of(user, structure="structure"))

    def open(self) -> Self:
        return self.filter(closed_on=None)


class SubStandard(models.Model):
    """A period in which a structure's capacity, approved or provisional, was below its required level."""

    structure = models.ForeignKey(Structure, models.PROTECT, related_name="sub_standard_records")
    owner = models.ForeignKey(Organisation, models.PROTECT, related_name="sub_standard_records")
    assessment = models.ForeignKey(
        Assessment, models.PROTECT, related_name="+", help_text="The latest to find it sub-standard."
    )
    provisional_rating = models.ForeignKey(
        Rating,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Set if the level is not approved.",
    )
    level = models.CharField("assessed capacity", max_length=20, choices=Level)
    required_level = models.CharField(max_length=20, choices=Level)
    opened_on = models.DateField()
    review_on = models.DateField(
        help_text="The earliest review date of its measures. With none in force, it is due at once."
    )
    closed_on = models.DateField(null=True, blank=True)
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    closing_note = models.TextField(blank=True)
    version = models.PositiveIntegerField(default=1)

    objects = SubStandardQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        indexes = [
            models.Index(fields=["owner", "review_on"], condition=Q(closed_on=None), name="sub_standard_due")
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["structure"], condition=Q(closed_on=None), name="one_open_sub_standard_record"
            )
        ]

    def __str__(self) -> str:
        return "Sub-standard record"

    def get_absolute_url(self) -> str:
        return reverse("approval:record", args=[self.pk])

    @property
    def standing(self) -> str:
        return "Provisionally sub-standard" if self.provisional_rating_id else "Sub-standard"

    @property
    def is_due(self) -> bool:
        return self.closed_on is None and self.review_on <= timezone.localdate()


class Measure(models.Model):
    class Kind(models.TextChoices):
        WEIGHT_LIMIT = "weight_limit", "Weight limit"
        LANE_LIMIT = "lane_limit", "Lane limit"
        CROWD_LIMIT = "crowd_limit", "Limit on the crowd"
        NO_VEHICLES = "no_vehicles", "Service vehicles kept off"
        PROPPING = "propping", "Propping"
        CLOSURE = "closure", "Closure"
        MONITORING_1 = "monitoring_1", "Monitoring, class 1"
        MONITORING_2 = "monitoring_2", "Monitoring, class 2"
        MONITORING_3 = "monitoring_3", "Monitoring, class 3"

    LIMITS = ROAD_CHOICES[1:-1]
    #: Those that mean something only on a road bridge, and only on a footbridge.
    OF_ROADS, OF_FOOTBRIDGES = (Kind.WEIGHT_LIMIT, Kind.LANE_LIMIT), (Kind.CROWD_LIMIT, Kind.NO_VEHICLES)

    record = models.ForeignKey(SubStandard, models.PROTECT, related_name="measures")
    kind = models.CharField(max_length=20, choices=Kind)
    limit = models.CharField("weight limit", max_length=20, choices=LIMITS, blank=True)
    description = models.TextField()
    started_on = models.DateField()
    review_on = models.DateField()
    ended_on = models.DateField(null=True, blank=True)
    added_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["kind", "review_on"], condition=Q(ended_on=None), name="measure_due")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}{self.limit and f', {self.get_limit_display()}'}"

    @property
    def is_due(self) -> bool:
        return self.ended_on is None and self.review_on <= timezone.localdate()

    @property
    def exceeds_capacity(self) -> bool:
        return Measure.objects.filter(above_capacity(), pk=self.pk, ended_on=None).exists()


def above_capacity() -> Q:
    """For a query of measures: weight limits above the record's level, unless an approval has since passed them."""
    found = Q()
    for limit, _ in Measure.LIMITS:
        ranks = Level(limit).rank, Level.NORMAL_TRAFFIC.rank
        approved = Q(
            record__structure__approved_rank__range=ranks, record__structure__rated_rank__range=ranks
        )
        found |= (
            Q(limit=limit, record__level__in=[each for each in Level if not each.meets(limit)]) & ~approved
        )
    return found


class MeasureReview(AppendOnly):
    measure = models.ForeignKey(Measure, models.PROTECT, related_name="reviews")
    note = models.TextField()
    next_review_on = models.DateField(
        null=True, blank=True, help_text="None if the review ended the measure."
    )
    reviewed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    reviewed_on = models.DateField()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Review of {self.measure}"
