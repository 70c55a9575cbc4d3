from django.apps import AppConfig
from django.conf import settings

from assessment.jobs.extensions import JobKind, job_kinds
from assessment.ratings.extensions import RatingPanel, rating_panels
from assessment.register.extensions import Tab, structure_tabs


class OpinionsConfig(AppConfig):
    name = "assessment.opinions"

    def ready(self) -> None:
        from assessment.opinions import services, views

        limit = settings.RATING_TIME_LIMIT_SECONDS
        job_kinds.append(
            JobKind(services.JOB_KIND, "Report with second opinions", services.run_report, limit)
        )
        rating_panels.append(RatingPanel("opinions/panel.html", views.rating_panel, order=60))
        structure_tabs.append(Tab("checks", "Sections", "opinions:checks", order=15))
