"""Take up a study's alternative: as a new revision of the model, or by getting the evidence that it supposes."""

from django.db import transaction
from django.urls import reverse

from assessment.accounts.models import User
from assessment.core.errors import Conflict
from assessment.evidence.review import current_review
from assessment.ratings.freezing import freeze
from assessment.register.access import MODELLERS, require_role
from assessment.register.models import ModelRevision, Structure
from assessment.register.services import current_bridge, lock, save_model
from assessment.studies import runs
from assessment.studies.models import Study
from engine.bridge import Bridge, bridge_data, bridge_from_data, bridge_hash
from engine.bridge.files import validated
from engine.errors import InputError, quoted
from engine.rating.trials import all_defects
from engine.studies.changes import Unavailable
from engine.studies.inputs import StudyInputs
from engine.studies.result import Alternative
from engine.studies.study import model_changes

_LANES = "Traffic is now kept to these lanes"
#: For each alternative that changes the model alone: what must be true on site, which an assessor confirms.
WORKS = {
    **dict.fromkeys(("grillage", "plate", "plastic", "truss"), ""),
    "lanes": _LANES,
    "grillage:lanes": _LANES,
    "surfacing": "The surfacing has been relaid to this depth",
    "surface": "The surface is now good, and will be kept so",
    "depths": "Every bar and tendon has been measured, and found at its depth in the model",
}


def next_steps(study: Study) -> dict[str, tuple[str, str]]:
    """The words and address of each alternative's next step. A test or a repair is recorded, never supposed."""
    structure, bridge = study.structure, bridge_from_data(study.input)
    steps = {key: ("Apply to the model", reverse("studies:apply", args=[study.pk, key])) for key in WORKS}
    for name, material in bridge.materials.items():
        kind, words = ("cores", "cores") if material.type == "concrete" else ("steel", "steel tests")
        steps[f"test:{name}"] = f"Record the {words}", reverse("evidence:new_set", args=[structure.pk, kind])
    records = {(each.label, each.recorded_on): each for each in current_review(structure).open_defects}
    for defect in all_defects(bridge):
        day = defect.record.recorded_on
        if record := day and records.get((defect.record.label, day)):
            step = "Record the repair", reverse("evidence:repair", args=[record.pk])
        else:
            step = "Once repaired, remove it from the model", reverse("editor:edit", args=[structure.pk])
        steps[f"repair:{defect.key}"] = step
    return steps


def alternative_of(study: Study, key: str) -> Alternative:
    found = next((each for each in study.outcome.alternatives if each.key == key), None)
    if found is None:
        raise InputError(f"{study} has no alternative {quoted(key)}", ("alternative",))
    if key not in WORKS:
        message = "it supposes a test or a repair, which must be recorded as evidence once it has been made"
        raise InputError(message, ("alternative",))
    return found


def _edited(study: Study, key: str, bridge: Bridge) -> Bridge:
    inputs = validated(StudyInputs, study.inputs)
    changed, _ = next(each for each in model_changes(bridge, inputs) if each.key == key).apply(bridge)
    return bridge_from_data(bridge_data(changed))


def changed_model(study: Study, structure: Structure, key: str) -> Bridge:
    """The current model with the alternative in it. With its evidence, that is the very file that was studied."""
    alternative_of(study, key)
    if runs.changes_to_input(study):
        raise Conflict(f"{study} is out of date, so its figures may no longer hold. Run a new study first.")
    model = current_bridge(structure)
    assert model
    try:
        changed, studied = _edited(study, key, model), _edited(study, key, freeze(structure).bridge)
        if bridge_hash(freeze(structure, bridge_data(changed)).bridge) == bridge_hash(studied):
            return changed
    except Unavailable:
        pass
    raise Conflict(
        "This alternative also changes something that is recorded as evidence, so a new model alone would not "
        "give the study's figures. Make the change in the editor, and rate the structure."
    )


@transaction.atomic
def apply_alternative(actor: User, study: Study, key: str, *, done_on_site: str = "") -> ModelRevision:
    """An ordinary new revision. `done_on_site` says how any works or measurements are known to have been made."""
    require_role(actor, study.structure, *MODELLERS)
    structure = lock(study.structure)
    bridge = changed_model(study, structure, key)
    if WORKS[key] and not done_on_site.strip():
        message = "this alternative supposes work on site; say when it was done, and where that is recorded"
        raise InputError(message, ("done_on_site",))
    assert structure.current_revision
    note = f"{alternative_of(study, key).title}, from {str(study).lower()}. {done_on_site.strip()}"
    return save_model(actor, structure, bridge, based_on=structure.current_revision.number, note=note)
