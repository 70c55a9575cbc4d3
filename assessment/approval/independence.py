"""Whose work an assessment is, and so who may check and approve it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.core.exceptions import PermissionDenied
from django.db.models import Q

from assessment.accounts.models import Membership, Role, User
from assessment.approval.disagreements import models_for
from assessment.approval.models import Assessment, Signature
from assessment.evidence.models import Decision
from assessment.external.models import ExternalResult
from assessment.ratings.models import Rating
from assessment.register.access import KEEPERS, Standing, standings_on
from assessment.register.models import Structure


@dataclass(frozen=True)
class Place:
    """A person's team in one organisation, and whether they act on the structure through it."""

    organisation: int
    organisation_name: str
    team: str
    acts: bool


@dataclass(frozen=True)
class Author:
    user: int
    name: str
    did: str
    places: tuple[Place, ...]


def _work(assessment: Assessment, rating: Rating | None) -> Iterator[tuple[str, Iterable[int]]]:
    revisions = assessment.structure.revisions.all()
    if rating and rating.revision:
        revisions = revisions.filter(number__lte=rating.revision.number)
    yield "wrote a revision of the model", revisions.values_list("author", flat=True)
    if rating:
        decisions = Decision.objects.filter(
            test_set__structure=rating.structure_id, made_at__lte=rating.frozen_at
        )
        yield "adopted or set aside test results", decisions.values_list("made_by", flat=True)
        used = [each["id"] for each in rating.snapshots.get("external") or ()]
        external = ExternalResult.objects.filter(pk__in=used)
        yield "recorded an external result", external.values_list("created_by", flat=True)
        yield "asked for the rating", [rating.requested_by_id]
    yield "prepared the report", assessment.submissions.values_list("prepared_by", flat=True)
    for did, action in (("submitted the report", "submit"), ("proposed the AIP", "propose_aip")):
        yield did, assessment.steps.filter(action=action).values_list("actor", flat=True)
    yield "drafted the AIP", assessment.aips.values_list("author", flat=True)
    answered = assessment.comments.exclude(answered_by=None)
    yield "answered a comment", answered.values_list("answered_by", flat=True)


def _places(structure: Structure, users: Iterable[int]) -> dict[int, tuple[Place, ...]]:
    """An author acts wherever they could have done the work, under a grant that may since have ended."""
    working = {structure.owner_id}
    working |= {g.grantee_id for g in structure.grants.all() if not set(g.roles).isdisjoint(KEEPERS)}
    memberships = list(Membership.objects.filter(user__in=users).select_related("organisation"))
    found = {}
    for user in users:
        own = [each for each in memberships if each.user_id == user]
        acting = [m for m in own if m.organisation_id in working and not set(m.roles).isdisjoint(KEEPERS)]
        found[user] = tuple(
            Place(m.organisation_id, m.organisation.name, m.team, m in (acting or own)) for m in own
        )
    return found


def authors_now(assessment: Assessment, rating: Rating | None, preparer: User | None = None) -> list[Author]:
    did: dict[int, str] = {}
    for what, users in (
        *_work(assessment, rating),
        ("prepared the report", [preparer.pk] if preparer else []),
    ):
        did = dict.fromkeys(users, what) | did
    places = _places(assessment.structure, did)
    return [
        Author(u.pk, str(u), did[u.pk], places[u.pk]) for u in User.objects.filter(pk__in=did).order_by("pk")
    ]


def stored_authors(data: list[dict]) -> list[Author]:
    return [Author(a["user"], a["name"], a["did"], tuple(Place(**p) for p in a["places"])) for a in data]


def authors_of(assessment: Assessment) -> list[Author]:
    """Where they stand now and where they stood at each revision, so that moving someone frees nobody."""
    rating = assessment.submission.rating if assessment.submission else None
    earlier = assessment.submissions.values_list("authors", flat=True)
    return [*authors_now(assessment, rating), *(each for data in earlier for each in stored_authors(data))]


def accounts_of(user: User) -> set[int]:
    """Accounts with one address count as one person."""
    same = User.objects.filter(email__iexact=user.email).exclude(email="")
    return {user.pk, *same.values_list("pk", flat=True)}


def own_work(accounts: set[int], authors: Iterable[Author]) -> str:
    did = next((each.did for each in authors if each.user in accounts), None)
    return f"Nobody checks or approves their own work, and you {did}." if did else ""


def _team(name: str) -> list[str]:
    return name.casefold().split()


def too_close(category: int, authors: Iterable[Author], checker: Iterable[Place]) -> str:
    """Why the checker is not independent enough. An organisation counts if either acts through it."""
    mine = {place.organisation: place for place in checker}
    for author in authors if category >= 2 else ():
        for theirs in author.places:
            ours = mine.get(theirs.organisation)
            if ours is None or not (ours.acts or theirs.acts):
                continue
            who, where = f"{author.name}, who {author.did},", ours.organisation_name
            if category == 3:
                return f"Category 3 needs a separate organisation, and you and {who} both belong to {where}."
            if not _team(ours.team) or not _team(theirs.team):
                nameless = f"{who} has" if _team(ours.team) else "you have"
                return (
                    f"Category 2 needs an independent team, and {nameless} no named team in {where}. "
                    "Its administrator names teams."
                )
            if _team(ours.team) == _team(theirs.team):
                return f"Category 2 needs an independent team, and you and {who} are both in {ours.team}."
    return ""


def _standings(user: User, structure: Structure, role: Role) -> list[Standing]:
    found = [each for each in standings_on(structure, user) if role in each.roles]
    if not found:
        raise PermissionDenied(f"This needs the role of {role.label.lower()} on this structure.")
    return found


def as_assessor(user: User, assessment: Assessment) -> Standing:
    return _standings(user, assessment.structure, Role.ASSESSOR)[0]


def as_checker(user: User, assessment: Assessment, authors: list[Author] | None = None) -> Standing:
    """The standing in which the user is independent enough to check. Refuses if there is none."""
    standings = _standings(user, assessment.structure, Role.CHECKER)
    authors = authors_of(assessment) if authors is None else authors
    if reason := own_work(accounts_of(user), authors):
        raise PermissionDenied(reason)
    memberships = list(user.memberships.select_related("organisation"))
    for standing in standings:
        places = [
            Place(m.organisation_id, m.organisation.name, m.team, m.organisation == standing.organisation)
            for m in memberships
        ]
        if not (reason := too_close(assessment.check_category, authors, places)):
            return standing
    raise PermissionDenied(reason)


def has_checked(user: User, assessment: Assessment) -> bool:
    signed = Signature.objects.filter(submission__assessment=assessment, role=Signature.Role.CHECKER)
    own = accounts_of(user)
    models = models_for(assessment.submission) if assessment.submission else assessment.check_models.all()
    return (
        signed.filter(user__in=own).exists()
        or assessment.comments.filter(Q(raised_by__in=own) | Q(closed_by__in=own)).exists()
        or models.filter(Q(author__in=own) | Q(set_aside__checker__in=own)).exists()
    )


def as_approver(user: User, assessment: Assessment) -> Standing:
    standing = _standings(user, assessment.structure, Role.APPROVER)[0]
    if reason := own_work(accounts_of(user), authors_of(assessment)):
        raise PermissionDenied(reason)
    if has_checked(user, assessment):
        raise PermissionDenied("The approver is not the checker, and you took part in the check.")
    return standing
