from django.apps import AppConfig
from django.conf import settings

from assessment.core.extensions import record_checks
from assessment.jobs.extensions import JobKind, job_kinds
from assessment.ratings.extensions import RatingPanel, rating_panels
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


class RatingsConfig(AppConfig):
    name = "assessment.ratings"

    def ready(self) -> None:
        from assessment.evidence.views.overview import rating_panel as evidence_panel
        from assessment.external.views import rating_panel as external_panel
        from assessment.ratings import changes, demo, integrity, prestress, services, views

        limit = settings.RATING_TIME_LIMIT_SECONDS
        job_kinds.append(JobKind(services.JOB_KIND, "Rating", services.run_rating, limit))
        structure_tabs.append(Tab("ratings", "Ratings", "ratings:list", order=40))
        structure_panels.append(StructurePanel("ratings/panel.html", views.overview_panel, order=10))
        rating_panels.append(
            RatingPanel("prestress/panel.html", prestress.rating_panel, order=70, of_each_deck=True)
        )
        rating_panels.append(
            RatingPanel(
                "evidence/rating_panel.html",
                lambda _, rating: evidence_panel(rating.structure, rating.snapshots),
                order=10,
            )
        )
        rating_panels.append(
            RatingPanel(
                "external/rating_panel.html",
                lambda _, rating: external_panel(rating.structure, rating.snapshots),
                order=12,
            )
        )
        structure_followers.append(changes.follow_structure)
        loading_followers.append(changes.follow_loading)
        record_checks.append(integrity.faults)
        demo_loaders.append(DemoLoader("ratings", demo.queue_ratings, order=80))
