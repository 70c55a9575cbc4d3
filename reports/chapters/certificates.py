"""The check's comments, and the certificates: one for categories 0 and 1, and two for 2 and 3."""

from reports.attachments import result_hash
from reports.chapters.basis import check_words
from reports.context import CheckComment
from reports.figures import day
from reports.layout import Chapter, Grid, number, text, titled
from reports.subject import Rated

_TOGETHER = [("Assessment and check certificate", ("assessor", "checker", "approver"))]
_APART = [
    ("Assessment certificate", ("assessor", "approver")),
    ("Check certificate", ("checker", "approver")),
]
CHECKERS = {
    0: "another engineer",
    1: "another engineer",
    2: "an independent team",
    3: "a separate organisation",
}


def _comment(comment: CheckComment) -> list[str]:
    raised = "\n".join(filter(None, (comment.raised_by, day(comment.raised_on) if comment.raised_on else "")))
    closed = "\n".join(filter(None, (comment.closed_by, day(comment.closed_on) if comment.closed_on else "")))
    words = titled(comment.subject, comment.text) if comment.subject else comment.text
    return [words, raised, comment.response, closed]


def _bars(subject: Rated) -> list[str]:
    """What stops a certificate from being signed."""
    bars = [] if subject.loading_confirmed else ["the loading is unconfirmed"]
    if count := len(subject.unexplained):
        checks = (
            "1 required check was not made and has"
            if count == 1
            else f"{count} required checks were not made and have"
        )
        bars.append(f"{checks} no accepted reason")
    return bars


def _departures(subject: Rated) -> str:
    """Those that the AIP agreed, then whatever else was put to the approver."""
    context = subject.context
    lines = list(context.aip.departures if context.aip else ())
    if others := [each for each in context.approval_items if not each.agreed_in_aip]:
        lines.append(f"{'Not agreed in the AIP, and put' if context.aip else 'Put'} to the approver:")
        # A departure from the AIP's terms is told in its text. The basis chapter has the rest in full.
        lines += [f"{e.title}. {e.text}" if e.key.startswith("aip:") else e.title for e in others]
    return "\n".join(lines) or "None"


def chapter(subject: Rated) -> Chapter:
    category, items = subject.category, subject.context.check_items
    certificates = _APART if category in (2, 3) else _TOGETHER
    values = {
        "certificates": certificates if category is not None or subject.context.signatures else [],
        "checker": "" if category is None else CHECKERS.get(category, ""),
        "departures": _departures(subject),
        "from_check": "\n".join(line for each in items for line in check_words(subject, each)),
        "comparisons": [
            (
                each.text,
                Grid(
                    f"{each.title}: capacity and reserve factors",
                    [
                        text("Loading", 55),
                        number("Assessor", 15),
                        number("Checker", 15),
                        number("Change", 15),
                    ],
                    each.loadings,
                ),
            )
            for each in items
            if each.loadings
        ],
        "bars": _bars(subject),
        "result_hash": result_hash(subject.result),
        "comments": Grid(
            "Comments raised in the check",
            [text("Comment", 34), text("Raised", 17), text("Response", 32), text("Closed", 17)],
            map(_comment, subject.context.comments),
        ),
    }
    return Chapter("certificates", "Check and certificates", values)
