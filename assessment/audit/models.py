import hashlib
import json
from datetime import UTC, datetime

from django.conf import settings
from django.db import models

from assessment.audit.wording import in_words, label
from assessment.core.models import AppendOnly, ExactJSONField

START = "0" * 64
#: What an entry's hash covers that does not depend on its place in the chain.
CONTENT = (
    *("actor_id", "actor_name", "organisation_id", "structure_id"),
    *("action", "subject", "summary", "before", "after"),
)
_CANONICAL = json.JSONEncoder(sort_keys=True, separators=(",", ":"))


def hashed_content(values: list[object]) -> str:
    return _CANONICAL.encode(values)[1:-1]


def moment(at: datetime) -> str:
    return at.astimezone(UTC).isoformat(timespec="microseconds")


def link_hash(sequence: int, at: str, content: str, previous_hash: str) -> str:
    """The hash of one JSON list: the sequence, the `moment`, the `hashed_content`, and the hash before."""
    return hashlib.sha256(f'[{sequence},"{at}",{content},"{previous_hash}"]'.encode()).hexdigest()


class AuditEntry(AppendOnly):
    """One change. Its hash covers its content and the hash of the entry before it."""

    sequence = models.BigIntegerField(primary_key=True)
    at = models.DateTimeField()
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    actor_name = models.CharField(max_length=200)
    organisation = models.ForeignKey("accounts.Organisation", models.PROTECT, null=True, related_name="+")
    structure = models.ForeignKey(
        "register.Structure", models.PROTECT, null=True, related_name="audit_entries"
    )
    action = models.CharField(max_length=100)
    subject = models.CharField(max_length=150, help_text="The record that changed, as `app.model:id`.")
    summary = models.TextField()
    before = ExactJSONField(default=dict)
    after = ExactJSONField(default=dict)
    previous_hash = models.CharField(max_length=64)
    hash = models.CharField(max_length=64)

    class Meta:
        ordering = ["-sequence"]
        verbose_name_plural = "audit entries"

    def __str__(self) -> str:
        return f"{self.sequence}: {self.summary}"

    def content_hash(self) -> str:
        content = hashed_content([getattr(self, name) for name in CONTENT])
        return link_hash(self.sequence, moment(self.at), content, self.previous_hash)

    @property
    def changes(self) -> list[tuple[str, str, str]]:
        """Each value's name, with what it was and what it became, in words."""
        rows = ((key, self.before.get(key), self.after.get(key)) for key in {**self.before, **self.after})
        return [
            (label(key), in_words(key, old), in_words(key, new))
            for key, old, new in rows
            if old != new and (old, new) not in ((None, ""), (None, []))
        ]


class ChainHead(models.Model):
    """The end of the chain. Writers lock this one row, so the chain cannot fork."""

    sequence = models.BigIntegerField(default=0)
    hash = models.CharField(max_length=64, default=START)

    def __str__(self) -> str:
        return f"{self.sequence}: {self.hash}"
