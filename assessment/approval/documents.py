"""Write each PDF of an assessment once, in a worker, and serve it byte for byte."""

import hashlib
import threading

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404

from assessment.accounts.models import User
from assessment.approval.models import Assessment, Document, State, Submission
from assessment.approval.printing import aip_context, submission_context
from assessment.approval.transitions import RULES, begin
from assessment.audit import services as audit
from assessment.core.errors import Conflict
from assessment.core.http import download, file_name
from assessment.core.reports import stored_report
from assessment.jobs.models import Job
from assessment.jobs.runner import Claim
from assessment.jobs.services import enqueue
from assessment.register.services import lock
from engine.bridge import bridge_from_data
from engine.loading import loading_from_data

JOB_KIND = "assessment_pdf"
# An AIP is printed by the web server, one at a time.
_printing = threading.Lock()


def queue(actor: User, submission: Submission, kind: str) -> Job:
    structure = submission.assessment.structure
    title = (
        f"{'Approved report' if kind == Document.Kind.APPROVED else 'Report for signature'} on {structure}"
    )
    return enqueue(actor, JOB_KIND, title, {"submission": submission.pk, "kind": kind}, structure=structure)


def awaited(assessment: Assessment) -> str | None:
    """The kind of PDF that the assessment should have by now and does not."""
    if assessment.submission is None or assessment.state not in RULES["render"].sources:
        return None
    kind = Document.Kind.DRAFT if assessment.state == State.IN_PROGRESS else Document.Kind.APPROVED
    return None if assessment.submission.document(kind) else kind


@transaction.atomic
def render_again(actor: User, assessment: Assessment) -> Job:
    """Ask for a PDF whose job failed or was cancelled. Asking while it is in hand gives the same job."""
    assessment = begin(actor, assessment, "render", None)
    kind = awaited(assessment)
    if kind is None or assessment.submission is None:
        raise Conflict("No PDF is missing. One that has been stored is never written again.")
    if assessment.job is None or not assessment.job.is_active:
        assessment.job = queue(actor, assessment.submission, kind)
        assessment.save(update_fields=["job"])
    return assessment.job


def run(claim: Claim) -> None:
    """The PDF is stored whole before the row that names it is committed."""
    # Imported here so that a web server loads WeasyPrint only if it prints an AIP.
    from reports.pdf import render_report

    job, kind = claim.job, claim.job.payload["kind"]
    submission = Submission.objects.get(pk=job.payload["submission"])
    assessment, rating = submission.assessment, submission.rating
    claim.progress(0.2, "Writing the report", at_once=True)
    pdf = render_report(
        rating.bridge, rating.loading_set, rating.outcome, submission_context(submission, kind)
    )
    name = f"reports/{job.structure_id}/job-{job.pk}-attempt-{job.attempts}.pdf"
    name, digest = default_storage.save(name, ContentFile(pdf)), hashlib.sha256(pdf).hexdigest()
    try:
        with claim.finish():
            structure = lock(assessment.structure)
            document = Document.objects.create(submission=submission, kind=kind, file=name, hash=digest)
            job.result, job.result_url = {"pdf_hash": digest}, assessment.get_absolute_url()
            summary = f"{assessment}: Stored the PDF of {str(document).lower()}"
            audit.record(
                job.requested_by, "assessment.pdf", document, summary, structure=structure, after=job.result
            )
    except BaseException:
        # If the commit's fate is unknown this query fails too, and the file stays: an orphan does no harm.
        if not submission.documents.filter(file=name).exists():
            default_storage.delete(name)
        raise


def content_of(document: Document) -> bytes:
    """The stored file, and only if it is still what was stored."""
    return stored_report(document.file, document.hash)


def _download(content: bytes, assessment: Assessment, *parts: object) -> HttpResponse:
    name = file_name(assessment.structure.reference, assessment, *parts, extension="pdf")
    return download(content, name, "application/pdf")


def draft_download(assessment: Assessment, number: int) -> HttpResponse:
    document = get_object_or_404(assessment.submissions, number=number).draft
    if document is None:
        raise Http404
    return _download(content_of(document), assessment, "revision", number, "draft")


def approved_download(assessment: Assessment) -> HttpResponse:
    document = assessment.submission.approved if assessment.submission else None
    if document is None:
        raise Http404
    return _download(content_of(document), assessment, "approved")


def aip_download(assessment: Assessment, number: int) -> HttpResponse:
    from reports.pdf import render_aip

    aip = get_object_or_404(assessment.aips, number=number, category__gt=0)
    bridge, context = bridge_from_data(aip.model) if aip.model else None, aip_context(aip)
    with _printing:
        content = render_aip(bridge, loading_from_data(aip.loading), context)
    return _download(content, assessment, aip)
