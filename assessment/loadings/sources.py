"""What ratings and reports take from an owner's loading sets."""

import dataclasses
import datetime

from django.utils import timezone

from assessment.accounts.models import Organisation
from assessment.loadings.sets import current_set
from assessment.register.extensions import Data, Loading
from assessment.register.models import Structure
from reports.context import ReportContext

SNAPSHOT = "loading_confirmation"


def loading_in_use(owner: Organisation) -> Loading:
    owned = current_set(owner)
    return Loading(owned.loading, confirmed=owned.confirmation is not None)


def freeze_confirmation(structure: Structure, data: Data) -> tuple[Data, Data | None]:
    """A rating keeps the confirmation that stood when it was frozen, whatever happens to it later."""
    confirmation = current_set(structure.owner).confirmation
    if confirmation is None:
        return data, None
    return data, {
        "id": confirmation.pk,
        "by": confirmation.confirmed_by_name,
        "on": timezone.localdate(confirmation.confirmed_at).isoformat(),
        "documents": confirmation.documents,
    }


def name_confirmer(structure: Structure, snapshots: Data, context: ReportContext) -> ReportContext:
    if not (kept := snapshots.get(SNAPSHOT)):
        return context
    on = datetime.date.fromisoformat(kept["on"])
    return dataclasses.replace(context, loading_confirmed_by=kept["by"], loading_confirmed_on=on)
