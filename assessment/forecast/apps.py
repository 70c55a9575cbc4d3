from django.apps import AppConfig
from django.conf import settings

from assessment.jobs.extensions import JobKind, job_kinds
from assessment.register.extensions import (
    DemoLoader,
    StructurePanel,
    Tab,
    demo_loaders,
    loading_followers,
    structure_followers,
    structure_panels,
    structure_tabs,
)


class ForecastConfig(AppConfig):
    name = "assessment.forecast"

    def ready(self) -> None:
        from assessment.forecast import demo, services, views
        from assessment.studies.runs import TIME_LIMITS

        limit = TIME_LIMITS * settings.RATING_TIME_LIMIT_SECONDS
        job_kinds.append(JobKind(services.JOB_KIND, "Forecast", services.run_forecast, limit))
        structure_tabs.append(Tab("forecast", "Forecast", "forecast:index", order=61))
        structure_panels.append(StructurePanel("forecast/panel.html", views.panel, order=40))
        structure_followers.append(services.follow_structure)
        loading_followers.append(services.follow_loading)
        demo_loaders.append(DemoLoader("forecast", demo.load, order=94))
