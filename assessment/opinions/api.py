from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessment.core.api import given
from assessment.core.http import actor
from assessment.evidence.acceptance import acceptance
from assessment.evidence.access import get_record
from assessment.evidence.models import TestSet
from assessment.jobs.api import JobSerializer, queued
from assessment.opinions import services
from assessment.opinions.models import OpinionReport
from assessment.ratings.services import get_rating
from assessment.register.access import get_structure
from engine.errors import InputError
from engine.opinions.result import chosen_codes


class CodesSerializer(serializers.Serializer):
    codes = serializers.CharField(
        default="all", max_length=100, help_text="Any of ec2, mc90 and hk2013 with commas between, or all."
    )

    def validate_codes(self, text: str) -> tuple[str, ...]:
        try:
            return chosen_codes([text])
        except InputError as error:
            raise serializers.ValidationError(str(error)) from None


class OpinionQuerySerializer(CodesSerializer):
    level = serializers.CharField(
        default="",
        max_length=40,
        help_text="Only this level, fire engine, `special-VEHICLE-CASE` (each from 0) or `model-2`.",
    )


class GradeSerializer(serializers.Serializer):
    grade_mpa = serializers.FloatField(
        default=None, min_value=5, max_value=150, help_text="The specified cube strength, if not the model's."
    )


class OpinionReportSerializer(serializers.ModelSerializer):
    class Meta:
        model = OpinionReport
        exclude = ["pdf"]


def _described(text: str) -> OpenApiResponse:
    return OpenApiResponse(OpenApiTypes.OBJECT, text)


class Opinions(APIView):
    @extend_schema(
        parameters=[OpinionQuerySerializer],
        responses=_described("`comparisons`, `answers` and `notices`, with the working."),
        tags=["ratings"],
    )
    def get(self, request: Request, pk: int) -> Response:
        """Each code's resistance at the rating's governing checks, and its answers to the file's `second_opinions`."""
        rating, asked = get_rating(actor(request), pk), given(OpinionQuerySerializer, request.query_params)
        cases = [services.case_key(rating, asked["level"])] if asked["level"] else None
        return Response(services.opinions_on(rating, asked["codes"], cases).model_dump(mode="json"))


class OpinionReports(APIView):
    @extend_schema(
        responses=OpinionReportSerializer(many=True),
        tags=["ratings"],
        operation_id="ratings_opinion_reports_list",
    )
    def get(self, request: Request, pk: int) -> Response:
        """The newest 50 reports with second opinions."""
        return Response(
            OpinionReportSerializer(get_rating(actor(request), pk).opinion_reports.all()[:50], many=True).data
        )

    @extend_schema(request=CodesSerializer, responses={202: JobSerializer}, tags=["ratings"])
    def post(self, request: Request, pk: int) -> Response:
        """Queue a draft of the report with second opinions as an appendix."""
        rating, asked = get_rating(actor(request), pk), given(CodesSerializer, request.data)
        return queued(request, services.request_report(actor(request), rating, asked["codes"]))


class OpinionPdf(APIView):
    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY}, tags=["ratings"])
    def get(self, request: Request, pk: int, report: int) -> HttpResponse:
        """The report. Its SHA-256 is its `pdf_hash`."""
        return services.report_download(get_rating(actor(request), pk), report)


class SectionChecks(APIView):
    @extend_schema(
        parameters=[CodesSerializer],
        responses=_described("As `spanrate check --compare` prints with `--json`."),
        tags=["structures"],
    )
    def get(self, request: Request, pk: int) -> Response:
        """The section checks of the current model, to CS 455 and the companion codes."""
        structure, asked = get_structure(actor(request), pk), given(CodesSerializer, request.query_params)
        return Response(services.section_checks(structure, asked["codes"]).model_dump(mode="json"))


class Acceptance(APIView):
    @extend_schema(
        parameters=[GradeSerializer],
        responses=_described("The verdict, the figures and the working."),
        tags=["evidence"],
    )
    def get(self, request: Request, pk: int) -> Response:
        """Whether a set of cores meets the Hong Kong code's rule for acceptance (10.3.4.3)."""
        test_set, asked = (
            get_record(actor(request), TestSet, pk),
            given(GradeSerializer, request.query_params),
        )
        return Response(acceptance(test_set, asked["grade_mpa"]).model_dump(mode="json"))
