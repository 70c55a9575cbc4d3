from django.apps import AppConfig
from django.conf import settings

from assessment.jobs.extensions import JobKind, job_kinds
from assessment.register.extensions import DemoLoader, Tab, demo_loaders, structure_tabs


class StudiesConfig(AppConfig):
    name = "assessment.studies"

    def ready(self) -> None:
        from assessment.studies import demo, runs, services

        limit = runs.TIME_LIMITS * settings.RATING_TIME_LIMIT_SECONDS
        job_kinds.append(JobKind(services.JOB_KIND, "Study", services.run_study, limit))
        structure_tabs.append(Tab("studies", "Studies", "studies:index", order=60))
        demo_loaders.append(DemoLoader("studies", demo.load, order=95))
