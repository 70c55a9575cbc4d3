"""What the API takes and gives."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers as s

from assessment.approval import models, progress
from assessment.approval.blockers import blockers
from assessment.approval.capacities import overtaking
from assessment.approval.disagreements import items_to_acknowledge
from assessment.approval.intervals import NAMES
from assessment.approval.signing import hashes_of
from assessment.core.api import StrictSerializer
from assessment.ratings.api import ComparisonSerializer, DifferenceSerializer
from assessment.ratings.changes import compare
from assessment.register.serializers import BridgeInputSerializer


def _user(source: str) -> s.CharField:
    return s.CharField(source=f"{source}.username", allow_null=True)


def _words(help_text: str = "") -> s.CharField:
    return s.CharField(required=False, allow_blank=True, help_text=help_text or None)


class VersionedSerializer(StrictSerializer):
    version = s.IntegerField(help_text="The version that you read.")


class NewAssessmentSerializer(StrictSerializer):
    category = s.ChoiceField(models.Category.choices)
    scope = s.CharField()
    departures = _words("One to a line.")
    terms = s.DictField(
        child=s.CharField(), required=False, help_text="By key. The rest come from the model."
    )


class SaveAipSerializer(VersionedSerializer, NewAssessmentSerializer):
    pass


class AgreeAipSerializer(VersionedSerializer):
    conditions = _words()


class StepNoteSerializer(VersionedSerializer):
    note = s.CharField()


class PrepareSerializer(VersionedSerializer):
    rating = s.IntegerField(
        min_value=1, max_value=2**53, help_text="The id of the structure's latest rating."
    )
    conclusions = s.CharField()
    recommendations = _words()
    reasons = s.DictField(
        child=s.CharField(allow_blank=True),
        required=False,
        help_text="By the key of each check not assessed.",
    )


class SignedHashesSerializer(StrictSerializer):
    input_hash = s.CharField()
    result_hash = s.CharField()
    pdf_hash = s.CharField()


class SignSerializer(VersionedSerializer):
    hashes = SignedHashesSerializer(help_text="Those of the revision that you read.")


class ApproveSerializer(SignSerializer):
    acknowledged = s.ListField(child=s.CharField(), required=False, help_text="The key of every item.")
    accepted = s.ListField(child=s.CharField(), required=False, help_text="The key of every reason.")
    overruled = s.DictField(
        child=s.CharField(),
        required=False,
        help_text="Your reason, by the key of each item with `needs_reason`. Left out, none is recorded.",
    )
    review_on = s.DateField(required=False)


class NewCommentSerializer(VersionedSerializer):
    subject = _words("The check that it is about.")
    text = s.CharField()


class AnswerSerializer(VersionedSerializer):
    answer = s.CharField()


class SetAsideSerializer(StrictSerializer):
    reason = s.CharField()


class NewCheckModelSerializer(BridgeInputSerializer):
    note = s.CharField(default="", allow_blank=True)


class NewMeasureSerializer(VersionedSerializer):
    kind = s.ChoiceField(models.Measure.Kind.choices)
    limit = s.ChoiceField(models.Measure.LIMITS, required=False, allow_blank=True)
    description = s.CharField()
    started_on = s.DateField(required=False)
    review_on = s.DateField(required=False)


class NewMeasureReviewSerializer(StepNoteSerializer):
    end = s.BooleanField(default=False)
    review_on = s.DateField(required=False)


class IntervalsSerializer(StrictSerializer, s.ModelSerializer):
    class Meta:
        model = models.Intervals
        fields = ["version", *NAMES]
        extra_kwargs = {name: {"required": name != "check_tolerance_pct"} for name in fields}


class AipTermSerializer(s.Serializer):
    key = s.CharField()
    group = s.CharField()
    label = s.CharField()  # type: ignore[assignment]
    value = s.CharField()


class AgreementSerializer(s.ModelSerializer):
    approver = _user("approver")

    class Meta:
        model = models.Agreement
        exclude = ["id", "aip"]


class AipSerializer(s.ModelSerializer):
    author = _user("author")
    terms = AipTermSerializer(many=True)
    agreement = AgreementSerializer(source="agreed", allow_null=True)

    class Meta:
        model = models.Aip
        exclude = ["id", "assessment", "model", "loading"]


class SignatureSerializer(s.ModelSerializer):
    user = _user("user")

    class Meta:
        model = models.Signature
        exclude = ["id", "submission"]


class SubmissionSerializer(s.ModelSerializer):
    aip = s.IntegerField(source="aip.number")
    prepared_by = _user("prepared_by")
    level = s.CharField(source="rating.level")
    hashes = s.SerializerMethodField(help_text="To sign with. Null until the PDF has been written.")
    items = s.SerializerMethodField(help_text="What the approver has to acknowledge.")
    approved_pdf_hash = s.CharField(source="approved.hash", allow_null=True)
    signatures = SignatureSerializer(many=True)

    class Meta:
        model = models.Submission
        exclude = ["id", "assessment", "details", "authors"]

    def get_items(self, submission: models.Submission) -> list[dict[str, Any]]:
        return items_to_acknowledge(submission)

    @extend_schema_field(SignedHashesSerializer(allow_null=True))
    def get_hashes(self, submission: models.Submission) -> Any:
        hashes = hashes_of(submission)
        return SignedHashesSerializer(hashes).data if hashes else None


class CheckCommentSerializer(s.ModelSerializer):
    revision = s.IntegerField(source="submission.number")
    raised_by = _user("raised_by")
    answered_by = _user("answered_by")
    closed_by = _user("closed_by")

    class Meta:
        model = models.Comment
        exclude = ["submission"]


class CheckModelSummarySerializer(s.ModelSerializer):
    revision = s.IntegerField(source="submission.number")
    author = _user("author")
    rating = s.IntegerField(source="rating.pk", allow_null=True)
    set_aside = s.CharField(source="set_aside.reason", allow_null=True, help_text="A checker's reason.")

    class Meta:
        model = models.CheckModel
        exclude = ["submission"]


class CheckModelSerializer(CheckModelSummarySerializer):
    comparison = s.SerializerMethodField(help_text="First the submitted rating, then the checker's.")

    @extend_schema_field(ComparisonSerializer(allow_null=True))
    def get_comparison(self, model: models.CheckModel) -> Any:
        return (
            ComparisonSerializer(compare(model.submission.rating, model.rating)).data
            if model.rating
            else None
        )


class AssessmentStepSerializer(s.ModelSerializer):
    actor = _user("actor")

    class Meta:
        model = models.Step
        exclude = ["id", "assessment", "aip"]


class BlockerSerializer(s.Serializer):
    key = s.CharField()
    what = s.CharField()
    remedy = s.CharField()
    changes = DifferenceSerializer(many=True)


class AssessmentSummarySerializer(s.ModelSerializer):
    class Meta:
        model = models.Assessment
        exclude = ["submission"]


class AssessmentSerializer(s.ModelSerializer):
    aip = AipSerializer()
    submission = SubmissionSerializer(allow_null=True, help_text="The latest revision of the report.")
    comments = CheckCommentSerializer(source="all_comments", many=True)
    check_models = CheckModelSummarySerializer(many=True)
    steps = AssessmentStepSerializer(many=True)
    blockers = s.SerializerMethodField()
    actions = s.SerializerMethodField(help_text="The steps that you can take now.")

    class Meta:
        model = models.Assessment
        exclude: list[str] = []

    @extend_schema_field(BlockerSerializer(many=True))
    def get_blockers(self, assessment: models.Assessment) -> Any:
        return BlockerSerializer(blockers(assessment), many=True).data

    def get_actions(self, assessment: models.Assessment) -> list[str]:
        return progress.options(self.context["user"], assessment).actions


class CapacitySummarySerializer(s.ModelSerializer):
    below_required = s.BooleanField(source="is_below_required")
    provisional_level = s.CharField(
        source="structure.provisional_level", allow_null=True, help_text="A later, lower rating."
    )

    class Meta:
        model = models.Capacity
        exclude = ["rank"]


class OvertakingSerializer(s.Serializer):
    changes = DifferenceSerializer(many=True)
    lower_rating = s.IntegerField(source="lower.pk", allow_null=True)
    now_fails = s.ListField(
        child=s.CharField(), help_text="What passed as approved, and fails in that rating."
    )


class CapacitySerializer(CapacitySummarySerializer):
    overtaken = s.SerializerMethodField(help_text="Null while the capacity stands.")

    @extend_schema_field(OvertakingSerializer(allow_null=True))
    def get_overtaken(self, capacity: models.Capacity) -> Any:
        found = overtaking(capacity)
        return OvertakingSerializer(found).data if found else None


class MeasureReviewSerializer(s.ModelSerializer):
    reviewed_by = _user("reviewed_by")

    class Meta:
        model = models.MeasureReview
        exclude = ["id", "measure"]


class MeasureSerializer(s.ModelSerializer):
    added_by = _user("added_by")
    reviews = MeasureReviewSerializer(many=True)

    class Meta:
        model = models.Measure
        exclude = ["record"]


class SubStandardSerializer(s.ModelSerializer):
    closed_by = _user("closed_by")
    measures = MeasureSerializer(many=True)

    class Meta:
        model = models.SubStandard
        exclude: list[str] = []


class InboxTaskSerializer(s.Serializer):
    structure = s.IntegerField(source="structure.pk")
    what = s.CharField()
    url = s.CharField(help_text="Its page. The same path under /api/v1 gives the record.")
    day = s.DateField()
    overdue = s.BooleanField()


class InboxTraySerializer(s.Serializer):
    title = s.CharField()
    tasks = InboxTaskSerializer(many=True)
    more = s.BooleanField()
