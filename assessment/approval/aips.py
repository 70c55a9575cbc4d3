"""Start an assessment, and agree its category and Approval in Principle (AIP)."""

import contextlib
from collections.abc import Mapping
from dataclasses import asdict, replace

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max
from django.template.defaultfilters import pluralize
from django.utils import timezone

from assessment.accounts.models import Role, User
from assessment.approval import independence, mail
from assessment.approval.intervals import intervals_of, months_after
from assessment.approval.models import Agreement, Aip, Assessment, Category, Comment, State
from assessment.approval.terms import Term, terms_of
from assessment.approval.text import typed
from assessment.approval.transitions import begin, finish
from assessment.core.errors import Conflict
from assessment.ratings.freezing import freeze
from assessment.register.access import require_role
from assessment.register.models import Structure
from assessment.register.services import current_bridge, loading_for, lock
from engine.bridge import Bridge, bridge_data
from engine.errors import InputError
from engine.loading import LoadingSet, loading_data


def _basis(structure: Structure) -> tuple[Bridge | None, LoadingSet]:
    """What would be rated now. An AIP may come before the model, or before its evidence fits it."""
    with contextlib.suppress(InputError):
        frozen = freeze(structure)
        return frozen.bridge, frozen.loading.set
    return current_bridge(structure), loading_for(structure.owner).set


def model_terms(structure: Structure) -> list[Term]:
    return terms_of(*_basis(structure))


def stored_terms(aip: Aip) -> list[Term]:
    return [Term(**each) for each in aip.terms]


def _proposed(terms: list[Term], given: Mapping[str, str]) -> list[dict[str, str]]:
    if unknown := given.keys() - {term.key for term in terms}:
        known = ", ".join(term.key for term in terms)
        raise ValidationError({"terms": f"The model has no term {min(unknown)}. Its terms are: {known}."})
    proposed = []
    for term in terms:
        needed = f"{term.label} cannot be empty."
        value = typed(given.get(term.key, term.value), "terms", needed=needed)
        proposed.append(asdict(replace(term, value=" ".join(value.split()))))
        del proposed[-1]["options"]
    return proposed


def _draft(
    actor: User,
    structure: Structure,
    category: int,
    scope: str,
    departures: str,
    terms: Mapping[str, str] | None,
) -> Aip:
    if category not in Category.values:
        raise ValidationError({"category": "The category is 0, 1, 2 or 3."})
    departures = typed(departures, "departures")
    if category == 0 and departures:
        raise ValidationError(
            {"departures": "A departure is agreed in an AIP, which category 0 does not have."}
        )
    bridge, loading = _basis(structure)
    return Aip(
        category=category,
        scope=typed(scope, "scope", needed="Say what is to be assessed."),
        departures=departures,
        terms=_proposed(terms_of(bridge, loading), terms or {}) if category else [],
        model=bridge_data(bridge) if bridge else {},
        loading=loading_data(loading),
        author=actor,
    )


def _add(actor: User, assessment: Assessment, aip: Aip, summary: str) -> Assessment:
    aip.assessment, aip.number = assessment, assessment.aips.count() + 1
    aip.save()
    assessment.category, assessment.submission, assessment.job = aip.category, None, None
    return finish(actor, assessment, "save_aip", summary, category=aip.category, aip=aip.number)


@transaction.atomic
def start(
    actor: User,
    structure: Structure,
    *,
    category: int,
    scope: str,
    departures: str = "",
    terms: Mapping[str, str] | None = None,
) -> Assessment:
    """Open an assessment with a draft AIP. Each term that `terms` leaves out is taken from the model."""
    structure = lock(structure)
    require_role(actor, structure, Role.ASSESSOR)
    if other := structure.assessments.open().first():
        raise Conflict(f"{other} of this structure is still open. Finish or withdraw it first.")
    aip = _draft(actor, structure, category, scope, departures, terms)
    assessment = Assessment.objects.create(
        structure=structure,
        owner=structure.owner,
        number=structure.assessments.count() + 1,
        category=category,
    )
    left_open = Comment.objects.filter(assessment__structure=structure, closed_at=None)
    summary = f"Started, in category {category}"
    if count := left_open.update(assessment=assessment):
        summary += f", with {count} comment{pluralize(count)} left open by an earlier assessment"
    return _add(actor, assessment, aip, summary)


