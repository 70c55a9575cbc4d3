from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from pydantic import BaseModel
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessment.core.api import StrictSerializer
from assessment.core.differences import Difference
from assessment.core.http import actor
from assessment.jobs.api import JobSerializer, queued
from assessment.ratings.api import DifferenceSerializer
from assessment.register.access import get_structure
from assessment.register.serializers import RevisionSerializer
from assessment.studies import runs, slabs
from assessment.studies.applying import apply_alternative
from assessment.studies.models import Run, Study
from assessment.studies.services import request_study, restrictions
from engine.studies.inputs import StudyInputs


class RunSummarySerializer(serializers.Serializer):
    id = serializers.IntegerField()
    structure = serializers.IntegerField(source="structure_id")
    number = serializers.IntegerField()
    requested_by = serializers.CharField(source="requested_by.username")
    frozen_at = serializers.DateTimeField()
    created_at = serializers.DateTimeField()
    summary = serializers.CharField()


class RunSerializer(RunSummarySerializer):
    inputs = serializers.JSONField(help_text="What the user gave.")
    input = serializers.JSONField(help_text="The bridge file, evidence included.")
    result = serializers.JSONField(help_text="As the command prints it with `--json`.")
    out_of_date = serializers.BooleanField()
    changes = DifferenceSerializer(many=True, help_text="What has changed since.")


class StudySerializer(RunSerializer):
    restrictions = serializers.SerializerMethodField(help_text="What restricts the structure today.")

    def get_restrictions(self, study: Study) -> list[str]:
        return restrictions(study.structure)


def body_of(model: type[BaseModel]) -> dict[str, Any]:
    """A request's body. OpenAPI 3.0 spells a null and an open limit otherwise than JSON Schema does."""
    schema = model.model_json_schema()
    parts = schema.pop("$defs", {})

    def spelt(node: Any) -> Any:
        if not isinstance(node, dict):
            return node
        node = dict(node)
        if "anyOf" in node:
            node |= node.pop("anyOf")[0] | {"nullable": True}
        if "$ref" in node:
            node |= parts[node.pop("$ref").rpartition("/")[2]]
        if "exclusiveMinimum" in node:
            node |= {"minimum": node["exclusiveMinimum"], "exclusiveMinimum": True}
        return {key: spelt(each) for key, each in node.items()}

    return {"application/json": spelt(schema)}


def run_answer(run: Run, changes: list[Difference], serializer: type[RunSerializer]) -> Response:
    vars(run).update(changes=changes, out_of_date=bool(changes))
    return Response(serializer(run).data)


@extend_schema(tags=["studies"])
class StudyList(generics.ListAPIView):
    """A structure's studies, newest first."""

    queryset = Study.objects.none()
    serializer_class = RunSummarySerializer

    def get_queryset(self) -> QuerySet[Study]:
        return runs.runs_of(Study, get_structure(actor(self.request), self.kwargs["pk"]))

    @extend_schema(request=body_of(StudyInputs), responses={202: JobSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Queue a study of what would lift the rating. It changes neither the model nor any rating."""
        structure = get_structure(actor(request), pk)
        return queued(request, request_study(actor(request), structure, request.data))


class StudyDetail(APIView):
    @extend_schema(responses=StudySerializer, tags=["studies"])
    def get(self, request: Request, pk: int) -> Response:
        """A study, and whether it is out of date."""
        study = runs.get_run(actor(request), Study, pk)
        return run_answer(study, runs.changes_to_input(study), StudySerializer)


class AlternativeSerializer(StrictSerializer):
    alternative = serializers.CharField(max_length=300, help_text="Its `key` in the study's result.")
    done_on_site = serializers.CharField(
        max_length=400,
        default="",
        allow_blank=True,
        help_text="For works or measurements: when they were made, and where that is recorded.",
    )


class StudyApply(APIView):
    @extend_schema(request=AlternativeSerializer, responses={201: RevisionSerializer}, tags=["studies"])
    def post(self, request: Request, pk: int) -> Response:
        """Save an alternative as a new revision of the model. A test or a repair must be recorded instead."""
        study, given = runs.get_run(actor(request), Study, pk), AlternativeSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        key, done = given.validated_data["alternative"], given.validated_data["done_on_site"]
        revision = apply_alternative(actor(request), study, key, done_on_site=done)
        return Response(RevisionSerializer(revision, context={"request": request}).data, status=201)


class SlabStudiesSerializer(serializers.Serializer):
    jobs = JobSerializer(many=True)
    refused = serializers.ListField(child=serializers.CharField(), help_text="Why any slab was left out.")


class SlabStudies(APIView):
    @extend_schema(request=None, responses={202: SlabStudiesSerializer}, tags=["studies"])
    def post(self, request: Request) -> Response:
        """Queue a study of the other analyses for each restricted slab that has none up to date."""
        jobs, refused = slabs.study_all(actor(request))
        answer = SlabStudiesSerializer({"jobs": jobs, "refused": refused}, context={"request": request})
        return Response(answer.data, status=202)
