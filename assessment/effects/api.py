"""Load effects through the API. Nothing is kept between requests, so each one carries the file."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessment.core.api import given
from assessment.core.http import actor
from assessment.core.table_choices import ImportChoicesSerializer
from assessment.effects import previews
from assessment.effects.services import save_effects
from assessment.register.access import MODELLERS, get_structure
from assessment.register.models import Structure
from assessment.tables import Choices, Reading
from engine.bridge.document import MAX_BYTES


class EffectsFileSerializer(ImportChoicesSerializer):
    file = serializers.FileField()


class EffectsSaveSerializer(EffectsFileSerializer):
    deck = serializers.JSONField(
        help_text="`source`, `members` and `load_cases`, as in a bridge file. `moment_method`, "
        "`shear_method`, `torsion_method` and `condition_factor` keep the model's values if they are left out."
    )
    based_on = serializers.IntegerField(
        min_value=0, max_value=2**31 - 1, help_text="The number of the current revision."
    )
    note = serializers.CharField(max_length=500, allow_blank=True, default="")

    def to_internal_value(self, data: Any) -> Any:
        try:
            return super().to_internal_value(data)
        except RecursionError:
            raise serializers.ValidationError({"deck": ["The JSON is nested too deeply."]}) from None

    def validate_deck(self, deck: Any) -> Any:
        if not isinstance(deck, dict) or len(str(deck)) > MAX_BYTES:
            raise serializers.ValidationError("Expected an object of at most 1 MB.")
        return deck


class EffectsPreviewSerializer(serializers.Serializer):
    ready = serializers.BooleanField(help_text="No question is open, and there is no problem.")
    sheets = serializers.ListField(child=serializers.CharField())
    sheet = serializers.CharField()
    header_row = serializers.IntegerField()
    headings = serializers.DictField(child=serializers.CharField(), help_text="By the column's letter.")
    matches = serializers.DictField(child=serializers.CharField(), help_text="Each field's column.")
    questions = serializers.ListField(child=serializers.DictField(), help_text="Answer them by `key`.")
    problems = serializers.ListField(child=serializers.DictField(), help_text="By row and column.")
    effects = serializers.DictField(
        allow_null=True, help_text="Units, signs, load cases and extremes, once every question is answered."
    )


class EffectsSavedSerializer(serializers.Serializer):
    revision = serializers.IntegerField(help_text="The number of the model's current revision.")


def _reading(sent: dict[str, Any], structure: Structure) -> Reading:
    choices = Choices(sent.get("answers", {}), sent.get("columns", {}))
    return previews.read(previews.content_of(sent["file"]), choices, structure)


class PreviewView(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=EffectsFileSerializer, responses=EffectsPreviewSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Read a file of load effects, and save nothing."""
        structure = get_structure(actor(request), pk, *MODELLERS)
        return Response(previews.describe(_reading(given(EffectsFileSerializer, request.data), structure)))


class SaveView(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        request=EffectsSaveSerializer, responses={200: EffectsSavedSerializer, 201: EffectsSavedSerializer}
    )
    def post(self, request: Request, pk: int) -> Response:
        """Make these effects the model's deck, in a new revision. The status is 200 if nothing changed."""
        structure = get_structure(actor(request), pk, *MODELLERS)
        sent = given(EffectsSaveSerializer, request.data)
        based_on, note = sent["based_on"], sent["note"]
        revision = save_effects(
            actor(request), structure, _reading(sent, structure), sent["deck"], based_on=based_on, note=note
        )
        return Response({"revision": revision.number}, 200 if revision.number == based_on else 201)


class TemplateView(APIView):
    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    def get(self, request: Request, extension: str) -> HttpResponse:
        """A blank table of load effects, as `csv` or `xlsx`."""
        return previews.template(extension)
