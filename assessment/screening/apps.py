from django.apps import AppConfig
from django.db.models.signals import post_save

from assessment.core.extensions import NavItem, nav_items
from assessment.jobs.extensions import JobKind, job_kinds
from assessment.register.extensions import DemoLoader, StructurePanel, demo_loaders, structure_panels


class ScreeningConfig(AppConfig):
    name = "assessment.screening"

    def ready(self) -> None:
        from assessment.approval.models import Capacity
        from assessment.screening import demo, preparations, services, views

        job_kinds.append(JobKind(services.JOB_KIND, "Screening", services.run, services.TIME_LIMIT_S))
        job_kinds.append(JobKind(preparations.JOB_KIND, "Preparation for screening", preparations.run))
        nav_items.append(NavItem("Abnormal loads", "screening:index", order=30))
        structure_panels.append(StructurePanel("screening/panel.html", views.overview_panel, order=70))
        demo_loaders.append(DemoLoader("screening", demo.load, order=90))
        post_save.connect(preparations.queue_after_approval, Capacity)
