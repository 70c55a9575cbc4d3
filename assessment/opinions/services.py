"""Second opinions are worked out from a rating's frozen input whenever they are asked for. Only reports are stored."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace

from django.core.cache import cache
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from assessment.accounts.models import Role, User
from assessment.audit import services as audit
from assessment.core.http import download, file_name
from assessment.core.reports import stored_report
from assessment.evidence.rules import model_of
from assessment.jobs.models import Job
from assessment.jobs.runner import Claim
from assessment.jobs.services import enqueue
from assessment.opinions.models import OpinionReport
from assessment.ratings.models import Rating
from assessment.ratings.report import report_context
from assessment.register.access import require_role
from assessment.register.models import Structure
from assessment.register.services import loading_for, lock
from engine.bridge import bridge_from_data
from engine.errors import InputError
from engine.opinions.checks import compare_checks
from engine.opinions.governing import second_opinions
from engine.opinions.result import ComparedChecks, RatingOpinions, chosen_codes
from engine.version import VERSION

JOB_KIND = "second_opinions"
MOST_CHECKS = 200
REPORTERS = (Role.ASSET_MANAGER, Role.ASSESSOR, Role.CHECKER, Role.APPROVER)


def case_key(rating: Rating, level: str) -> str:
    """The engine's key for a loading that the rating's page names; if that is empty, for the level that decides."""
    found = {**rating.all_levels, **rating.other_loadings}.get(level or rating.outcome.deciding_level)
    if found is None:
        raise Http404
    return next(key for key, each in rating.outcome.cases.items() if each == found)


def opinions_on(rating: Rating, codes: Sequence[str], cases: Sequence[str] | None = None) -> RatingOpinions:
    """Cached, since the traffic has to be placed again."""
    key = hashlib.sha256(repr((rating.result_hash, VERSION, codes, cases)).encode()).hexdigest()
    found = cache.get_or_set(
        f"opinions:{key}",
        lambda: second_opinions(rating.bridge, rating.loading_set, rating.outcome, codes, cases),
    )
    assert isinstance(found, RatingOpinions)
    return found


def section_checks(structure: Structure, codes: Sequence[str]) -> ComparedChecks:
    """Of the current model as it was entered, without the structure's site records."""
    if (model := model_of(structure)) is None:
        raise Http404
    bridge = bridge_from_data(model)
    if len(bridge.checks) > MOST_CHECKS:
        raise InputError(
            f"the service compares up to {MOST_CHECKS} section checks; `spanrate check --compare` takes more"
        )
    return compare_checks(bridge, codes, loading_for(structure.owner).set)


@transaction.atomic
def request_report(actor: User, rating: Rating, codes: Sequence[str]) -> Job:
    """A second request for a report that is still being written joins the first."""
    require_role(actor, rating.structure, *REPORTERS)
    structure, payload = lock(rating.structure), {"rating": rating.pk, "codes": list(chosen_codes(codes))}
    running = (each for each in structure.jobs.filter(kind=JOB_KIND).active() if each.payload == payload)
    title = f"Report of {str(rating).lower()} of {structure.reference}, with second opinions"
    return next(running, None) or enqueue(actor, JOB_KIND, title, payload, structure=structure)


def run_report(claim: Claim) -> None:
    # Imported here so that only workers load WeasyPrint.
    from reports.pdf import render_report

    job, codes = claim.job, claim.job.payload["codes"]
    rating = Rating.objects.get(pk=job.payload["rating"])
    context = replace(report_context(rating), opinions=opinions_on(rating, codes))
    claim.progress(0.3, "Writing the report", at_once=True)
    pdf = render_report(rating.bridge, rating.loading_set, rating.outcome, context)
    name = default_storage.save(
        f"reports/{job.structure_id}/job-{job.pk}-attempt-{job.attempts}.pdf", ContentFile(pdf)
    )
    try:
        with claim.finish():
            report = OpinionReport.objects.create(
                rating=rating,
                job=job,
                codes=",".join(codes),
                engine_version=VERSION,
                pdf=name,
                pdf_hash=hashlib.sha256(pdf).hexdigest(),
            )
            kept = audit.values(report, ("codes", "engine_version", "pdf_hash"))
            audit.record(
                job.requested_by,
                "rating.opinions",
                report,
                f"{rating}: {report}",
                structure=rating.structure,
                after=kept,
            )
            job.result = {"rating": rating.pk, "report": report.pk}
            job.result_url = f"{reverse('opinions:detail', args=[rating.pk])}#reports"
    except BaseException:
        if not OpinionReport.objects.filter(job=job, pdf=name).exists():
            default_storage.delete(name)
        raise


def report_download(rating: Rating, pk: int) -> HttpResponse:
    report = get_object_or_404(rating.opinion_reports, pk=pk)
    name = file_name(rating.structure.reference, rating, "second opinions", extension="pdf")
    return download(stored_report(report.pdf, report.pdf_hash), name, "application/pdf")
