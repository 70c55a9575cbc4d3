"""Assessments in the API. Each step answers with the whole assessment, and so with its next version."""

from collections.abc import Callable
from typing import Any

import django_filters as filters
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import generics
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer, ValidationError
from rest_framework.views import APIView

from assessment.accounts.models import Role
from assessment.approval import aips, checking, documents, inbox, signing
from assessment.approval import serializers as shapes
from assessment.approval.models import Assessment, Category, State
from assessment.approval.transitions import get_assessment
from assessment.core.api import IdFilter
from assessment.core.http import actor
from assessment.jobs.api import JobSerializer
from assessment.register.access import get_structure, require_role

TAGS = ["approval"]
PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}
# Each step's service, input and description.
STEPS: dict[str, tuple[Callable[..., Assessment], type[Serializer], str]] = {
    "save_aip": (aips.save_aip, shapes.SaveAipSerializer, "Draft the next revision of the AIP."),
    "propose_aip": (aips.propose_aip, shapes.VersionedSerializer, "Propose the category and AIP."),
    "agree_aip": (aips.agree_aip, shapes.AgreeAipSerializer, "Agree the category and AIP."),
    "return_aip": (aips.return_aip, shapes.StepNoteSerializer, "Return the AIP to the assessor."),
    "prepare": (
        signing.prepare,
        shapes.PrepareSerializer,
        "Make a revision of the report; `job` writes its PDF.",
    ),
    "submit": (signing.submit, shapes.SignSerializer, "Sign as the assessor, and submit."),
    "recall": (signing.recall, shapes.StepNoteSerializer, "Take a submission back."),
    "check": (signing.check, shapes.SignSerializer, "Sign as the checker."),
    "return": (signing.send_back, shapes.StepNoteSerializer, "Return it to the assessor."),
    "approve": (
        signing.approve,
        shapes.ApproveSerializer,
        "Sign as the approver; `job` writes the approved PDF.",
    ),
    "withdraw": (signing.withdraw, shapes.StepNoteSerializer, "Withdraw an open assessment."),
    "revoke": (signing.revoke, shapes.StepNoteSerializer, "Withdraw an approval, and with it the capacity."),
}


def given(shape: type[Serializer], request: Request) -> dict[str, Any]:
    serializer = shape(data=request.data)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


def _whole(request: Request, pk: int, status: int = 200) -> Response:
    user = actor(request)
    return Response(
        shapes.AssessmentSerializer(get_assessment(user, pk), context={"user": user}).data, status
    )


def step_view(action: str) -> Callable[..., Any]:
    service, shape, description = STEPS[action]

    class Step(APIView):
        @extend_schema(
            request=shape, responses=shapes.AssessmentSerializer, description=description, tags=TAGS
        )
        def post(self, request: Request, pk: int) -> Response:
            assessment = get_assessment(actor(request), pk, action)
            data = given(shape, request)
            if "hashes" in data:
                data["hashes"] = signing.Hashes(**data["hashes"])
            if "rating" in data:
                data["rating"] = assessment.structure.ratings.filter(pk=data["rating"]).first()
                if data["rating"] is None:
                    raise ValidationError({"rating": "The structure has no rating with this id."})
            service(actor(request), assessment, **data)
            return _whole(request, pk)

    return Step.as_view()


class AssessmentFilter(filters.FilterSet):
    structure = IdFilter()
    owner = IdFilter()
    state = filters.ChoiceFilter(choices=State.choices)
    category = filters.ChoiceFilter(choices=Category.choices)


@extend_schema(tags=TAGS)
class AssessmentList(generics.ListAPIView):
    """Assessments, newest first."""

    queryset = Assessment.objects.none()
    serializer_class = shapes.AssessmentSummarySerializer
    filterset_class = AssessmentFilter

    def get_queryset(self) -> QuerySet[Assessment]:
        return Assessment.objects.visible_to(actor(self.request))


class Start(APIView):
    @extend_schema(
        request=shapes.NewAssessmentSerializer, responses={201: shapes.AssessmentSerializer}, tags=TAGS
    )
    def post(self, request: Request, pk: int) -> Response:
        """Start an assessment, with a draft AIP."""
        structure = get_structure(actor(request), pk, Role.ASSESSOR)
        assessment = aips.start(actor(request), structure, **given(shapes.NewAssessmentSerializer, request))
        return _whole(request, assessment.pk, 201)


class AssessmentDetail(APIView):
    @extend_schema(responses=shapes.AssessmentSerializer, tags=TAGS)
    def get(self, request: Request, pk: int) -> Response:
        """An assessment, with what blocks its certificate and what you can do next."""
        return _whole(request, pk)


class Revision(APIView):
    @extend_schema(responses=shapes.SubmissionSerializer, tags=TAGS)
    def get(self, request: Request, pk: int, number: int) -> Response:
        """One revision of the report, with its signatures."""
        submission = get_object_or_404(get_assessment(actor(request), pk).submissions, number=number)
        return Response(shapes.SubmissionSerializer(submission).data)


