from django.db import models
from django.urls import reverse
from django.utils import timezone

from assessment.core.models import AppendOnly
from assessment.jobs.models import Job
from assessment.ratings.models import Rating
from engine.opinions.result import TITLES


class OpinionReport(AppendOnly):
    """A draft of a rating's report, with second opinions as an appendix. The rating's own report is untouched."""

    rating = models.ForeignKey(Rating, models.PROTECT, related_name="opinion_reports")
    job = models.OneToOneField(Job, models.PROTECT, related_name="+")
    codes = models.CharField(max_length=40, help_text="With commas between.")
    engine_version = models.CharField(max_length=40)
    pdf = models.FileField(max_length=200)
    pdf_hash = models.CharField(max_length=64)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Report with {', '.join(TITLES[each] for each in self.codes.split(','))}"

    def get_absolute_url(self) -> str:
        return reverse("opinions:pdf", args=[self.rating_id, self.pk])