@transaction.atomic
def save_aip(
    actor: User,
    assessment: Assessment,
    *,
    version: int,
    category: int,
    scope: str,
    departures: str = "",
    terms: Mapping[str, str] | None = None,
) -> Assessment:
    """A new revision, which has to be agreed afresh. Any report that was prepared is set aside."""
    assessment = begin(actor, assessment, "save_aip", version)
    aip, last = _draft(actor, assessment.structure, category, scope, departures, terms), assessment.aip
    names = ("category", "scope", "departures", "terms", "model", "loading")
    if assessment.state == State.AIP and all(getattr(aip, name) == getattr(last, name) for name in names):
        return assessment
    return _add(actor, assessment, aip, f"Drafted AIP revision {last.number + 1}, in category {category}")


@transaction.atomic
def propose_aip(actor: User, assessment: Assessment, *, version: int) -> Assessment:
    assessment = begin(actor, assessment, "propose_aip", version)
    approvers = mail.holders(assessment.structure, Role.APPROVER)
    mail.notify(actor, approvers, "A category and AIP wait for your agreement", assessment)
    what = assessment.aip if assessment.category else "category 0"
    return finish(actor, assessment, "propose_aip", f"Proposed {what}")


def lowered_from(assessment: Assessment) -> int | None:
    """The highest category ever agreed for the structure, if this one is lower."""
    agreed = Aip.objects.filter(assessment__structure=assessment.structure_id, agreement__isnull=False)
    highest = agreed.aggregate(highest=Max("category"))["highest"]
    return highest if highest is not None and highest > assessment.category else None


def assessors_of(assessment: Assessment) -> list[User]:
    """Those who have worked on it and still can; failing them, every assessor."""
    everyone = mail.holders(assessment.structure, Role.ASSESSOR)
    worked = set(assessment.steps.values_list("actor", flat=True))
    return [user for user in everyone if user.pk in worked] or everyone


@transaction.atomic
def agree_aip(actor: User, assessment: Assessment, *, version: int, conditions: str = "") -> Assessment:
    assessment = begin(actor, assessment, "agree_aip", version)
    independence.as_approver(actor, assessment)
    higher = lowered_from(assessment)
    needed = f"Category {higher} was agreed for this structure before. Say why a lower one will do."
    conditions = typed(conditions, "conditions", needed=needed if higher else "")
    today, aip = timezone.localdate(), assessment.aip
    expires_on = months_after(today, intervals_of(assessment.owner).aip_months) if aip.category else None
    Agreement.objects.create(
        aip=aip,
        approver=actor,
        name=str(actor),
        conditions=conditions,
        agreed_on=today,
        expires_on=expires_on,
    )
    assessment.check_category = max(assessment.check_category, aip.category)
    mail.notify(actor, assessors_of(assessment), "Your category and AIP are agreed", assessment, conditions)
    summary = f"Agreed category {aip.category}" + (f" and {aip}" if aip.category else "")
    return finish(actor, assessment, "agree_aip", summary, note=conditions, expires_on=expires_on)


@transaction.atomic
def return_aip(actor: User, assessment: Assessment, *, version: int, note: str) -> Assessment:
    assessment = begin(actor, assessment, "return_aip", version)
    note = typed(note, "note", needed="Say what has to change.")
    mail.notify(actor, assessors_of(assessment), "Your AIP has been returned", assessment, note)
    return finish(actor, assessment, "return_aip", f"Returned {assessment.aip}", note=note)