class DraftPdf(APIView):
    @extend_schema(responses=PDF, tags=TAGS)
    def get(self, request: Request, pk: int, number: int) -> HttpResponse:
        """The PDF that people sign. Its SHA-256 is the revision's `pdf_hash`."""
        return documents.draft_download(get_assessment(actor(request), pk), number)


class ApprovedPdf(APIView):
    @extend_schema(responses=PDF, tags=TAGS)
    def get(self, request: Request, pk: int) -> HttpResponse:
        """The approved report. Its SHA-256 is `approved_pdf_hash`."""
        return documents.approved_download(get_assessment(actor(request), pk))


class AipPdf(APIView):
    @extend_schema(responses=PDF, tags=TAGS)
    def get(self, request: Request, pk: int, number: int) -> HttpResponse:
        """One revision of the AIP."""
        return documents.aip_download(get_assessment(actor(request), pk), number)


class Render(APIView):
    @extend_schema(request=None, responses={202: JobSerializer}, tags=TAGS)
    def post(self, request: Request, pk: int) -> Response:
        """Ask again for a PDF whose job failed or was cancelled."""
        job = documents.render_again(actor(request), get_assessment(actor(request), pk))
        return Response(JobSerializer(job).data, 202)


class Comments(APIView):
    @extend_schema(
        request=shapes.NewCommentSerializer, responses={201: shapes.CheckCommentSerializer}, tags=TAGS
    )
    def post(self, request: Request, pk: int) -> Response:
        """Raise a comment. `version` is the assessment's."""
        assessment = get_assessment(actor(request), pk, "comment")
        comment = checking.add_comment(
            actor(request), assessment, **given(shapes.NewCommentSerializer, request)
        )
        return Response(shapes.CheckCommentSerializer(comment).data, 201)


class AnswerComment(APIView):
    @extend_schema(request=shapes.AnswerSerializer, responses=shapes.CheckCommentSerializer, tags=TAGS)
    def post(self, request: Request, pk: int) -> Response:
        """Answer a comment. `version` is the comment's."""
        comment = checking.get_comment(actor(request), pk)
        require_role(actor(request), comment.assessment.structure, Role.ASSESSOR)
        comment = checking.answer_comment(actor(request), comment, **given(shapes.AnswerSerializer, request))
        return Response(shapes.CheckCommentSerializer(comment).data)


class CloseComment(APIView):
    @extend_schema(request=shapes.VersionedSerializer, responses=shapes.CheckCommentSerializer, tags=TAGS)
    def post(self, request: Request, pk: int) -> Response:
        """Close an answered comment. `version` is the comment's."""
        comment = checking.get_comment(actor(request), pk)
        require_role(actor(request), comment.assessment.structure, Role.CHECKER)
        comment = checking.close_comment(
            actor(request), comment, **given(shapes.VersionedSerializer, request)
        )
        return Response(shapes.CheckCommentSerializer(comment).data)


class CheckModels(APIView):
    @extend_schema(
        request=shapes.NewCheckModelSerializer, responses={202: shapes.CheckModelSerializer}, tags=TAGS
    )
    def post(self, request: Request, pk: int) -> Response:
        """Rate an independent model, as it stands."""
        assessment = get_assessment(actor(request), pk, "check_model")
        sent = shapes.NewCheckModelSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        with sent.reading() as bridge:
            model = checking.add_check_model(
                actor(request), assessment, bridge=bridge, note=sent.validated_data["note"]
            )
        return Response(shapes.CheckModelSerializer(model).data, 202)


class CheckModelDetail(APIView):
    @extend_schema(responses=shapes.CheckModelSerializer, tags=TAGS)
    def get(self, request: Request, pk: int) -> Response:
        """An independent model beside the submitted rating."""
        return Response(shapes.CheckModelSerializer(checking.get_check_model(actor(request), pk)).data)


class SetAside(APIView):
    @extend_schema(request=shapes.SetAsideSerializer, responses=shapes.CheckModelSerializer, tags=TAGS)
    def post(self, request: Request, pk: int) -> Response:
        """As a checker, say that an independent model is wrong or no longer applies."""
        model = checking.get_check_model(actor(request), pk)
        require_role(actor(request), model.assessment.structure, Role.CHECKER)
        checking.set_aside(actor(request), model, **given(shapes.SetAsideSerializer, request))
        return Response(shapes.CheckModelSerializer(model).data)


class Inbox(APIView):
    @extend_schema(responses=shapes.InboxTraySerializer(many=True), tags=TAGS)
    def get(self, request: Request) -> Response:
        """What waits for you, in each of your roles."""
        return Response(shapes.InboxTraySerializer(inbox.trays(actor(request)), many=True).data)
