"""Ask for a study, and make one in a worker."""

from typing import Any

from django.db import transaction

from assessment.accounts.models import User
from assessment.jobs.models import Job
from assessment.jobs.runner import Claim
from assessment.register import extensions
from assessment.register.access import require_role
from assessment.register.models import Structure
from assessment.register.services import lock
from assessment.studies import runs
from assessment.studies.models import Study
from engine.bridge import bridge_from_data
from engine.bridge.files import plain_data, validated
from engine.loading import loading_from_data
from engine.studies.inputs import StudyInputs
from engine.studies.study import check_inputs, study

JOB_KIND = "study"


@transaction.atomic
def request_study(
    actor: User, structure: Structure, data: Any, *, priority: int = Job.Priority.WAITED_FOR
) -> Job:
    """A study of the current model with its evidence. `data` holds the keys of `StudyInputs`."""
    require_role(actor, structure, *runs.STUDIERS)
    inputs, structure = validated(StudyInputs, data), lock(structure)
    frozen = runs.frozen_model(structure)
    check_inputs(frozen.bridge, inputs)
    return runs.queue(actor, JOB_KIND, structure, frozen, priority, inputs=plain_data(inputs))


def run_study(claim: Claim) -> None:
    payload = claim.job.payload
    result = study(
        bridge_from_data(payload["input"]),
        validated(StudyInputs, payload["inputs"]),
        loading_from_data(payload["loading"]),
        confirmed=payload["confirmed"],
        progress=claim.progress,
    )
    with claim.finish() as job:
        job.result_url = runs.store(Study, job, result.model_dump(mode="json")).get_absolute_url()


def restrictions(structure: Structure) -> list[str]:
    """What restricts the structure today. No study lifts any of it."""
    return [each for source in extensions.restriction_sources for each in source(structure)]
