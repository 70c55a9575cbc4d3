"""What was found on site. Nothing here is deleted: a record entered by mistake is voided, with a reason."""

from __future__ import annotations

from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils import timezone

from assessment.core.models import ExactJSONField
from assessment.evidence import kinds
from assessment.register.models import ModelRevision, Structure

LIVE = Q(void_reason="")


class Record(models.Model):
    structure = models.ForeignKey(Structure, models.PROTECT, related_name="+")
    version = models.PositiveIntegerField(default=1)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    void_reason = models.TextField(blank=True)

    class Meta:
        abstract = True


class TestSet(Record):
    """Specimens tested together. It is known by its kind, location, date, bar size and bar type."""

    __test__ = False

    class Kind(models.TextChoices):
        CORES = "cores", "Cores"
        STEEL = "steel", "Steel tests"

    kind = models.CharField(max_length=10, choices=Kind)
    location = models.CharField(max_length=300, blank=True)
    laboratory = models.CharField(max_length=300, blank=True)
    tested_on = models.DateField("date tested", null=True, blank=True)
    diameter_mm = models.FloatField("bar size (mm)", null=True, blank=True)
    bar_type = models.CharField(max_length=300, blank=True)
    #: As a bridge file holds them.
    specimens = ExactJSONField(default=list, blank=True)

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        size = f"{self.diameter_mm:g} mm" if self.diameter_mm else ""
        date = kinds.day(self.tested_on) if self.tested_on else ""
        parts = (self.get_kind_display(), self.location, f"{size} {self.bar_type}".strip(), date)
        return ", ".join(part for part in parts if part)

    def get_absolute_url(self) -> str:
        return reverse("evidence:set", args=[self.pk])

    def results(self) -> dict[str, Any]:
        """What a decision about this set rests on."""
        return {"specimens": self.specimens, "diameter_mm": self.diameter_mm, "bar_type": self.bar_type}


class Decision(models.Model):
    """An assessor adopts a test set for a material or, with no material, sets it aside."""

    test_set = models.ForeignKey(TestSet, models.PROTECT, related_name="decisions")
    material = models.CharField(max_length=100, blank=True)
    #: The method and its inputs, by their keys in a bridge file.
    options = ExactJSONField(default=dict, blank=True)
    reason = models.TextField()
    #: The set's results as the assessor saw them.
    results = ExactJSONField()
    method_title = models.CharField(max_length=100, blank=True)
    strength_mpa = models.FloatField(null=True, blank=True)
    made_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    made_at = models.DateTimeField(default=timezone.now)
    ended_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    ended_at = models.DateTimeField(null=True)
    end_reason = models.TextField(blank=True)

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        if not self.material:
            return "Set aside"
        return f"{self.strength_mpa:.1f} MPa adopted for {self.material}: {self.method_title}"

    @property
    def overtaken(self) -> bool:
        """The results have changed since the assessor saw them."""
        return bool(self.results != self.test_set.results())


class Defect(Record):
    """One survey of one defect. Records with one label are its history, and the latest of them counts."""

    label = models.CharField(max_length=100)
    recorded_on = models.DateField("date of survey")
    #: An entry of a bridge file's `deterioration`, less its label and date.
    data = ExactJSONField()
    #: The model that its position was given on.
    revision = models.ForeignKey(ModelRevision, models.PROTECT, null=True, related_name="+")
    repaired_on = models.DateField(null=True, blank=True)
    repair_note = models.TextField(blank=True)

    class Meta:
        ordering = ("recorded_on", "pk")
        constraints = (
            models.UniqueConstraint(
                "structure",
                Lower("label"),
                "recorded_on",
                condition=LIVE,
                name="one_survey_of_a_defect_a_day",
            ),
        )

    def __str__(self) -> str:
        return f"{self.label} of {kinds.day(self.recorded_on)}"

    def get_absolute_url(self) -> str:
        return reverse("evidence:defect", args=[self.pk])

    def entry(self) -> dict[str, Any]:
        """As a bridge file holds it."""
        return {**self.data, "label": self.label, "recorded_on": self.recorded_on.isoformat()}

    @property
    def title(self) -> str:
        return kinds.title(self.data["type"])

    @property
    def place(self) -> str:
        return kinds.place(self.data, self._placed_on())

    @property
    def member_noun(self) -> str:
        return kinds.member_noun(self.data, self._placed_on())

    def _placed_on(self) -> dict[str, Any] | None:
        """Its model, which is fetched only if it numbers members."""
        return self.revision.data if "members" in self.data and self.revision else None

    @property
    def findings(self) -> str:
        return kinds.findings(self.data)


class Survey(Record):
    """Readings that are stored, plotted and reported. They do not enter the calculation."""

    class Kind(models.TextChoices):
        COVER = "cover", "Measured cover"
        CARBONATION = "carbonation", "Carbonation depths"
        CHLORIDE = "chloride", "Chloride profiles"
        HALF_CELL = "half_cell", "Half-cell potentials"

    kind = models.CharField(max_length=20, choices=Kind)
    location = models.CharField(max_length=300)
    surveyed_on = models.DateField("date of survey")
    #: What a chloride content is a share of, or a potential is measured against.
    basis = models.CharField(max_length=20, blank=True)
    cover_mm = models.FloatField(null=True, blank=True)
    threshold = models.FloatField(null=True, blank=True)
    note = models.TextField(blank=True)
    #: Each has a `value`, and may have `label`, `position_m`, `offset_m` and `depth_mm`.
    readings = ExactJSONField(default=list)

    class Meta:
        ordering = ("surveyed_on", "pk")

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, {self.location}, {kinds.day(self.surveyed_on)}"

    def get_absolute_url(self) -> str:
        return reverse("evidence:survey", args=[self.pk])


class Attachment(Record):
    """A certificate or a photograph, kept byte for byte. It belongs to one of the three kinds of record."""

    test_set = models.ForeignKey(TestSet, models.PROTECT, null=True, related_name="attachments")
    defect = models.ForeignKey(Defect, models.PROTECT, null=True, related_name="attachments")
    survey = models.ForeignKey(Survey, models.PROTECT, null=True, related_name="attachments")
    name = models.CharField(max_length=150)
    caption = models.CharField(max_length=300, blank=True)
    media_type = models.CharField(max_length=50)
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    file = models.FileField(max_length=200)
    thumbnail = models.FileField(max_length=200, blank=True)

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("evidence:attachment", args=[self.pk])

    @property
    def record(self) -> TestSet | Defect | Survey:
        found = self.test_set or self.defect or self.survey
        assert found
        return found
