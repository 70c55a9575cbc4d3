from assessment.forecast.services import request_forecast
from assessment.jobs.models import Job
from assessment.register.extensions import Demo


def load(demo: Demo) -> None:
    """One with a line, and one with too little data. The worker makes them once the stock has been rated."""
    for name, inputs in (
        ("three-span-tee", {"years": 30, "chloride_threshold_cement_pct": 0.4}),
        ("spalled-beam", {"carbonation_margin_mm": 0}),
    ):
        if (structure := demo.structures.get(name)) and structure.revisions.count() == 1:
            request_forecast(demo.users["assessor"], structure, inputs, priority=Job.Priority.BATCH)
