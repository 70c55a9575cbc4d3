from typing import Any

from django.contrib.auth.models import AbstractUser
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone


class Role(models.TextChoices):
    VIEWER = "viewer", "Viewer"
    ASSET_MANAGER = "asset_manager", "Asset manager"
    ASSESSOR = "assessor", "Assessor"
    CHECKER = "checker", "Checker"
    APPROVER = "approver", "Approver"
    ADMINISTRATOR = "administrator", "Administrator"


def validate_roles(roles: Any) -> None:
    if not isinstance(roles, list) or not roles or any(role not in Role.values for role in roles):
        raise ValidationError(f"Choose one or more of: {', '.join(Role.values)}.")


class User(AbstractUser):
    first_name = None  # type: ignore[assignment]
    last_name = None  # type: ignore[assignment]
    full_name = models.CharField(max_length=200, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                Lower("username"),
                name="username_in_any_case",
                violation_error_message="That username is taken.",
            )
        ]

    def __str__(self) -> str:
        return self.full_name or self.username

    def get_full_name(self) -> str:
        return str(self)

    def get_short_name(self) -> str:
        return str(self)


class Organisation(models.Model):
    """An owner holds a register of structures. A consultant works on those that owners share with it."""

    class Kind(models.TextChoices):
        OWNER = "owner", "Owner"
        CONSULTANT = "consultant", "Consultant"

    name = models.CharField(max_length=200, unique=True)
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.OWNER)
    is_demonstration = models.BooleanField(default=False)
    logo = models.ImageField(upload_to="logos/", blank=True)
    private_invitations = models.BooleanField(
        default=False,
        help_text="Only the invitee gets the link, here and wherever its structures are shared.",
    )

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Membership(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="memberships")
    roles = models.JSONField(default=list, validators=[validate_roles])
    team = models.CharField(max_length=100, blank=True, help_text="A category 2 check needs another team.")

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["user", "organisation"], name="one_membership_each")]

    def __str__(self) -> str:
        return f"{self.user} in {self.organisation}"

    @property
    def role_labels(self) -> list[str]:
        return [role.label for role in Role if role in self.roles]


class ApiToken(models.Model):
    """Acts as its user. Only a hash of the secret is kept."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    prefix = models.CharField(max_length=12, help_text="The start of the secret, to tell tokens apart.")
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()
    last_used_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def is_live(self) -> bool:
        return self.revoked_at is None and self.expires_at > timezone.now()


class Identity(models.Model):
    """Who an OpenID Connect provider says that a user is."""

    user = models.OneToOneField(User, models.CASCADE, related_name="identity")
    issuer = models.CharField(max_length=255)
    subject = models.CharField(max_length=255)
    label = models.CharField(max_length=255, help_text="For showing only.")

    class Meta:
        verbose_name_plural = "identities"
        constraints = [
            models.UniqueConstraint(
                fields=["issuer", "subject"],
                name="one_account_an_identity",
                violation_error_message="That identity is linked to another account.",
            )
        ]

    def __str__(self) -> str:
        return self.label
