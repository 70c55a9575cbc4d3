from django.apps import AppConfig
from django.conf import settings

from assessment.jobs.extensions import JobKind, job_kinds


class BatchesConfig(AppConfig):
    name = "assessment.batches"

    def ready(self) -> None:
        from assessment.batches import choosing, rerating

        limit = settings.RATING_TIME_LIMIT_SECONDS
        job_kinds.append(JobKind(choosing.JOB_KIND, "Rerating", rerating.run, limit))
