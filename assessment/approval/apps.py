from django.apps import AppConfig
from django.conf import settings

from assessment.core import extensions
from assessment.core.extensions import DemoLoader, JobKind, NavItem, RatingPanel, StructurePanel, Tab


class ApprovalConfig(AppConfig):
    name = "assessment.approval"

    def ready(self) -> None:
        from assessment.approval import archiving, capacities, demo, documents, signing
        from assessment.approval.views import reading

        limit = settings.RATING_TIME_LIMIT_SECONDS
        extensions.job_kinds.append(JobKind(documents.JOB_KIND, "Report", documents.run, limit))
        extensions.job_kinds.append(JobKind(demo.JOB_KIND, "Demonstration", demo.run, limit))
        extensions.nav_items.append(NavItem("Inbox", "approval:inbox", order=10))
        extensions.structure_tabs.append(Tab("approval", "Approval", "approval:index", order=50))
        extensions.structure_panels.append(
            StructurePanel("approval/panel.html", reading.overview_panel, order=5)
        )
        extensions.rating_panels.append(RatingPanel("approval/rating_panel.html", reading.rating_panel))
        extensions.rating_followers.append(capacities.follow_rating)
        extensions.structure_followers.extend([capacities.follow_structure, signing.follow_structure])
        extensions.loading_followers.append(capacities.follow_loading)
        extensions.archive_obstacles.append(archiving.obstacles)
        extensions.demo_loaders.append(DemoLoader("approval", demo.load, order=85))
