from typing import Any

from django.http import HttpRequest

from assessment.forecast import services
from assessment.forecast.forms import forecast_form
from assessment.forecast.models import Forecast
from assessment.register.access import KEEPERS
from assessment.register.models import Structure
from assessment.studies.pages import Pages
from reports import forecast as printed
from reports.working import calculation_html


def _context(forecast: Forecast) -> dict[str, Any]:
    result = forecast.outcome
    return {
        "result": result,
        "changes": services.overtaking(forecast),
        "further": services.looking_further(forecast),
        "chart": printed.forecast_svg(result),
        "levels": [(level, each, *printed.loss_years(each, result)) for level, each in result.levels.items()],
        "rates": [(each, *printed.rate_figures(each)) for each in result.rates],
        "starts": [(each, *printed.start_years(each)) for each in result.starts],
        "workings": [(each.title, calculation_html(each, heading=0)) for each in result.working],
    }


def panel(request: HttpRequest, structure: Structure) -> dict[str, Any] | None:
    latest = Forecast.objects.filter(structure=structure).first()
    if latest is None:
        return None
    return {
        "run": latest,
        "changes": services.overtaking(latest),
        "further": services.looking_further(latest),
    }


pages = Pages(
    "forecast", services.JOB_KIND, Forecast, KEEPERS, services.request_forecast, forecast_form, _context
)
