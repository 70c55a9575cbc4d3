"""The drawings and calculation sheets on a rating's pages. `reports` draws them all."""

from collections.abc import Iterable

from assessment.ratings.models import Rating
from engine.rating.result import Sensitivity
from reports import drawings
from reports.working import calculation_html


def deciding_traffic(rating: Rating) -> str:
    level = rating.all_levels[rating.outcome.deciding_level]
    return drawings.elevation_svg(rating.bridge, level) if level.diagram else ""


def of_level(rating: Rating, key: str) -> list[tuple[str, str]]:
    """Captions and drawings. Effects that came from another program have none."""
    bridge, level = rating.bridge, rating.all_levels[key]
    if level.diagram is None:
        return []
    member = f", {level.diagram_member}" if level.diagram_member else ""
    found = [(f"Governing traffic. {level.traffic.description}", drawings.elevation_svg(bridge, level))]
    if level.influence:
        found.append((f"Influence line. {level.influence.title}", drawings.influence_svg(bridge, level)))
    return [
        *found,
        (f"Bending moment{member}", drawings.moment_svg(bridge, level)),
        (f"Shear{member}", drawings.shear_svg(bridge, level)),
    ]


def sensitivities(rating: Rating) -> list[tuple[Sensitivity, str, list[tuple[str, float | None]]]]:
    """Each study, with its plot and the loss at which each level fails."""
    levels = rating.all_levels
    return [
        (
            study,
            drawings.sensitivity_svg(study),
            [(levels[key].title, loss) for key, loss in study.failing_loss_pct.items()],
        )
        for study in rating.outcome.sensitivity
    ]


def sheets(rating: Rating, keys: Iterable[str]) -> list[tuple[str, str]]:
    """Titles and calculation sheets."""
    calculations = (rating.outcome.calculations[key] for key in keys)
    return [(each.title, calculation_html(each, heading=2)) for each in calculations]
