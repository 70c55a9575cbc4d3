from django.apps import AppConfig

from assessment.core.extensions import NavItem, nav_items
from assessment.jobs.extensions import JobKind, job_kinds
from assessment.register.extensions import Tab, structure_tabs


class ImportsConfig(AppConfig):
    name = "assessment.imports"

    def ready(self) -> None:
        from assessment.imports.services import JOB_KIND, run_job

        nav_items.append(NavItem("Import", "imports:index", order=40))
        structure_tabs.append(Tab("imports", "Import", "imports:structure", order=80))
        job_kinds.append(JobKind(JOB_KIND, "Import", run_job, time_limit_s=1800))
