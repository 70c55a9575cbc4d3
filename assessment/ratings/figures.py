"""The drawings and calculation sheets on a rating's pages. `reports` draws them all."""

from collections.abc import Iterable

from assessment.ratings.models import Rating
from engine.rating.result import Governing, LevelResult, Sensitivity, SpecialCase
from reports import drawings
from reports.working import calculation_html


def deciding_traffic(rating: Rating) -> str:
    level = rating.all_levels[rating.outcome.deciding_level]
    if rating.outcome.plan:
        return drawings.capacity_plan_svg(rating.bridge, rating.outcome, level)
    return drawings.elevation_svg(rating.bridge, level) if level.diagram else ""


def of_loading(rating: Rating, case: Governing) -> list[tuple[str, str]]:
    """Captions and drawings. Effects that came from another program have none."""
    bridge, found = rating.bridge, []
    if rating.outcome.plan:
        # The plan marks a factor below 1 as failing, which would be untrue of model 2's K.
        if isinstance(case, LevelResult | SpecialCase):
            name = "Capacity factor" if isinstance(case, LevelResult) else "Reserve factor"
            plan = drawings.capacity_plan_svg(bridge, rating.outcome, case)
            found.append((f"{name} in plan. {case.title}", plan))
        if case.surface:
            caption = f"Influence surface. {case.surface.title.rstrip('.')}. {case.traffic.description}"
            found.append((caption, drawings.surface_svg(bridge, case)))
    elif case.influence:
        found.append((f"Governing traffic. {case.traffic.description}", drawings.elevation_svg(bridge, case)))
        found.append((f"Influence line. {case.influence.title}", drawings.influence_svg(bridge, case)))
    if isinstance(case, LevelResult) and case.diagram:
        member = f", {case.diagram_member}" if case.diagram_member else ""
        found.append((f"Bending moment{member}", drawings.moment_svg(bridge, case)))
        found.append((f"Shear{member}", drawings.shear_svg(bridge, case)))
    return [(caption, svg) for caption, svg in found if svg]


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
