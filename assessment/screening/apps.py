from django.apps import AppConfig
from django.db.models.signals import post_save

from assessment.core import extensions
from assessment.core.extensions import DemoLoader, JobKind, NavItem, StructurePanel


class ScreeningConfig(AppConfig):
    name = "assessment.screening"

    def ready(self) -> None:
        from assessment.approval.models import Capacity
        from assessment.screening import demo, preparations, services, views

        extensions.job_kinds.append(
            JobKind(services.JOB_KIND, "Screening", services.run, services.TIME_LIMIT_S)
        )
        extensions.job_kinds.append(
            JobKind(preparations.JOB_KIND, "Preparation for screening", preparations.run)
        )
        extensions.nav_items.append(NavItem("Abnormal loads", "screening:index", order=30))
        extensions.structure_panels.append(
            StructurePanel("screening/panel.html", views.overview_panel, order=70)
        )
        extensions.demo_loaders.append(DemoLoader("screening", demo.load, order=90))
        post_save.connect(preparations.queue_after_approval, Capacity)
