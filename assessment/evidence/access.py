"""Find a record for a page or an endpoint."""

from typing import TypeVar

from django.http import Http404

from assessment.accounts.models import Role, User
from assessment.evidence.models import Attachment, Decision, Defect, Survey, TestSet
from assessment.register.access import get_structure

Row = TypeVar("Row", TestSet, Defect, Survey, Attachment)


def get_record(user: User, model: type[Row], pk: int, *roles: Role) -> Row:
    """404 for an outsider, and 403 for an insider with none of `roles`."""
    if (row := model.objects.select_related("created_by").filter(pk=pk).first()) is None:
        raise Http404
    row.structure = get_structure(user, row.structure_id, *roles)
    return row


def get_decision(user: User, pk: int, *roles: Role) -> Decision:
    if (decision := Decision.objects.filter(pk=pk).first()) is None:
        raise Http404
    decision.test_set = get_record(user, TestSet, decision.test_set_id, *roles)
    return decision
