"""Assessments in the API. Each step answers with the whole assessment, and so with its next version."""

from collections.abc import Callable
from typing import Any

import django_filters as filters
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer, ValidationError
from rest_framework.views import APIView

from assessment.accounts.models import Role
from assessment.approval import aips, checking, documents, inbox, signing
from assessment.approval import serializers as shapes
from assessment.approval.models import Assessment, Category, CheckModel, Comment, State
from assessment.approval.transitions import get_assessment
from assessment.core.api import IdFilter, given
from assessment.core.http import actor
from assessment.core.viewsets import PDF, Endpoints, Readable, download, post
from assessment.jobs.api import JobSerializer, queued
from assessment.register.access import get_structure, require_role

TAGS = ["approval"]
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


def _whole(request: Request, pk: int, status: int = 200) -> Response:
    user = actor(request)
    return Response(
        shapes.AssessmentSerializer(get_assessment(user, pk), context={"user": user}).data, status
    )


def step_view(step: str) -> Callable[..., Any]:
    service, shape, description = STEPS[step]

    class Step(APIView):
        @extend_schema(
            request=shape, responses=shapes.AssessmentSerializer, description=description, tags=TAGS
        )
        def post(self, request: Request, pk: int) -> Response:
            assessment = get_assessment(actor(request), pk, step)
            data = given(shape, request.data)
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


class Start(APIView):
    @extend_schema(
        request=shapes.NewAssessmentSerializer, responses={201: shapes.AssessmentSerializer}, tags=TAGS
    )
    def post(self, request: Request, pk: int) -> Response:
        """Start an assessment, with a draft AIP."""
        structure = get_structure(actor(request), pk, Role.ASSESSOR)
        assessment = aips.start(
            actor(request), structure, **given(shapes.NewAssessmentSerializer, request.data)
        )
        return _whole(request, assessment.pk, 201)


@extend_schema(tags=TAGS)
class Assessments(Readable):
    """Assessments, newest first. One by itself has what blocks its certificate, and what you can do next."""

    queryset = Assessment.objects.all()
    serializer_class, summary_class = shapes.AssessmentSerializer, shapes.AssessmentSummarySerializer
    filterset_class = AssessmentFilter

    def get_object(self, step: str | None = None) -> Assessment:
        return get_assessment(self.user, self.kwargs["pk"], step)

    @action(detail=True, url_path="revisions/<int:number>", serializer_class=shapes.SubmissionSerializer)
    def revision(self, request: Request, pk: int, number: int) -> Response:
        """One revision of the report, with its signatures."""
        return self.reply(get_object_or_404(self.get_object().submissions, number=number))

    @download(PDF, url_path="revisions/<int:number>/pdf")
    def revision_pdf(self, request: Request, pk: int, number: int) -> HttpResponse:
        """The PDF that people sign. Its SHA-256 is the revision's `pdf_hash`."""
        return documents.draft_download(self.get_object(), number)

    @download(PDF)
    def pdf(self, request: Request, pk: int) -> HttpResponse:
        """The approved report. Its SHA-256 is `approved_pdf_hash`."""
        return documents.approved_download(self.get_object())

    @download(PDF, url_path="aips/<int:number>/pdf")
    def aip_pdf(self, request: Request, pk: int, number: int) -> HttpResponse:
        """One revision of the AIP."""
        return documents.aip_download(self.get_object(), number)

    @post(None, {202: JobSerializer})
    def render(self, request: Request, pk: int) -> Response:
        """Ask again for a PDF whose job failed or was cancelled."""
        return queued(request, documents.render_again(self.user, self.get_object()))

    @post(shapes.NewCommentSerializer, {201: shapes.CheckCommentSerializer})
    def comments(self, request: Request, pk: int) -> Response:
        """Raise a comment. `version` is the assessment's."""
        assessment = self.get_object("comment")
        comment = checking.add_comment(self.user, assessment, **self.body(shapes.NewCommentSerializer))
        return Response(shapes.CheckCommentSerializer(comment).data, 201)

    @post(shapes.NewCheckModelSerializer, {202: shapes.CheckModelSerializer}, url_path="check-models")
    def check_models(self, request: Request, pk: int) -> Response:
        """Rate an independent model, as it stands."""
        assessment, sent = self.get_object("check_model"), shapes.NewCheckModelSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        with sent.reading() as bridge:
            model = checking.add_check_model(
                self.user, assessment, bridge=bridge, note=sent.validated_data["note"]
            )
        return Response(shapes.CheckModelSerializer(model).data, 202)


@extend_schema(tags=TAGS)
class Comments(Endpoints):
    serializer_class = shapes.CheckCommentSerializer

    def _comment(self, role: Role) -> Comment:
        comment = checking.get_comment(self.user, self.kwargs["pk"])
        require_role(self.user, comment.assessment.structure, role)
        return comment

    @post(shapes.AnswerSerializer)
    def answer(self, request: Request, pk: int) -> Response:
        """Answer a comment. `version` is the comment's."""
        comment = self._comment(Role.ASSESSOR)
        return self.reply(checking.answer_comment(self.user, comment, **self.body(shapes.AnswerSerializer)))

    @post(shapes.VersionedSerializer)
    def close(self, request: Request, pk: int) -> Response:
        """Close an answered comment. `version` is the comment's."""
        comment = self._comment(Role.CHECKER)
        return self.reply(checking.close_comment(self.user, comment, **self.body(shapes.VersionedSerializer)))


@extend_schema(tags=TAGS)
class CheckModels(mixins.RetrieveModelMixin, Endpoints):
    """An independent model beside the submitted rating."""

    serializer_class = shapes.CheckModelSerializer

    def get_object(self) -> CheckModel:
        return checking.get_check_model(self.user, self.kwargs["pk"])

    @post(shapes.SetAsideSerializer, url_path="set-aside")
    def set_aside(self, request: Request, pk: int) -> Response:
        """As a checker, say that an independent model is wrong or no longer applies."""
        model = self.get_object()
        require_role(self.user, model.assessment.structure, Role.CHECKER)
        checking.set_aside(self.user, model, **self.body(shapes.SetAsideSerializer))
        return self.reply(model)


class Inbox(APIView):
    @extend_schema(responses=shapes.InboxTraySerializer(many=True), tags=TAGS)
    def get(self, request: Request) -> Response:
        """What waits for you, in each of your roles."""
        return Response(shapes.InboxTraySerializer(inbox.trays(actor(request)), many=True).data)
