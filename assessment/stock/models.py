from typing import Self

from django.db import models
from django.utils import timezone

from assessment.accounts.models import User
from assessment.register.levels import ROAD_CHOICES
from assessment.register.models import Structure


class EarlierRatingQuerySet(models.QuerySet["EarlierRating"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(structure__in=Structure.objects.visible_to(user))


class EarlierRating(models.Model):
    """What an assessment done elsewhere found. There is no model behind it, and nobody here approved it."""

    structure = models.ForeignKey(Structure, models.PROTECT, related_name="earlier_ratings")
    year = models.PositiveSmallIntegerField(null=True, blank=True, help_text="That of the assessment.")
    stated = models.CharField(max_length=60, help_text="The capacity as the file gave it.")
    level = models.CharField(
        max_length=20, choices=ROAD_CHOICES, help_text="The heaviest level that it covers."
    )
    rank = models.PositiveSmallIntegerField(help_text="Orders the levels: higher carries more.")
    standard = models.CharField(max_length=200, blank=True)
    assessed_by = models.CharField(max_length=200, blank=True)
    report = models.CharField(max_length=200, blank=True)
    notes = models.TextField(blank=True)
    source = models.CharField(max_length=200, help_text="The file that it came from.")
    imported_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    imported_at = models.DateTimeField(default=timezone.now)

    objects = EarlierRatingQuerySet.as_manager()

    class Meta:
        ordering = ["structure_id", models.F("year").desc(nulls_last=True), "rank", "pk"]

    def __str__(self) -> str:
        return f"Earlier rating{f' of {self.year}' if self.year else ', undated'}: {self.get_level_display()}"
