"""Save a reading of load effects, with its members and load cases, as a revision of the model."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.db import transaction

from assessment.accounts.models import User
from assessment.evidence.deck import member_names
from assessment.register.access import MODELLERS, require_role
from assessment.register.models import ModelRevision, Structure
from assessment.register.services import save_model, with_identity
from assessment.tables import Reading
from assessment.tables.effects import with_effects
from assessment.tables.reader import folded
from engine.bridge import bridge_from_data, dump_bridge, read_bridge
from engine.errors import InputError, Problem

Data = dict[str, Any]
#: Traffic that the engine would place itself. With imported effects it must be a load case.
PLACED_TRAFFIC = ("model_2", "k_values", "special_vehicles", "hb_units", "own_vehicles")
#: These keep their values unless the description gives others.
CARRIED = ("moment_method", "shear_method", "torsion_method", "condition_factor")
DESCRIBED = ("source", "members", "load_cases", *CARRIED)
NO_MODEL = "the structure has no model; enter its materials and sections first"


def _deterioration(model: Data, members: Any) -> Iterator[Data]:
    """The model's own entries, each on the members that it lay on, whatever their numbers are now."""
    before = member_names(model)
    listed = enumerate(members if isinstance(members, list) else (), 1)
    now = {str(each.get("name")): number for number, each in listed if isinstance(each, dict)}
    alike = {folded(name): number for name, number in now.items()}
    for index, entry in enumerate(model.get("deterioration", ())):
        if entry.get("deck") in (each["name"] for each in model.get("other_decks", ())):
            yield entry
            continue
        numbers = []
        for number in entry.get("members", ()):
            name = before.get(number)
            if name is None or folded(name) not in alike:
                raise InputError(
                    f"it lies on {name or f'member {number}'}, which these effects do not have; "
                    "move it in the model first",
                    ("deterioration", index),
                )
            numbers.append(now.get(name, alike[folded(name)]))
        yield entry | {"members": numbers} if numbers else entry


def _merged(model: Data, description: Mapping[str, Any], reading: Reading) -> Data:
    if unknown := [key for key in description if key not in DESCRIBED]:
        raise InputError(f"unknown key; expected any of {', '.join(DESCRIBED)}", ("deck", unknown[0]))
    carried = {key: value for key, value in model.get("deck", {}).items() if key in CARRIED}
    changes = {
        "deck": {"analysis": "imported", **carried, **description},
        "traffic": {
            key: v
            for key, v in model.get("traffic", {}).items()
            if key not in PLACED_TRAFFIC or model.get("other_decks")
        },
        "deterioration": list(_deterioration(model, description.get("members"))),
    }
    return with_effects(model | changes, reading)


def _in_file(problem: Problem, reading: Reading) -> Problem:
    """A fault in an effect is named by its row and column in the file."""
    match problem.path:
        case ("deck", "effects", int(index), *rest):
            column = f", column {reading.place(str(rest[0]))}" if rest else ""
            return Problem(f"row {reading.rows[index].number}{column}: {problem.message}", ("file",))
        case ("deck", "effects"):
            return Problem(problem.message, ("file",))
    return problem


@transaction.atomic
def save_effects(
    actor: User,
    structure: Structure,
    reading: Reading,
    description: Mapping[str, Any],
    *,
    based_on: int,
    note: str = "",
) -> ModelRevision:
    """`description` holds the keys of an imported deck but for its analysis, signs and effects."""
    require_role(actor, structure, *MODELLERS)
    if structure.current_revision is None:
        raise InputError(NO_MODEL)
    # If the model has moved on, this is the one that was described, and saving it is refused as stale.
    base = ModelRevision.objects.filter(structure=structure, number=based_on).first()
    model = with_identity(structure, (base or structure.current_revision).data)
    try:
        bridge = bridge_from_data(_merged(model, description, reading))
        # It is read back, so that no model is kept whose bridge file is too large to open.
        read_bridge(dump_bridge(bridge))
        return save_model(actor, structure, bridge, based_on=based_on, note=note, year_from="register")
    except InputError as error:
        raise InputError(_in_file(each, reading) for each in error.problems) from None
