from assessment.jobs.models import Job
from assessment.register.extensions import Demo
from assessment.studies.services import request_study


def load(demo: Demo) -> None:
    """The worker makes it once the stock has been rated."""
    if (structure := demo.structures.get("mill-lane")) and structure.revisions.count() == 1:
        inputs = {"surfacing_now_mm": 100, "surfacing_mm": 60}
        request_study(demo.users["assessor"], structure, inputs, priority=Job.Priority.BATCH)
