"""What is attached to the report, and how to rerun it."""

from reports import attachments
from reports.layout import Chapter
from reports.subject import Rated


def chapter(subject: Rated) -> Chapter:
    result = subject.result
    files = [
        (attachments.BRIDGE, "The input", result.input_hash),
        (attachments.LOADING, "The loading set", result.loading.hash),
        (attachments.RESULT, "The full results", attachments.result_hash(result)),
    ]
    return Chapter("record", "Attachments and verification", {"files": files}, appendix=True)
