from django.apps import AppConfig
from django.conf import settings

from assessment.core import extensions


class RatingsConfig(AppConfig):
    name = "assessment.ratings"

    def ready(self) -> None:
        from assessment.ratings import services

        limit = settings.RATING_TIME_LIMIT_SECONDS
        extensions.job_kinds.append(
            extensions.JobKind(services.JOB_KIND, "Rating", services.run_rating, limit)
        )
