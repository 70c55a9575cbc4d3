from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import generics
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessment.accounts.models import Organisation
from assessment.core.http import actor
from assessment.register import serializers, services
from assessment.register.access import KEEPERS, MODELLERS, get_structure, registers_kept_by
from assessment.register.filters import StructureFilter
from assessment.register.model_views import revision_download
from assessment.register.models import ModelRevision, Structure, StructureQuerySet
from assessment.stock.paging import Paged
from engine.bridge import json_schema


def _owner(request: Request, pk: int | None) -> Organisation:
    owners = {owner.pk: owner for owner in registers_kept_by(actor(request))}
    if not owners:
        raise PermissionDenied("Only an owner's asset managers and assessors can add structures.")
    if pk is None and len(owners) == 1:
        return owners.popitem()[1]
    if pk not in owners:
        choices = ", ".join(f"{owner.pk} ({owner})" for owner in owners.values())
        raise ValidationError({"owner": f"Choose one of: {choices}."})
    return owners[pk]


def _in_full(structures: StructureQuerySet) -> StructureQuerySet:
    return structures.with_ratings().select_related("current_revision").defer("current_revision__data")


class VisibleStructures(generics.GenericAPIView):
    queryset = Structure.objects.none()
    serializer_class = serializers.StructureSerializer

    def get_queryset(self) -> QuerySet[Structure]:
        return _in_full(Structure.objects.visible_to(actor(self.request)))


class StructureList(VisibleStructures, generics.ListAPIView):
    """The structures that your organisations own, or have been given access to."""

    filterset_class = StructureFilter

    def get_queryset(self) -> QuerySet[Structure]:
        return Structure.objects.visible_to(actor(self.request))

    def paginate_queryset(self, queryset: Any) -> Any:
        return super().paginate_queryset(Paged(queryset, _in_full))  # type: ignore[arg-type]

    @extend_schema(
        request=serializers.NewStructureSerializer, responses={201: serializers.StructureSerializer}
    )
    def post(self, request: Request) -> Response:
        """Add a structure to the register."""
        given = serializers.NewStructureSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        owner = _owner(request, given.validated_data.pop("owner", None))
        structure = services.create_structure(actor(request), owner, **given.validated_data)
        return Response(self.get_serializer(structure).data, 201)


class StructureFromFile(VisibleStructures):
    @extend_schema(
        request=serializers.StructureFromFileSerializer, responses={201: serializers.StructureSerializer}
    )
    def post(self, request: Request) -> Response:
        """Add a structure and its first model from a bridge file."""
        given = serializers.StructureFromFileSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        owner, note = _owner(request, given.validated_data.get("owner")), given.validated_data["note"]
        with given.reading() as bridge:
            structure = services.create_from_bridge(actor(request), owner, bridge, note=note)
        return Response(self.get_serializer(structure).data, 201)


class StructureDetail(VisibleStructures, generics.RetrieveAPIView):
    """One structure."""

    @extend_schema(request=serializers.StructureEditSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        """Change some details. If `version` is no longer the structure's, the answer is 409."""
        structure = get_structure(actor(request), pk, *KEEPERS)
        given = serializers.StructureEditSerializer(data=request.data, partial=True)
        given.is_valid(raise_exception=True)
        structure = services.update_structure(actor(request), structure, **given.validated_data)
        return Response(self.get_serializer(structure).data)


class RevisionList(generics.ListAPIView):
    """The revisions of a structure's model, newest first."""

    queryset = ModelRevision.objects.none()
    serializer_class = serializers.RevisionSummarySerializer

    def get_queryset(self) -> QuerySet[ModelRevision]:
        structure = get_structure(actor(self.request), self.kwargs["pk"])
        return structure.revisions.select_related("author").defer("data")

    @extend_schema(
        request=serializers.NewRevisionSerializer,
        responses={200: serializers.RevisionSerializer, 201: serializers.RevisionSerializer},
    )
    def post(self, request: Request, pk: int) -> Response:
        """Save a new revision. The answer is 200 if nothing changed, and 409 if `based_on` is stale."""
        structure = get_structure(actor(request), pk, *MODELLERS)
        previous = structure.current_revision_id
        given = serializers.NewRevisionSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        options = {key: value for key, value in given.validated_data.items() if key not in ("bridge", "file")}
        with given.reading() as bridge:
            revision = services.save_model(actor(request), structure, bridge, **options)
        return Response(
            serializers.RevisionSerializer(revision).data, 200 if revision.pk == previous else 201
        )


class RevisionDetail(APIView):
    @extend_schema(responses=serializers.RevisionSerializer)
    def get(self, request: Request, pk: int, number: int) -> Response:
        """One revision, with its bridge file as an object."""
        revision = get_object_or_404(get_structure(actor(request), pk).revisions, number=number)
        return Response(serializers.RevisionSerializer(revision).data)


class RevisionFile(APIView):
    @extend_schema(responses={(200, "application/yaml"): OpenApiTypes.STR})
    def get(self, request: Request, pk: int, number: int) -> HttpResponse:
        """One revision's bridge file, as YAML."""
        structure = get_structure(actor(request), pk)
        return revision_download(structure, get_object_or_404(structure.revisions, number=number))


class BridgeSchema(APIView):
    @extend_schema(responses=OpenApiTypes.OBJECT, tags=["structures"], operation_id="bridge_schema")
    def get(self, request: Request) -> Response:
        """The JSON Schema of the bridge file."""
        return Response(json_schema())
