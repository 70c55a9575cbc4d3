"""An owner's loading sets: which there are, which is in use, which are confirmed, and who may see them."""

from dataclasses import dataclass
from functools import cached_property

from django.db.models import Q, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import reverse

from assessment.accounts.access import organisations_of, roles_in
from assessment.accounts.models import Organisation, Role, User
from assessment.loadings.figures import figures_hash
from assessment.loadings.models import Confirmation, LoadingChoice, LoadingVersion
from assessment.register.models import AccessGrant
from engine.loading import LoadingSet, default_loading, loading_from_data, loading_hash

BUILT_IN = 0
# Roles in the owner itself: no grant gives them to another organisation.
EDITORS = (Role.ASSET_MANAGER, Role.ASSESSOR)
CHOOSERS = (Role.ASSET_MANAGER, Role.APPROVER)
CONFIRMERS = (Role.APPROVER,)


@dataclass(frozen=True)
class OwnedSet:
    """A saved version, or with none the built-in set, as one owner has it."""

    owner: Organisation
    version: LoadingVersion | None = None

    def __str__(self) -> str:
        return f"{self.loading.name}, version {self.loading.version}"

    def get_absolute_url(self) -> str:
        return reverse("loadings:detail", args=[self.owner.pk, self.number])

    @property
    def number(self) -> int:
        return self.version.number if self.version else BUILT_IN

    @property
    def loading(self) -> LoadingSet:
        return self.version.loading if self.version else default_loading()

    @property
    def parent_loading(self) -> LoadingSet | None:
        return loading_from_data(self.version.parent_data) if self.version else None

    @cached_property
    def hash(self) -> str:
        return loading_hash(self.loading)

    @property
    def in_use(self) -> bool:
        return current_set(self.owner).number == self.number

    @property
    def confirmation(self) -> Confirmation | None:
        return confirmation_of(self.owner, self.loading)


def current_set(owner: Organisation) -> OwnedSet:
    chosen = LoadingChoice.objects.filter(owner=owner).select_related("version").defer("version__parent_data")
    return OwnedSet(owner, next((each.version for each in chosen), None))


def confirmation_of(owner: Organisation, loading: LoadingSet) -> Confirmation | None:
    """The owner's confirmation of exactly these figures, unless it was withdrawn."""
    return owner.loading_confirmations.filter(
        hash=loading_hash(loading), figures_hash=figures_hash(loading), withdrawal=None
    ).first()


def owners_seen_by(user: User) -> QuerySet[Organisation]:
    """The owners that the user belongs to, or on whose structures they work."""
    own = organisations_of(user)
    sharing = AccessGrant.objects.filter(grantee__in=own, revoked_at=None).values("owner")
    return Organisation.objects.filter(Q(pk__in=own) | Q(pk__in=sharing), kind=Organisation.Kind.OWNER)


def get_owner(user: User, pk: int) -> Organisation:
    return get_object_or_404(owners_seen_by(user), pk=pk)


def sets_seen_by(user: User, owner: Organisation) -> list[OwnedSet]:
    """Members see every set, newest first. Another organisation sees the one in use."""
    if not roles_in(user, owner):
        return [current_set(owner)]
    versions = owner.loading_versions.select_related("author", "parent")
    return [*(OwnedSet(owner, version) for version in versions), OwnedSet(owner)]


def get_set(user: User, owner_pk: int, number: int) -> OwnedSet:
    owner = get_owner(user, owner_pk)
    found = OwnedSet(owner, get_object_or_404(owner.loading_versions, number=number) if number else None)
    if not roles_in(user, owner) and not found.in_use:
        raise Http404
    return found
