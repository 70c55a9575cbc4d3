"""An external result is never edited. It is withdrawn when it no longer holds, or voided if it was a mistake."""

from typing import Any

from django.db import models
from django.db.models import Q
from django.urls import reverse

from assessment.core.models import ExactJSONField
from assessment.evidence.models import LIVE, Record

IN_FORCE = LIVE & Q(withdrawn_reason="")


class ExternalResult(Record):
    name = models.CharField(max_length=100)
    #: An entry of a bridge file's `elements`, with the attachment's name and hash.
    element = ExactJSONField()
    media_type = models.CharField(max_length=50)
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    file = models.FileField(max_length=200)
    withdrawn_reason = models.TextField(blank=True)

    class Meta:
        ordering = ("pk",)
        constraints = (
            models.UniqueConstraint(
                "structure", "name", condition=IN_FORCE, name="one_external_result_in_force"
            ),
        )

    def __str__(self) -> str:
        return f"the external result for {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("external:detail", args=[self.pk])

    @property
    def state(self) -> str:
        return "void" if self.void_reason else "withdrawn" if self.withdrawn_reason else "in_force"

    @property
    def attachment(self) -> dict[str, Any]:
        return dict(self.element["result"]["attachment"])
