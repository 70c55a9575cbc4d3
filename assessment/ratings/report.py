"""What the service knows that a report prints."""

from django.utils import timezone

from assessment.ratings.models import Rating
from assessment.register import extensions
from engine.opinions.governing import second_opinions
from reports.context import ReportContext, StructureDetails


def report_context(rating: Rating) -> ReportContext:
    """For a draft. The reference, name and year are left to the bridge file that was rated."""
    structure = rating.structure
    owner, logo = structure.owner, None
    if owner.logo:
        with owner.logo.open("rb") as stored:
            logo = stored.read()
    context = ReportContext(
        structure=StructureDetails(
            road=structure.road,
            obstacle=structure.obstacle,
            place=structure.place,
            latitude=structure.latitude,
            longitude=structure.longitude,
            form=structure.get_form_display(),
            notes=structure.notes,
        ),
        owner=owner.name,
        logo=logo,
        demonstration=owner.is_demonstration or structure.is_invented,
        date=timezone.localdate(rating.created_at),
        required_level=structure.required_level,
        opinions=second_opinions(rating.bridge, rating.loading_set, rating.outcome)
        if rating.bridge.second_opinions.in_report
        else None,
    )
    for source in extensions.report_sources:
        context = source(structure, rating.snapshots, context)
    return context


def render_pdf(rating: Rating) -> bytes:
    # Imported here so that only workers load WeasyPrint.
    from reports.pdf import render_report

    return render_report(rating.bridge, rating.loading_set, rating.outcome, report_context(rating))
