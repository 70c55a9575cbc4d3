import hashlib
import json

from django.conf import settings
from django.db import models

from assessment.register.models import Structure
from assessment.tables import Choices


class Draft(models.Model):
    """The file that an assessor is working on, until it is saved as a revision or discarded."""

    structure = models.ForeignKey(Structure, models.CASCADE, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    answers = models.JSONField(default=dict)
    columns = models.JSONField(default=dict)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["structure", "user"], name="one_effects_draft_each")]

    def __str__(self) -> str:
        return self.name

    @property
    def choices(self) -> Choices:
        return Choices(self.answers, self.columns)

    @property
    def stamp(self) -> str:
        """It changes with the file and with how it is read, so that only what was previewed is saved."""
        chosen = json.dumps([self.answers, self.columns], sort_keys=True).encode()
        return hashlib.sha256(bytes(self.content) + chosen).hexdigest()
