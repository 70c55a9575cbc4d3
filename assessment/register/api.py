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
from assessment.audit.models import AuditEntry
from assessment.audit.serializers import AuditEntrySerializer
from assessment.core.api import given
from assessment.core.http import actor
from assessment.core.viewsets import YAML, Readable, download, post
from assessment.register import archiving, serializers, services
from assessment.register.access import KEEPERS, MODELLERS, get_structure, registers_kept_by
from assessment.register.model_views import revision_download
from assessment.register.models import ModelRevision, Structure, StructureQuerySet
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


def in_full(structures: StructureQuerySet) -> StructureQuerySet:
    return structures.with_ratings().select_related("current_revision").defer("current_revision__data")


class Structures(Readable):
    """`stock.api.Structures` adds the filters of the list, and has the routes."""

    queryset = Structure.objects.all()
    serializer_class = serializers.StructureSerializer

    def get_object(self) -> Structure:
        return get_object_or_404(in_full(Structure.objects.visible_to(self.user)), pk=self.kwargs["pk"])

    @extend_schema(request=serializers.NewStructureSerializer)
    def create(self, request: Request) -> Response:
        """Add a structure to the register."""
        details = self.body(serializers.NewStructureSerializer)
        owner = _owner(request, details.pop("owner", None))
        return self.reply(services.create_structure(self.user, owner, **details), 201)

    @post(
        serializers.StructureFromFileSerializer, {201: serializer_class}, detail=False, url_path="from-file"
    )
    def from_file(self, request: Request) -> Response:
        """Add a structure and its first model from a bridge file."""
        sent = serializers.StructureFromFileSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        owner, note = _owner(request, sent.validated_data.get("owner")), sent.validated_data["note"]
        with sent.reading() as bridge:
            structure = services.create_from_bridge(self.user, owner, bridge, note=note)
        return self.reply(structure, 201)

    @extend_schema(request=serializers.StructureEditSerializer)
    def partial_update(self, request: Request, pk: int) -> Response:
        """Change some details. If `version` is no longer the structure's, the answer is 409."""
        structure = get_structure(self.user, pk, *KEEPERS)
        details = given(serializers.StructureEditSerializer, request.data, partial=True)
        return self.reply(services.update_structure(self.user, structure, **details))

    @post(serializers.ArchiveSerializer, {200: serializer_class})
    def archive(self, request: Request, pk: int) -> Response:
        """Take a structure out of the stock. Its history stays, and `?archived=true` lists it."""
        return self.reply(
            archiving.archive(self.user, self.get_object(), **self.body(serializers.ArchiveSerializer))
        )

    @post(None, {200: serializer_class})
    def restore(self, request: Request, pk: int) -> Response:
        """Bring an archived structure back."""
        return self.reply(archiving.restore(self.user, self.get_object()))

    @post(serializers.MergeSerializer, {200: serializer_class})
    def merge(self, request: Request, pk: int) -> Response:
        """Move this duplicate's evidence and earlier ratings to another structure, and archive it. Gives the other."""
        duplicate, sent = self.get_object(), self.body(serializers.MergeSerializer)
        sent["into"] = get_structure(self.user, sent["into"])
        return self.reply(archiving.merge(self.user, duplicate, **sent))


class Revisions(Readable):
    """The revisions of a structure's model, newest first. One by itself has its bridge file as an object."""

    queryset = ModelRevision.objects.none()
    serializer_class, summary_class = serializers.RevisionSerializer, serializers.RevisionSummarySerializer
    lookup_url_kwarg = "number"

    def get_queryset(self) -> QuerySet[ModelRevision]:
        return get_structure(self.user, self.kwargs["pk"]).revisions.select_related("author").defer("data")

    def get_object(self) -> ModelRevision:
        return get_object_or_404(self.get_queryset().defer(None), number=self.kwargs["number"])

    @extend_schema(
        request=serializers.NewRevisionSerializer, responses={200: serializer_class, 201: serializer_class}
    )
    def create(self, request: Request, pk: int) -> Response:
        """Save a new revision. The answer is 200 if nothing changed, and 409 if `based_on` is stale."""
        structure = get_structure(self.user, pk, *MODELLERS)
        previous = structure.current_revision_id
        sent = serializers.NewRevisionSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        options = {key: value for key, value in sent.validated_data.items() if key not in ("bridge", "file")}
        with sent.reading() as bridge:
            revision = services.save_model(self.user, structure, bridge, **options)
        return self.reply(revision, 200 if revision.pk == previous else 201)

    @download(YAML)
    def file(self, request: Request, pk: int, number: int) -> HttpResponse:
        """One revision's bridge file, as YAML."""
        revision = self.get_object()
        return revision_download(revision.structure, revision)


class BridgeSchema(APIView):
    @extend_schema(responses=OpenApiTypes.OBJECT, tags=["structures"], operation_id="bridge_schema")
    def get(self, request: Request) -> Response:
        """The JSON Schema of the bridge file."""
        return Response(json_schema())


class StructureTrail(generics.ListAPIView):
    """A structure's audit trail, newest first."""

    queryset = AuditEntry.objects.none()
    serializer_class = AuditEntrySerializer

    def get_queryset(self) -> QuerySet[AuditEntry]:
        return get_structure(actor(self.request), self.kwargs["pk"]).audit_entries.all()
