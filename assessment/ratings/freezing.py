"""Assemble the one bridge file, and the one loading set, that a rating is a function of."""

import copy
from dataclasses import dataclass
from typing import Any

from assessment.register.extensions import Loading
from assessment.register.models import Structure
from assessment.register.services import loading_for, with_contributions, with_identity
from engine.bridge import Bridge, bridge_from_data
from engine.errors import InputError


@dataclass(frozen=True)
class FrozenInput:
    bridge: Bridge
    snapshots: dict[str, Any]
    loading: Loading


def freeze(
    structure: Structure, model: dict[str, Any] | None = None, *, with_evidence: bool = True
) -> FrozenInput:
    """What would be rated now: a model (by default the current one) with its identity and evidence."""
    if model is None:
        if structure.current_revision is None:
            raise InputError("this structure has no structural model yet; enter one or upload a bridge file")
        model = structure.current_revision.data
    data = with_identity(structure, copy.deepcopy(model))
    snapshots: dict[str, Any] = {}
    if with_evidence:
        data, snapshots = with_contributions(structure, data)
    return FrozenInput(bridge_from_data(data), snapshots, loading_for(structure.owner))
