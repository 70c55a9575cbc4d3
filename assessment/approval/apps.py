from django.apps import AppConfig
from django.conf import settings

from assessment.core.extensions import NavItem, hourly_tasks, nav_items
from assessment.jobs.extensions import JobKind, job_kinds
from assessment.ratings.extensions import RatingPanel, rating_followers, rating_panels
from assessment.register.extensions import (
    DemoLoader,
    StructurePanel,
    Tab,
    archive_obstacles,
    demo_loaders,
    loading_followers,
    structure_followers,
    structure_panels,
    structure_tabs,
)


class ApprovalConfig(AppConfig):
    name = "assessment.approval"

    def ready(self) -> None:
        from assessment.approval import archiving, capacities, demo, documents, signing
        from assessment.approval.views import reading

        limit = settings.RATING_TIME_LIMIT_SECONDS
        job_kinds.append(JobKind(documents.JOB_KIND, "Report", documents.run, limit))
        job_kinds.append(JobKind(demo.JOB_KIND, "Demonstration", demo.run, limit))
        nav_items.append(NavItem("Inbox", "approval:inbox", order=10))
        structure_tabs.append(Tab("approval", "Approval", "approval:index", order=50))
        structure_panels.append(StructurePanel("approval/panel.html", reading.overview_panel, order=5))
        rating_panels.append(RatingPanel("approval/rating_panel.html", reading.rating_panel))
        rating_followers.append(capacities.follow_rating)
        structure_followers.extend([capacities.follow_structure, signing.follow_structure])
        loading_followers.append(capacities.follow_loading)
        hourly_tasks.append(signing.follow_lapses)
        archive_obstacles.append(archiving.obstacles)
        demo_loaders.append(DemoLoader("approval", demo.load, order=85))
