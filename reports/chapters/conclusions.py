"""What the calculation shows and what would raise the rating, then the assessor's own conclusions."""

from collections.abc import Iterator

from engine.bridge.deck import LineBeam
from engine.bridge.units import named_decks
from reports.figures import factor
from reports.layout import Chapter, Grid, number, strong, text
from reports.members import Failure, shortfalls
from reports.subject import Rated


def _row(failure: Failure) -> list[str]:
    worst, others = failure.worst, failure.others
    more = "Some, where it has none" if worst.shortfall_pct is None else f"{worst.shortfall_pct}% more"
    where = failure.where + (f", and {others} more" if others else "")
    return [worst.check, where, strong(factor(failure.factor)), more if worst.unit else ""]


def _short_of(subject: Rated) -> Grid:
    found = shortfalls(subject)
    return Grid(
        "What fails, and the least that each check needs. Other places in the member may need more",
        [
            text("Check", 34),
            text("Where most is needed", 32),
            number("Least factor of all", 11),
            text("Resistance needed", 24),
        ],
        (row for title, failures in found for row in ([title], *map(_row, failures))),
    )


def _ways_up(subject: Rated) -> Iterator[str]:
    """Only those that this model leaves open."""
    result, bridge = subject.result, subject.bridge
    decks = [deck for each in named_decks(bridge) if (deck := each.bridge.deck)]
    if untested := [each.name for each in result.materials if each.basis == "characteristic"]:
        yield f"tests of {', '.join(f'“{name}”' for name in untested)}, which also lower the partial factors"
    if any(isinstance(each, LineBeam) for each in decks) and not result.footbridge:
        yield "a grillage or a plate, in place of one member's share of a lane"
    if not result.footbridge and bridge.traffic.surface == "poor" and not subject.imported:
        yield "a good road surface, which lowers the impact"
    if bridge.deterioration:
        yield "repair of the recorded defects"
    yield "less permanent load"


def chapter(subject: Rated) -> Chapter:
    values = {
        "achieved": subject.result.levels.get(subject.result.rating),
        "short": _short_of(subject),
        "ways": [*_ways_up(subject)],
    }
    return Chapter("conclusions", "Conclusions and recommendations", values)
