from django.apps import AppConfig

from assessment.core import extensions


class ImportsConfig(AppConfig):
    name = "assessment.imports"

    def ready(self) -> None:
        from assessment.imports.services import JOB_KIND, run_job

        extensions.nav_items.append(extensions.NavItem("Import", "imports:index", order=40))
        extensions.structure_tabs.append(extensions.Tab("imports", "Import", "imports:structure", order=80))
        extensions.job_kinds.append(extensions.JobKind(JOB_KIND, "Import", run_job, time_limit_s=1800))
