"""What the service knows that a report prints."""

from assessment.ratings.models import Rating


def render_pdf(rating: Rating) -> bytes:
    from reports.context import ReportContext
    from reports.pdf import render_report

    return render_report(rating.bridge, rating.loading_set, rating.outcome, ReportContext())
