"""The two documents, as PDF/A-3b."""

from engine.bridge import Bridge, bridge_hash
from engine.errors import InputError
from engine.loading import LoadingSet, loading_hash
from engine.rating.result import RatingResult
from reports.attachments import attached
from reports.context import ReportContext
from reports.document import aip_html, report_html
from reports.renderer import RendererMissing, write_pdf
from reports.seal import sealed
from reports.subject import Rated, Subject

__all__ = ["RendererMissing", "render_aip", "render_report"]


def render_report(
    bridge: Bridge, loading: LoadingSet, result: RatingResult, context: ReportContext | None = None
) -> bytes:
    """The assessment report, with the bridge file, the loading set and the full results attached."""
    if (bridge_hash(bridge), loading_hash(loading)) != (result.input_hash, result.loading.hash):
        raise InputError("the result was not made from this bridge file and loading set; rate them again")
    subject = Rated(bridge, loading, context or ReportContext(), result)
    pdf = write_pdf(report_html(subject), subject.assets, attached(bridge, loading, result))
    return sealed(pdf, subject.context.seal) if subject.context.seal else pdf


def render_aip(bridge: Bridge | None, loading: LoadingSet, context: ReportContext | None = None) -> bytes:
    """The Approval in Principle. There may be no model yet."""
    subject = Subject(bridge, loading, context or ReportContext())
    return write_pdf(aip_html(subject), subject.assets, attached(bridge, loading, None))
