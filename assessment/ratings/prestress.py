"""The panel of a rating's page that shows a prestressed deck's tendons, SLS class and checks without traffic."""

from typing import Any

from django.http import HttpRequest

from assessment.ratings.models import Rating
from engine.loading import LEVEL_TITLES
from reports.chapters.prestress import grids
from reports.drawings.prestress import forces_svg, stresses_svg


def rating_panel(request: HttpRequest, rating: Rating) -> dict[str, Any] | None:
    if not (found := rating.outcome.prestress):
        return None
    workings = {
        "tendons": [each.working for each in found.tendons],
        "service": [each.working for each in found.service.values()],
        "checks": [each.working for each in found.checks],
    }
    tables = {
        name: {
            "grid": grid,
            "rows": [
                (key, row[0], list(zip(row[1:], grid.columns[1:], strict=True)))
                for key, row in zip(workings[name], grid.rows, strict=True)
            ],
        }
        for name, grid in grids(found).items()
    }
    stresses = found.stresses
    return {
        **tables,
        "rating": rating,
        "found": found,
        "forces": forces_svg(found.tendons),
        "stresses": stresses_svg(stresses) if stresses else "",
        "stressed_by": LEVEL_TITLES[stresses.level].replace("Normal", "normal") if stresses else "",
    }
