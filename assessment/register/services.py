"""Changes to the register and to structural models."""

from typing import Any, Literal

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.utils import timezone

import engine.rating
from assessment.accounts.access import require_role_in
from assessment.accounts.models import Organisation, User
from assessment.audit import services as audit
from assessment.core.errors import StaleEdit
from assessment.register import extensions
from assessment.register.access import KEEPERS, MODELLERS, require_in_use, require_role
from assessment.register.extensions import Loading
from assessment.register.levels import Level
from assessment.register.models import ModelRevision, Structure
from engine.bridge import Bridge, bridge_data, bridge_from_data, bridge_hash
from engine.errors import InputError
from engine.loading import default_loading

DETAILS = (
    "reference",
    "name",
    "road",
    "obstacle",
    "place",
    "latitude",
    "longitude",
    "form",
    "year_built",
    "required_level",
    "notes",
    "is_invented",
)
# The details that the register, not the model, supplies to a bridge file.
IDENTITY = ("reference", "name", "year_built")
YearFrom = Literal["register", "file"]


class YearsDisagree(InputError):
    """The year sets default strengths and their limits, so neither year is preferred without being asked."""


def lock(structure: Structure) -> Structure:
    """A fresh copy, which no other transaction can change until this one ends. An archived one is refused."""
    fresh = Structure.objects.select_for_update(no_key=True).get(pk=structure.pk)
    require_in_use(fresh)
    return fresh


def _mark_inputs_changed(structure: Structure) -> None:
    Structure.objects.filter(pk=structure.pk).mark_inputs_changed()
    structure.refresh_from_db()


def future_year(year: int | None, stored: int | None) -> str:
    """Why a year of building is refused, or nothing. One that is stored already is left alone."""
    if year and year != stored and year > (this_year := timezone.localdate().year):
        return f"{year} is in the future. Enter a year up to {this_year}."
    return ""


def _save_details(structure: Structure, details: dict[str, Any]) -> None:
    if unknown := details.keys() - set(DETAILS):
        raise TypeError(f"Not details of a structure: {', '.join(sorted(unknown))}")
    if message := future_year(details.get("year_built"), structure.year_built):
        raise ValidationError({"year_built": message})
    for name, value in details.items():
        setattr(structure, name, value.strip() if isinstance(value, str) else value)
    structure.full_clean(validate_constraints=False)
    try:
        with transaction.atomic():
            structure.save()
    except IntegrityError:
        message = f"{structure.owner} already has a structure with the reference {structure.reference}."
        if structure.owner.structures.filter(reference__iexact=structure.reference).exclude(archived_at=None):
            message += " It is archived, and can be restored."
        raise ValidationError({"reference": message}) from None


@transaction.atomic
def create_structure(actor: User, owner: Organisation, **details: Any) -> Structure:
    require_role_in(actor, owner, *KEEPERS)
    if owner.kind != Organisation.Kind.OWNER:
        raise ValidationError({"owner": f"{owner} is a consultant, and only an owner holds structures."})
    structure = Structure(owner=owner)
    _save_details(structure, details)
    after = audit.values(structure, DETAILS)
    audit.record(
        actor, "structure.created", structure, "Added to the register", structure=structure, after=after
    )
    return structure


@transaction.atomic
def update_structure(actor: User, structure: Structure, *, version: int, **details: Any) -> Structure:
    """Change details, if `version` is still the structure's version. Returns a fresh copy."""
    require_role(actor, structure, *KEEPERS)
    structure = lock(structure)
    if structure.version != version:
        raise StaleEdit(
            f"Someone else has changed this structure: it is now at version {structure.version}, and your "
            f"edit began from version {version}. Nothing was saved. Load it again and repeat your changes."
        )
    before = audit.values(structure, DETAILS)
    _save_details(structure, details)
    changed = [name for name in DETAILS if getattr(structure, name) != before[name]]
    if not changed:
        return structure
    structure.version += 1
    structure.updated_at = timezone.now()
    if set(changed) & set(IDENTITY):
        current_bridge(structure)  # refuses a year or name that the model's bridge file cannot hold
    structure.save()
    if "year_built" in changed:
        _mark_inputs_changed(structure)
    elif "required_level" in changed:
        Structure.objects.filter(pk=structure.pk).tell_followers()
    audit.record(
        actor,
        "structure.changed",
        structure,
        "Changed the details",
        structure=structure,
        before={name: before[name] for name in changed},
        after=audit.values(structure, changed),
    )
    return structure


