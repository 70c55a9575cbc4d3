from django.apps import AppConfig
from django.conf import settings

from assessment.core import extensions
from assessment.core.extensions import JobKind, RatingPanel, Tab


class OpinionsConfig(AppConfig):
    name = "assessment.opinions"

    def ready(self) -> None:
        from assessment.opinions import services, views

        limit = settings.RATING_TIME_LIMIT_SECONDS
        extensions.job_kinds.append(
            JobKind(services.JOB_KIND, "Report with second opinions", services.run_report, limit)
        )
        extensions.rating_panels.append(RatingPanel("opinions/panel.html", views.rating_panel, order=60))
        extensions.structure_tabs.append(Tab("checks", "Sections", "opinions:checks", order=15))
