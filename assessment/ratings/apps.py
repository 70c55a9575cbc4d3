from django.apps import AppConfig
from django.conf import settings

from assessment.core import extensions
from assessment.core.extensions import DemoLoader, JobKind, RatingPanel, StructurePanel, Tab


class RatingsConfig(AppConfig):
    name = "assessment.ratings"

    def ready(self) -> None:
        from assessment.ratings import changes, demo, prestress, services, views

        limit = settings.RATING_TIME_LIMIT_SECONDS
        extensions.job_kinds.append(JobKind(services.JOB_KIND, "Rating", services.run_rating, limit))
        extensions.structure_tabs.append(Tab("ratings", "Ratings", "ratings:list", order=40))
        extensions.structure_panels.append(
            StructurePanel("ratings/panel.html", views.overview_panel, order=10)
        )
        extensions.rating_panels.append(RatingPanel("prestress/panel.html", prestress.rating_panel, order=70))
        extensions.structure_followers.append(changes.follow_structure)
        extensions.loading_followers.append(changes.follow_loading)
        extensions.demo_loaders.append(DemoLoader("ratings", demo.queue_ratings, order=80))
