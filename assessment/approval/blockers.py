"""What stands between an assessment and its certificate, and who can clear each thing."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from assessment.approval.disagreements import models_for
from assessment.approval.models import HANDED_IN, Assessment, State, Submission
from assessment.core.differences import Difference
from assessment.core.errors import Conflict
from assessment.jobs.models import Job
from assessment.loadings.sets import confirmation_of
from assessment.ratings.changes import changes_since
from assessment.ratings.models import Rating
from assessment.register.levels import Level
from assessment.register.services import loading_for
from engine.version import VERSION

SHOWN_CHANGES = 5


class Blocked(Conflict):
    """Nobody can sign until something else has been put right (409)."""

    code = "blocked"


@dataclass(frozen=True)
class Blocker:
    key: str
    what: str
    remedy: str
    url: str = ""
    changes: list[Difference] = field(default_factory=list)
    #: Whether a submission has to go back to its assessor.
    needs_recall: bool = True

    def __str__(self) -> str:
        listed = "".join(
            f" {c.place}: {c.before}, now {c.after.rstrip('.')}." for c in self.changes[:SHOWN_CHANGES]
        )
        return f"{self.what}{listed} {self.remedy}"


def live_submission(assessment: Assessment) -> Submission | None:
    """The revision that is gathering signatures. One that was returned or recalled gathers no more."""
    submission = assessment.submission
    if submission and assessment.state == State.IN_PROGRESS:
        return None if submission.signatures.exists() else submission
    return submission if assessment.state in HANDED_IN else None


def _of_basis(assessment: Assessment, rating: Rating | None, take_back: str) -> Iterator[Blocker]:
    owner, agreement = assessment.structure.owner, assessment.aip.agreed
    if agreement and agreement.has_expired:
        yield Blocker(
            "aip_expired",
            f"The AIP expired on {agreement.expires_on:%-d %B %Y}.",
            f"An assessor{take_back} revises the AIP, and an approver agrees it again.",
        )
    loading = loading_for(owner)
    if not (loading.confirmed and confirmation_of(owner, loading.set)):
        yield Blocker(
            "loading_unconfirmed",
            "The loading set is unconfirmed.",
            f"An approver of {owner} confirms it. An assessor then{take_back} rates the structure again.",
            reverse("loadings:owner", args=[owner.pk]),
        )
    if rating and (changes := changes_since(rating)):
        yield Blocker(
            "out_of_date",
            f"{rating} is out of date.",
            f"An assessor{take_back} rates the structure again, and prepares the report from the new rating.",
            rating.get_absolute_url(),
            changes,
        )


def _of_report(assessment: Assessment, submission: Submission, take_back: str) -> Iterator[Blocker]:
    again = f"An assessor{take_back} prepares a new revision of the report"
    was, now = submission.details["required_level"], assessment.structure.required_level
    if was != now:
        change = Difference("Required level", Level(was).label, Level(now).label)
        yield Blocker("required_level", "The required level has changed.", f"{again}.", changes=[change])
    if bare := [n.title for n in submission.rating.outcome.not_assessed if not submission.reasons.get(n.key)]:
        yield Blocker(
            "no_reason",
            f"Not assessed, with no reason for the approver to accept: {'; '.join(bare)}.",
            f"{again}, with a reason for each.",
        )


def blockers(assessment: Assessment) -> list[Blocker]:
    if not assessment.is_open:
        return []
    submission, structure = live_submission(assessment), assessment.structure
    handed_in = assessment.state in HANDED_IN
    take_back = " recalls the submission," if handed_in else ""
    found = list(
        _of_basis(assessment, submission.rating if submission else structure.latest_rating, take_back)
    )
    if submission:
        found += _of_report(assessment, submission, take_back)
    if handed_in and (count := assessment.comments.filter(closed_at=None).count()):
        found.append(
            Blocker(
                "open_comments",
                "1 comment is open." if count == 1 else f"{count} comments are open.",
                "An assessor answers each, and a checker closes it.",
                needs_recall=False,
            )
        )
    models = models_for(submission) if submission and handed_in else []
    if job := Job.objects.active().filter(check_model__in=models).first():
        found.append(
            Blocker(
                "check_model_waiting",
                "An independent model is still being rated.",
                "Wait for its result, which may be lower.",
                job.get_absolute_url(),
                needs_recall=False,
            )
        )
    return found


def blocked_submissions() -> Q:
    """For a query of assessments: those handed in that only their assessor can move on."""
    expired = Q(submission__aip__agreement__expires_on__lt=timezone.localdate())
    changed = Q(needs_recall=True) | expired | ~Q(submission__rating__engine_version=VERSION)
    return Q(state__in=HANDED_IN) & changed


def require_clear(assessment: Assessment) -> None:
    if found := blockers(assessment):
        raise Blocked(" ".join(["The certificate is blocked.", *map(str, found)]))
