from django.apps import AppConfig
from django.conf import settings

from assessment.core import extensions
from assessment.core.extensions import DemoLoader, JobKind, Tab


class StudiesConfig(AppConfig):
    name = "assessment.studies"

    def ready(self) -> None:
        from assessment.studies import demo, runs, services

        limit = runs.TIME_LIMITS * settings.RATING_TIME_LIMIT_SECONDS
        extensions.job_kinds.append(JobKind(services.JOB_KIND, "Study", services.run_study, limit))
        extensions.structure_tabs.append(Tab("studies", "Studies", "studies:index", order=60))
        extensions.demo_loaders.append(DemoLoader("studies", demo.load, order=95))
