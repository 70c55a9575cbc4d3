from django.db import models
from django.utils import timezone

from assessment.accounts.models import Organisation, Role, User, validate_roles


class Invitation(models.Model):
    """To join `organisation`, or with `new_organisation` to found a consultant's. The link is kept hashed."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="invitations")
    new_organisation = models.CharField(max_length=200, blank=True)
    email = models.EmailField()
    roles = models.JSONField(default=list, validators=[validate_roles])
    team = models.CharField(max_length=100, blank=True)
    digest = models.CharField(max_length=64, unique=True)
    link_shown = models.BooleanField(default=True, help_text="Whether its sender saw the link.")
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True, blank=True)
    accepted_at = models.DateTimeField(null=True, blank=True)
    accepted_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    joined = models.ForeignKey(Organisation, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Invitation to {self.email}"

    @property
    def state(self) -> str:
        if self.accepted_at or self.revoked_at:
            return "accepted" if self.accepted_at else "revoked"
        return "open" if self.expires_at > timezone.now() else "expired"

    @property
    def role_labels(self) -> list[str]:
        return [role.label for role in Role if role in self.roles]