def loading_for(owner: Organisation) -> Loading:
    for source in extensions.loading_sources:
        if loading := source(owner):
            return loading
    return Loading(default_loading(), confirmed=False)


def with_identity(structure: Structure, data: dict[str, Any]) -> dict[str, Any]:
    """A bridge file's data with the register's reference, name and year."""
    merged = {**data, **audit.values(structure, IDENTITY)}
    return {key: value for key, value in merged.items() if value is not None}


def with_contributions(structure: Structure, data: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """A model with the structure's evidence, as it is rated; and what each source says that it added."""
    snapshots = {}
    for source in extensions.input_sources:
        data, snapshots[source.name] = source.contribute(structure, data)
    return data, snapshots


def current_bridge(structure: Structure) -> Bridge | None:
    """The current model under the register's reference, name and year, without evidence."""
    revision = structure.current_revision
    return bridge_from_data(with_identity(structure, revision.data)) if revision else None


def check_year(structure: Structure, bridge: Bridge) -> None:
    if bridge.year_built not in (None, structure.year_built):
        raise YearsDisagree(
            f"the file gives {bridge.year_built}, but the register gives {structure.year_built or 'none'}. "
            "The year affects material strengths, so say which is right",
            ("year_built",),
        )


@transaction.atomic
def save_model(
    actor: User,
    structure: Structure,
    bridge: Bridge,
    *,
    based_on: int,
    note: str = "",
    year_from: YearFrom | None = None,
) -> ModelRevision:
    """Make `bridge` the current model. A model that is unchanged makes no new revision.

    `based_on` is the number of the revision that the author started from, or 0 if there was none.
    """
    require_role(actor, structure, *MODELLERS)
    fresh = lock(structure)
    current = fresh.current_revision
    if current and based_on != current.number:
        raise StaleEdit(
            f"{current.author} has saved revision {current.number} of this model since you began. "
            "Nothing was saved. Look at that revision, then repeat your changes."
        )
    if year_from is None:
        check_year(fresh, bridge)
    elif year_from == "file" and bridge.year_built is not None:
        fresh = update_structure(actor, fresh, version=fresh.version, year_built=bridge.year_built)
    bridge = bridge_from_data(with_identity(fresh, bridge_data(bridge)))
    engine.rating.validate(bridge)
    if current is None or current.hash != bridge_hash(bridge):
        previous, current = current, _add_revision(actor, fresh, bridge, note)
        if previous:
            for follow in extensions.model_followers:
                follow(actor, fresh, previous.bridge, bridge)
    structure.refresh_from_db()
    return current


def _add_revision(actor: User, structure: Structure, bridge: Bridge, note: str) -> ModelRevision:
    previous = structure.current_revision
    revision = ModelRevision(
        structure=structure,
        number=previous.number + 1 if previous else 1,
        data=bridge_data(bridge),
        hash=bridge_hash(bridge),
        author=actor,
        note=note.strip(),
    )
    revision.full_clean()
    revision.save()
    structure.current_revision = revision
    structure.save(update_fields=["current_revision"])
    _mark_inputs_changed(structure)
    audit.record(
        actor,
        "model.saved",
        revision,
        f"Saved revision {revision.number} of the model",
        structure=structure,
        before=audit.values(previous, ("number", "hash")) if previous else {},
        after=audit.values(revision, ("number", "hash", "note")),
    )
    return revision


@transaction.atomic
def create_from_bridge(
    actor: User, owner: Organisation, bridge: Bridge, *, note: str = "", **details: Any
) -> Structure:
    """Add a structure and its first model from a bridge file."""
    identity = {name: getattr(bridge, name) for name in IDENTITY}
    identity |= {"required_level": Level.FOOTBRIDGE.value} if bridge.traffic.footbridge else {}
    structure = create_structure(actor, owner, **{**identity, **details})
    save_model(actor, structure, bridge, based_on=0, note=note)
    return structure
