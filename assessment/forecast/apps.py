from django.apps import AppConfig
from django.conf import settings

from assessment.core import extensions
from assessment.core.extensions import DemoLoader, JobKind, StructurePanel, Tab


class ForecastConfig(AppConfig):
    name = "assessment.forecast"

    def ready(self) -> None:
        from assessment.forecast import demo, services, views
        from assessment.studies.runs import TIME_LIMITS

        limit = TIME_LIMITS * settings.RATING_TIME_LIMIT_SECONDS
        extensions.job_kinds.append(JobKind(services.JOB_KIND, "Forecast", services.run_forecast, limit))
        extensions.structure_tabs.append(Tab("forecast", "Forecast", "forecast:index", order=61))
        extensions.structure_panels.append(StructurePanel("forecast/panel.html", views.panel, order=40))
        extensions.structure_followers.append(services.follow_structure)
        extensions.demo_loaders.append(DemoLoader("forecast", demo.load, order=94))
