"""Endpoints for external results. Each calls the service that the pages call."""

from typing import Any, get_args

from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics, mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from assessment.accounts.models import Role
from assessment.core.api import StrictSerializer, given
from assessment.core.http import actor
from assessment.core.viewsets import Endpoints, download, post
from assessment.evidence.rules import JUDGES
from assessment.evidence.serializers import EvidenceReasonSerializer
from assessment.external import services
from assessment.external.models import ExternalResult
from assessment.register.access import get_structure
from engine.bridge.document import read_document
from engine.bridge.elements.external import Replaced, Subject
from engine.errors import InputError

TAGS = ["external results"]


class ExternalResultSerializer(serializers.ModelSerializer):
    created_by = serializers.CharField(source="created_by.username")
    state = serializers.ChoiceField(["in_force", "withdrawn", "void"])
    element = serializers.DictField(
        help_text="As it stands under `elements` in the bridge file that is rated."
    )

    class Meta:
        model = ExternalResult
        exclude = ["file"]


class _Rows(serializers.CharField):
    """A list in JSON, as one part of a multipart body."""

    def __init__(self, example: str) -> None:
        super().__init__(required=False, max_length=20_000, help_text=f"A list in JSON, such as `{example}`.")

    def run_validation(self, *args: Any) -> Any:
        try:
            return read_document(super().run_validation(*args)).data
        except InputError as error:
            raise serializers.ValidationError(str(error)) from None


class NewExternalResultSerializer(StrictSerializer):
    file = serializers.FileField(help_text="PDF, JPEG, PNG, WebP or TIFF.")
    name = serializers.CharField()
    subject = serializers.ChoiceField(get_args(Subject))
    source = serializers.CharField(help_text="The report or calculation: its title, reference and author.")  # type: ignore[assignment]
    dated = serializers.DateField()
    method = serializers.CharField(help_text="The method, and the loading and condition that it assumed.")
    levels = _Rows('[{"level": "26t", "capacity_factor": 1.08}]')
    vehicles = _Rows('[{"vehicle": "SV80", "speed": "low", "accompanied": false, "reserve_factor": 1.2}]')
    model_2_k = serializers.FloatField(required=False)
    replaces = serializers.ChoiceField(get_args(Replaced), required=False)
    deck = serializers.CharField(
        required=False, max_length=100, help_text="By name, if the bridge has several."
    )
    spans = serializers.ListField(
        child=serializers.IntegerField(),
        required=False,
        help_text="Those in which it replaces the check, where the lengths between the deck's joints differ.",
    )
    note = serializers.CharField(required=False, allow_blank=True)


@extend_schema_view(
    get=extend_schema(description="Oldest first, withdrawn and void ones included.", tags=TAGS)
)
class Results(generics.ListAPIView):
    queryset = ExternalResult.objects.none()
    serializer_class = ExternalResultSerializer

    def get_queryset(self) -> QuerySet[ExternalResult]:
        structure = get_structure(actor(self.request), self.kwargs["pk"])
        return ExternalResult.objects.filter(structure=structure).select_related("created_by")

    @extend_schema(
        request={"multipart/form-data": NewExternalResultSerializer},
        responses={201: ExternalResultSerializer},
        tags=TAGS,
    )
    def post(self, request: Request, pk: int) -> Response:
        """Record a result with its attachment. It takes part in every later rating."""
        structure = get_structure(actor(request), pk, *JUDGES)
        record = services.record_result(
            actor(request), structure, **given(NewExternalResultSerializer, request.data)
        )
        return Response(ExternalResultSerializer(record).data, 201)


@extend_schema(tags=TAGS)
class Result(mixins.RetrieveModelMixin, Endpoints):
    """One result."""

    serializer_class = ExternalResultSerializer

    def get_object(self, *roles: Role) -> ExternalResult:
        return services.get_result(self.user, self.kwargs["pk"], *roles)

    @download("application/octet-stream")
    def file(self, request: Request, pk: int) -> FileResponse:
        """The attachment, byte for byte."""
        return services.served(self.get_object())

    @post(EvidenceReasonSerializer)
    def withdraw(self, request: Request, pk: int) -> Response:
        """The result no longer counts, and its feature is listed as not assessed."""
        record = self.get_object(*JUDGES)
        return self.reply(services.withdraw_result(self.user, record, **self.body(EvidenceReasonSerializer)))

    @post(EvidenceReasonSerializer)
    def void(self, request: Request, pk: int) -> Response:
        """Void a result that was entered by mistake. It is kept."""
        record = self.get_object(*JUDGES)
        return self.reply(services.void_result(self.user, record, **self.body(EvidenceReasonSerializer)))
