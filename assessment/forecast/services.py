"""Ask for a forecast, make one in a worker, and say what has overtaken it."""

from functools import reduce
from typing import Any

from django.db import transaction
from django.db.models import F, TextField
from django.db.models.functions import Cast
from django.utils import timezone

from assessment.accounts.models import Organisation, User
from assessment.core.differences import Difference
from assessment.forecast import observations
from assessment.forecast.models import Forecast, Outlook
from assessment.jobs.models import Job
from assessment.jobs.runner import Claim
from assessment.ratings.freezing import freeze
from assessment.register.access import KEEPERS, require_role
from assessment.register.extensions import Loading
from assessment.register.levels import Level
from assessment.register.models import Structure
from assessment.register.services import lock
from assessment.studies import runs
from engine.bridge import bridge_from_data
from engine.bridge.files import plain_data, validated
from engine.errors import InputError
from engine.forecast.forecasting import check_inputs, forecast
from engine.forecast.inputs import ForecastInputs, Observations
from engine.forecast.result import ForecastResult
from engine.loading import loading_from_data, loading_hash

JOB_KIND = "forecast"


@transaction.atomic
def request_forecast(
    actor: User, structure: Structure, data: Any, *, priority: int = Job.Priority.WAITED_FOR
) -> Job:
    """A forecast of the current model with its evidence. `data` holds the keys of `ForecastInputs`."""
    require_role(actor, structure, *KEEPERS)
    inputs, structure, year = validated(ForecastInputs, data), lock(structure), timezone.localdate().year
    frozen = runs.frozen_model(structure)
    seen = observations.observe(structure, frozen.bridge)
    check_inputs(frozen.bridge, inputs, seen, year)
    parts = {"inputs": plain_data(inputs), "observations": plain_data(seen), "year": year}
    return runs.queue(actor, JOB_KIND, structure, frozen, priority, **parts)


def run_forecast(claim: Claim) -> None:
    payload = claim.job.payload
    result = forecast(
        bridge_from_data(payload["input"]),
        validated(ForecastInputs, payload["inputs"]),
        validated(Observations, payload["observations"]),
        payload["year"],
        loading_from_data(payload["loading"]),
        confirmed=payload["confirmed"],
        progress=claim.progress,
    )
    with claim.finish() as job:
        made = runs.store(Forecast, job, result.model_dump(mode="json"), observations=payload["observations"])
        job.result_url = made.get_absolute_url()
        _set_outlook(_standing(made.structure))
        follow_structure(made.structure)


def _stops_short(later: ForecastResult, known: ForecastResult) -> bool:
    """Whether the later forecast says nothing of a loss that the earlier one found."""
    loss, later_loss = known.loss, later.loss
    if not (loss and loss.year) or Level(later.rating).is_lower_than(known.rating):
        return False
    if later_loss is None:
        # With no line, only a change to the bridge, such as a repair, sets the loss aside.
        return later.input_hash == known.input_hash
    return later_loss.year is None and later.last_year < loss.year


def _standing(structure: Structure) -> Forecast:
    """The forecast of the latest input, unless it stops short of a loss that is known."""
    made = Forecast.objects.filter(structure=structure).order_by("frozen_at", "pk").defer("input", "loading")
    return reduce(
        lambda known, later: known if _stops_short(later.outcome, known.outcome) else later, made.iterator(20)
    )


def looking_further(made: Forecast) -> Forecast | None:
    """The earlier forecast whose loss still stands, because this one stops short of it."""
    outlook = Outlook.objects.filter(structure=made.structure_id, frozen_at__lt=made.frozen_at)
    return runs.runs_of(Forecast, made.structure).filter(frozen_at__in=outlook.values("frozen_at")).first()


def _set_outlook(made: Forecast) -> None:
    result = made.outcome
    loss = result.loss
    values = {
        "level": result.rating,
        "year": loss and loss.year,
        "earliest_year": loss and loss.earliest_year,
        "last_year": result.last_year if result.line else None,
        "partial": bool(result.left_out),
        "frozen_at": made.frozen_at,
        "current_at": None,
        "engine_version": result.engine_version,
    }
    Outlook.objects.update_or_create(structure=made.structure, defaults=values)


def overtaking(made: Forecast) -> list[Difference]:
    """Changes to the model, the evidence, the loading or the engine. Empty if it is up to date."""
    found = runs.changes_to_input(made)
    structure = Structure.objects.select_related("owner", "current_revision").get(pk=made.structure_id)
    try:
        seen = observations.observe(structure, freeze(structure).bridge)
    except InputError as error:
        return found or [Difference("Surveys", "could be used", f"cannot be used: {error}")]
    return found + observations.differences(made.observations, seen)


def follow_structure(structure: Structure) -> None:
    """Undoing a change makes the standing forecast current again."""
    outlook = Outlook.objects.filter(structure=structure)
    made = Forecast.objects.filter(structure=structure, frozen_at__in=outlook.values("frozen_at")).first()
    if made and not overtaking(made):
        outlook.update(current_at=structure.inputs_changed_at)


def follow_loading(owner: Organisation, loading: Loading) -> None:
    """Going back to a loading set may make the forecasts whose results name it current again."""
    standing = Forecast.objects.filter(structure__owner=owner, frozen_at=F("structure__outlook__frozen_at"))
    same = standing.alias(text=Cast("result", TextField())).filter(text__contains=loading_hash(loading.set))
    owner.structures.filter(pk__in=same.values("structure")).tell_followers()
