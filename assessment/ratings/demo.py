from assessment.jobs.models import Job
from assessment.ratings.services import JOB_KIND, request_rating
from assessment.register.extensions import Demo


def queue_ratings(demo: Demo) -> None:
    """The worker rates the stock while the visitor logs in, in the order of the list."""
    for structure in sorted(demo.structures.values(), key=lambda each: each.reference):
        if not structure.jobs.filter(kind=JOB_KIND).exists():
            request_rating(demo.users["assessor"], structure, priority=Job.Priority.BATCH)
