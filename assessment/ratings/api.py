from contextlib import nullcontext
from typing import Any

import django_filters as filters
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessment.core.api import IdFilter
from assessment.core.http import actor
from assessment.core.viewsets import PDF, YAML, Readable, download
from assessment.jobs.api import JobSerializer, queued
from assessment.ratings import files
from assessment.ratings.changes import changes_since, compare
from assessment.ratings.models import Rating
from assessment.ratings.services import get_rating, request_rating
from assessment.register.access import get_structure
from assessment.register.levels import Level
from assessment.register.serializers import BridgeInputSerializer, FootbridgeSerializer


class DifferenceSerializer(serializers.Serializer):
    place = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class RatingSummarySerializer(serializers.ModelSerializer):
    revision = serializers.IntegerField(source="revision.number", allow_null=True)
    requested_by = serializers.CharField(source="requested_by.username")
    factors = serializers.DictField(child=serializers.FloatField(), help_text="Each level's capacity factor.")
    footbridge = FootbridgeSerializer(allow_null=True)

    class Meta:
        model = Rating
        exclude = ["input", "snapshots", "loading", "result", "pdf", "rank"]


class RatingSerializer(RatingSummarySerializer):
    out_of_date = serializers.SerializerMethodField()
    changes = serializers.SerializerMethodField(help_text="How the input that would be rated now differs.")

    class Meta(RatingSummarySerializer.Meta):
        exclude = ["pdf", "rank", "loading"]

    def get_out_of_date(self, rating: Rating) -> bool:
        return bool(self.context["changes"])

    @extend_schema_field(DifferenceSerializer(many=True))
    def get_changes(self, rating: Rating) -> object:
        return DifferenceSerializer(self.context["changes"], many=True).data


class RateSerializer(BridgeInputSerializer):
    revision = serializers.IntegerField(required=False, help_text="An earlier revision, to rate as a study.")
    purpose = serializers.ChoiceField(Rating.Purpose.choices, required=False)
    pdf = serializers.BooleanField(default=None, allow_null=True, help_text="False leaves out the report.")


class LevelPairSerializer(serializers.Serializer):
    title = serializers.CharField()
    first = serializers.FloatField(source="first.capacity_factor", allow_null=True)
    second = serializers.FloatField(source="second.capacity_factor", allow_null=True)
    change_pct = serializers.FloatField(allow_null=True)
    verdict_changed = serializers.BooleanField()


class ComparisonSerializer(serializers.Serializer):
    first = RatingSummarySerializer()
    second = RatingSummarySerializer()
    inputs = DifferenceSerializer(many=True)
    levels = LevelPairSerializer(many=True)
    other_loadings = LevelPairSerializer(many=True, help_text="Special vehicles' cases, and model 2.")


class DeckSerializer(serializers.Serializer):
    deck = serializers.IntegerField(required=False, min_value=1, help_text="Of several; else the weakest.")


class RatingFilter(filters.FilterSet):
    structure = IdFilter()
    level = filters.ChoiceFilter(choices=Level.choices)
    purpose = filters.ChoiceFilter(choices=Rating.Purpose.choices)


class Rate(APIView):
    @extend_schema(request=RateSerializer, responses={202: JobSerializer}, tags=["ratings"])
    def post(self, request: Request, pk: int) -> Response:
        """Queue a rating of the current model or, as a study or a check, of a revision or a bridge file."""
        structure = get_structure(actor(request), pk)
        sent = RateSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        data = sent.validated_data
        revision = structure.revisions.filter(number=data["revision"]).first() if "revision" in data else None
        if "revision" in data and revision is None:
            raise serializers.ValidationError({"revision": "The structure has no revision with this number."})
        with sent.reading() if data.keys() & {"bridge", "file"} else nullcontext() as bridge:
            job = request_rating(
                actor(request),
                structure,
                revision=revision,
                bridge=bridge,
                purpose=Rating.Purpose(data["purpose"]) if "purpose" in data else None,
                with_pdf=data["pdf"] is not False,
            )
        return queued(request, job)


class Ratings(Readable):
    """Ratings, newest first."""

    queryset = Rating.objects.summaries()
    serializer_class, summary_class = RatingSerializer, RatingSummarySerializer
    filterset_class = RatingFilter

    def get_object(self) -> Rating:
        return get_rating(self.user, self.kwargs["pk"])

    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """A rating, with its frozen input, its full result, and whether it is out of date."""
        rating = self.get_object()
        return Response(RatingSerializer(rating, context={"changes": changes_since(rating)}).data)

    @action(detail=True, url_path="compare/<int:other>", serializer_class=ComparisonSerializer)
    def compare(self, request: Request, pk: int, other: int) -> Response:
        """How two ratings differ, in inputs and in capacity factors."""
        return self.reply(compare(self.get_object(), get_rating(self.user, other)))

    @download(PDF)
    def pdf(self, request: Request, pk: int) -> HttpResponse:
        """The report. Its SHA-256 is the rating's `pdf_hash`."""
        return files.pdf_download(self.get_object())

    @download(YAML)
    def input(self, request: Request, pk: int) -> HttpResponse:
        """The bridge file that was rated, evidence included."""
        return files.input_download(self.get_object())

    @download(YAML)
    def loading(self, request: Request, pk: int) -> HttpResponse:
        """The loading set that was used."""
        return files.loading_download(self.get_object())

    @download(files.XLSX)
    def tables(self, request: Request, pk: int) -> HttpResponse:
        """The result's tables and calculations, as a workbook."""
        return files.tables_download(self.get_object())

    @extend_schema(parameters=[DeckSerializer])
    @download(files.XLSX)
    def saf(self, request: Request, pk: int) -> HttpResponse:
        """A deck's analysis model and the load case that governs it, in the Structural Analysis Format."""
        rating, sent = self.get_object(), DeckSerializer(data=request.query_params)
        sent.is_valid(raise_exception=True)
        return files.saf_download(self.user, rating, sent.validated_data.get("deck"))
