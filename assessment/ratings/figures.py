"""The drawings and calculation sheets on a rating's pages. `reports` draws them all."""

from collections.abc import Iterable
from typing import Any

from assessment.ratings.models import Rating
from engine.bridge.model import analysis_of
from engine.loading import LEVEL_TITLES
from engine.rating.result import ElementCase, ElementResult, Governing, LevelResult, Sensitivity, SpecialCase
from engine.results.pictures import Figure
from reports import drawings
from reports.plastic import EXPLANATION, HEADINGS, plastic_factors
from reports.working import calculation_html


def captioned(shown: Iterable[Figure]) -> list[tuple[str, str]]:
    return [(each.title, drawings.figure_svg(each)) for each in shown]


def deciding_traffic(rating: Rating) -> str:
    level = rating.all_levels[rating.outcome.deciding_level]
    if level.element:
        element = next(each for each in rating.outcome.elements if each.name == level.element)
        shown = (*element.cases[rating.outcome.deciding_level].figures, *element.figures)
        return drawings.figure_svg(shown[0]) if shown else ""
    if level.deck_name:
        return deciding_traffic(rating.deck_with(level)[0])
    if rating.outcome.plan:
        return drawings.capacity_plan_svg(rating.bridge, rating.outcome, level)
    if level.figures:
        return drawings.figure_svg(level.figures[0])
    return drawings.elevation_svg(rating.bridge, level) if level.diagram else ""


def of_loading(rating: Rating, case: Governing, kind: Governing | None = None) -> list[tuple[str, str]]:
    """Captions and drawings. Effects that came from another program have none.

    Where an element governs they are the deck's own, and `kind` is then the case that it governs.
    """
    if rating.outcome.decks:
        deck, own = rating.deck_with(case)
        name = (case.deck or case).deck_name
        return [(f"{name}. {caption}", svg) for caption, svg in (of_loading(deck, own) if own else ())]
    if case.deck:
        return [(f"The deck alone. {caption}", svg) for caption, svg in of_loading(rating, case.deck, case)]
    bridge, found = rating.bridge, list[tuple[str, str]]()
    if rating.outcome.plan:
        # The plan marks a factor below 1 as failing, which would be untrue of model 2's K.
        if isinstance(kind or case, LevelResult | SpecialCase):
            name = "Capacity factor" if isinstance(case, LevelResult) else "Reserve factor"
            plan = drawings.capacity_plan_svg(bridge, rating.outcome, case)
            found.append((f"{name} in plan. {case.title}", plan))
        if case.surface:
            caption = f"Influence surface. {case.surface.title.rstrip('.')}. {case.traffic.description}"
            found.append((caption, drawings.surface_svg(bridge, case)))
    elif analysis_of(bridge.deck) == "plate":
        shown = rating.outcome.plastic.figures if rating.outcome.plastic else ()
        found += captioned(each for each in case.figures if each not in shown)
        found[:1] = [(f"{caption}. {case.traffic.description}", svg) for caption, svg in found[:1]]
    elif case.figures:
        found.append(
            (f"{case.figures[0].title}. {case.traffic.description}", drawings.figure_svg(case.figures[0]))
        )
    elif case.influence:
        found.append((f"Governing traffic. {case.traffic.description}", drawings.elevation_svg(bridge, case)))
        found.append((f"Influence line. {case.influence.title}", drawings.influence_svg(bridge, case)))
    if isinstance(case, LevelResult) and case.diagram:
        member = f", {case.diagram_member}" if case.diagram_member else ""
        found.append((f"Bending moment{member}", drawings.moment_svg(bridge, case)))
        found.append((f"Shear{member}", drawings.shear_svg(bridge, case)))
    return [(caption, svg) for caption, svg in found if svg]


def plastic(rating: Rating) -> dict[str, Any] | None:
    """What ratings/plastic.html needs. Each of several decks has it on its own page."""
    if not (found := rating.outcome.plastic) or rating.outcome.decks:
        return None
    return {
        "explanation": EXPLANATION,
        "headings": HEADINGS,
        "rows": [(each.title, plastic_factors(each)) for each in found.cases.values()],
        "shown": found.shown,
        "figures": captioned(found.figures),
    }


def sensitivities(
    studies: Iterable[Sensitivity],
) -> list[tuple[Sensitivity, str, list[tuple[str, float | None]]]]:
    """Each study, with its plot and the loss at which each level fails."""
    return [
        (
            study,
            drawings.sensitivity_svg(study),
            [(LEVEL_TITLES[key], loss) for key, loss in study.failing_loss_pct.items()],
        )
        for study in studies
    ]


def element_case(rating: Rating, element: ElementResult, chosen: str) -> ElementCase | None:
    """`chosen` is a key of `all_levels` or of `other_loadings`."""
    if chosen.startswith("special-"):
        number, index = chosen.split("-")[1:]
        return element.cases.get(f"special:{list(rating.outcome.special_vehicles)[int(number)]}:{index}")
    return element.cases.get("model_2" if chosen == "model-2" else chosen)


def elements(rating: Rating, chosen: str) -> list[dict[str, Any]]:
    """What ratings/elements.html needs of each."""
    found = []
    for each in rating.outcome.elements:
        case = element_case(rating, each, chosen)
        shown = (*each.figures, *(case.figures if case else ()))
        found.append(
            {
                "result": each,
                "case": case,
                "levels": [(key, each.cases.get(key)) for key in rating.all_levels],
                "figures": captioned(shown),
                "sensitivities": sensitivities(each.sensitivity),
            }
        )
    return found


def sheets(rating: Rating, keys: Iterable[str]) -> list[tuple[str, str]]:
    """Titles and calculation sheets."""
    calculations = (rating.outcome.calculations[key] for key in keys)
    return [(each.title, calculation_html(each, heading=2)) for each in calculations]
