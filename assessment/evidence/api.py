"""Evidence endpoints. Each finds its record, checks the role, and calls the service that the pages call."""

from collections.abc import Callable, Sequence
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer
from rest_framework.views import APIView

from assessment.accounts.models import Role
from assessment.core.api import given
from assessment.core.http import actor
from assessment.evidence import attachments, decisions, specimens
from assessment.evidence import serializers as shapes
from assessment.evidence.access import get_decision, get_record
from assessment.evidence.models import Attachment, Decision, Defect, Survey, TestSet
from assessment.evidence.review import current_review
from assessment.evidence.rules import JUDGES, RECORDERS
from assessment.register.access import get_structure

TAGS = ["evidence"]
SHAPES: dict[type, type[Serializer]] = {
    TestSet: shapes.TestSetSerializer,
    Decision: shapes.TestDecisionSerializer,
    Defect: shapes.DefectSerializer,
    Survey: shapes.SurveySerializer,
    Attachment: shapes.EvidenceFileSerializer,
}


def _shown(row: Any, status: int = 200) -> Response:
    return Response(SHAPES[type(row)](row).data, status)


def _find(request: Request, model: Any, pk: int, roles: Sequence[Role] = ()) -> Any:
    if model is Decision:
        return get_decision(actor(request), pk, *roles)
    return get_record(actor(request), model, pk, *roles)


def action(
    model: type,
    shape: type[Serializer],
    service: Callable[..., Any],
    description: str,
    *,
    roles: Sequence[Role] = JUDGES,
    makes: type | None = None,
) -> Any:
    """A POST to a record. It answers with that record, or with the new one that it `makes`."""
    status = 201 if makes else 200

    class Action(APIView):
        @extend_schema(
            request=shape, responses={status: SHAPES[makes or model]}, description=description, tags=TAGS
        )
        def post(self, request: Request, pk: int) -> Response:
            record = _find(request, model, pk, roles)
            return _shown(service(actor(request), record, **given(shape, request.data)), status)

    return Action.as_view()


def collection(model: Any, shape: type[Serializer], create: Callable[..., Any], *related: str) -> Any:
    """A structure's records of one kind."""

    @extend_schema_view(get=extend_schema(description="Oldest first, voided ones included.", tags=TAGS))
    class Collection(generics.ListAPIView):
        queryset = model.objects.none()
        serializer_class = SHAPES[model]

        def get_queryset(self) -> QuerySet[Any]:
            rows = model.objects.filter(structure=get_structure(actor(self.request), self.kwargs["pk"]))
            return rows.select_related("created_by").prefetch_related("attachments__created_by", *related)

        @extend_schema(request=shape, responses={201: SHAPES[model]}, description="Add one.", tags=TAGS)
        def post(self, request: Request, pk: int) -> Response:
            structure = get_structure(actor(request), pk, *RECORDERS)
            return _shown(create(actor(request), structure, **given(shape, request.data)), 201)

    return Collection.as_view()


def member(
    model: type, shape: type[Serializer], update: Callable[..., Any], roles: Sequence[Role], method: str
) -> Any:
    """One record, to read or to change by PUT or PATCH."""

    @extend_schema(responses=SHAPES[model], tags=TAGS)
    def get(self: APIView, request: Request, pk: int) -> Response:
        """One record, with its files."""
        return _shown(_find(request, model, pk))

    @extend_schema(request=shape, responses=SHAPES[model], tags=TAGS)
    def change(self: APIView, request: Request, pk: int) -> Response:
        """Change the record, if `version` is still its version."""
        record = _find(request, model, pk, roles)
        return _shown(update(actor(request), record, **given(shape, request.data)))

    view: Any = type("Member", (APIView,), {"get": get, method: change})
    return view.as_view()


def with_entry(service: Callable[..., Defect]) -> Callable[..., Defect]:
    return lambda user, subject, entry, **others: service(user, subject, entry, **others)


def restore(user: Any, test_set: TestSet, **values: Any) -> TestSet:
    return specimens.set_exclusion(user, test_set, reason=None, **values)


class EvidenceReview(APIView):
    @extend_schema(responses=shapes.EvidenceReviewSerializer, tags=TAGS)
    def get(self, request: Request, pk: int) -> Response:
        """What in the evidence stops a rating of the current model, and what would be printed with one."""
        structure = get_structure(actor(request), pk)
        return Response(shapes.EvidenceReviewSerializer(current_review(structure)).data)


class Statistics(APIView):
    @extend_schema(parameters=[shapes.CoreAssumptionsSerializer], responses=OpenApiTypes.OBJECT, tags=TAGS)
    def get(self, request: Request, pk: int) -> Response:
        """Each specimen, and each method's strength with its working or why it gives none."""
        test_set = _find(request, TestSet, pk)
        options = given(shapes.CoreAssumptionsSerializer, request.query_params.dict())
        return Response(decisions.statistics(test_set, options).model_dump(mode="json"))


class AttachmentFile(APIView):
    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY}, tags=TAGS)
    def get(self, request: Request, pk: int) -> FileResponse:
        """The file, byte for byte as it was attached."""
        return attachments.served(_find(request, Attachment, pk))
