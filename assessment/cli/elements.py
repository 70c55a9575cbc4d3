"""The elements of a rating, as text."""

from typing import TYPE_CHECKING

from assessment.cli import text

if TYPE_CHECKING:
    from engine.rating import RatingResult
    from engine.rating.result import Outcome


def factor(outcome: "Outcome") -> str:
    return f"{outcome.capacity_factor:.3f}" if outcome.assessed else "-"


def check(outcome: "Outcome") -> str:
    remarks = "; ".join(filter(None, (outcome.clause, "external" if outcome.external else "")))
    return f"{outcome.check} ({remarks})" if remarks else outcome.check


def summary(result: "RatingResult") -> list[str]:
    """Each element's checks at its own deciding level."""
    from engine.loading import LEVEL_TITLES

    rows = []
    for each in result.elements:
        if not (case := each.cases.get(each.deciding_level or "")):
            rows.append((each.name, "Not assessed", "", "", "", ""))
            continue
        heading = (each.name, LEVEL_TITLES[each.rating or "none"], case.title)
        rows += [
            (*(("",) * 3 if i else heading), factor(e), e.verdict_words, check(e))
            for i, e in enumerate(case.checks)
        ]
    headings = ("Element", "Passes", "Checked at", "Factor", "Result", "Check")
    return ["", text.table([headings, *rows], right=[3])] if rows else []


def working_keys(result: "RatingResult") -> list[str]:
    cases = (each.cases[each.deciding_level] for each in result.elements if each.deciding_level)
    return [key for case in cases for key in (*case.working, *case.other_working)]
