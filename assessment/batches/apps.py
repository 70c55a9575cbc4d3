from django.apps import AppConfig
from django.conf import settings

from assessment.core import extensions


class BatchesConfig(AppConfig):
    name = "assessment.batches"

    def ready(self) -> None:
        from assessment.batches import choosing, rerating

        limit = settings.RATING_TIME_LIMIT_SECONDS
        extensions.job_kinds.append(extensions.JobKind(choosing.JOB_KIND, "Rerating", rerating.run, limit))
