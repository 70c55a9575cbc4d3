"""Evidence in the API. Specimens and defects are spelt as in a bridge file."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from assessment.core.api import StrictSerializer
from assessment.evidence import defects
from assessment.evidence.models import Attachment, Decision, Defect, Survey, TestSet
from engine.cs455.concrete_strength import METHODS


def _text() -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True)


def _number() -> serializers.FloatField:
    return serializers.FloatField(required=False, allow_null=True)


def _rows(help_text: str, **options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.DictField(), help_text=help_text, **options)


SPECIMENS = "As `specimens` in a bridge file."
READINGS = "Each has `value`, and may have `label`, `position_m`, `offset_m` and `depth_mm`."
ENTRY = "An entry of `deterioration` in a bridge file, with `recorded_on`."


class _RecordSerializer(serializers.ModelSerializer):
    created_by = serializers.CharField(source="created_by.username")


class EvidenceFileSerializer(_RecordSerializer):
    class Meta:
        model = Attachment
        exclude = ["file", "thumbnail"]


class TestDecisionSerializer(serializers.ModelSerializer):
    made_by = serializers.CharField(source="made_by.username")
    ended_by = serializers.CharField(source="ended_by.username", allow_null=True)
    overtaken = serializers.BooleanField(help_text="The specimens have changed since it was made.")

    class Meta:
        model = Decision
        exclude = ["results"]


class TestSetSerializer(_RecordSerializer):
    specimens = _rows(SPECIMENS)
    decisions = TestDecisionSerializer(many=True)
    attachments = EvidenceFileSerializer(many=True)

    class Meta:
        model = TestSet
        fields = "__all__"


class DefectSerializer(_RecordSerializer):
    entry = serializers.DictField(help_text=ENTRY)
    state = serializers.SerializerMethodField()
    attachments = EvidenceFileSerializer(many=True)

    class Meta:
        model = Defect
        exclude = ["data", "revision"]

    @extend_schema_field(serializers.ChoiceField(["open", "superseded", "repaired", "void"]))
    def get_state(self, record: Defect) -> str:
        if "histories" not in self.context:
            self.context["histories"] = defects.histories_on(record.structure)  # type: ignore[index]
        return defects.state_of(record, self.context["histories"])


class SurveySerializer(_RecordSerializer):
    readings = _rows(READINGS)
    attachments = EvidenceFileSerializer(many=True)

    class Meta:
        model = Survey
        fields = "__all__"


class EvidenceFindingSerializer(serializers.Serializer):
    title = serializers.CharField()
    text = serializers.CharField()
    clause = serializers.CharField(allow_blank=True)
    url = serializers.CharField(allow_blank=True, help_text="The record's page.")


class EvidenceReviewSerializer(serializers.Serializer):
    stops = EvidenceFindingSerializer(many=True, help_text="While there is any, a rating is refused.")
    cautions = EvidenceFindingSerializer(many=True, help_text="Printed with every rating.")


class EvidenceVersionSerializer(StrictSerializer):
    version = serializers.IntegerField(help_text="The record's version when you read it.")


class WithdrawDecisionSerializer(StrictSerializer):
    reason = serializers.CharField()


class EvidenceReasonSerializer(EvidenceVersionSerializer, WithdrawDecisionSerializer):
    pass


class _SetDetails(StrictSerializer):
    location, laboratory, bar_type, diameter_mm = _text(), _text(), _text(), _number()
    tested_on = serializers.DateField(required=False, allow_null=True)


class NewTestSetSerializer(_SetDetails):
    kind = serializers.ChoiceField(TestSet.Kind.choices)
    specimens = _rows(SPECIMENS)


class EditTestSetSerializer(EvidenceVersionSerializer, _SetDetails):
    specimens = _rows("All those held, in their order, and then any new ones.", required=False)


class RestoreSpecimenSerializer(EvidenceVersionSerializer):
    label = serializers.CharField()  # type: ignore[assignment]


class ExcludeSpecimenSerializer(RestoreSpecimenSerializer, WithdrawDecisionSerializer):
    pass


class CoreAssumptionsSerializer(StrictSerializer):
    cov, design_strength_mpa, prior_cores, volume_m3 = _number(), _number(), _number(), _number()


class AdoptStrengthSerializer(EvidenceReasonSerializer, CoreAssumptionsSerializer):
    material = serializers.CharField()
    method = serializers.ChoiceField(list(METHODS), required=False, help_text="For cores.")
    justification = _text()


class NewDefectSerializer(StrictSerializer):
    entry = serializers.DictField(help_text=ENTRY)


class EditDefectSerializer(EvidenceVersionSerializer, NewDefectSerializer):
    pass


class RepairDefectSerializer(EvidenceVersionSerializer):
    repaired_on = serializers.DateField()
    repair_note = serializers.CharField()


class _SurveyValues(StrictSerializer):
    location, note, cover_mm, threshold = _text(), _text(), _number(), _number()
    surveyed_on = serializers.DateField(required=False)
    basis = serializers.CharField(
        required=False,
        allow_blank=True,
        help_text="Chloride: `cement` or `concrete`. Half-cell: `cu_cuso4`, `ag_agcl` or `calomel`.",
    )
    readings = _rows(READINGS, required=False)


class NewSurveySerializer(_SurveyValues):
    kind = serializers.ChoiceField(Survey.Kind.choices)
    location, surveyed_on, readings = serializers.CharField(), serializers.DateField(), _rows(READINGS)


class EditSurveySerializer(EvidenceVersionSerializer, _SurveyValues):
    pass


class NewEvidenceFileSerializer(StrictSerializer):
    file = serializers.FileField()
    caption = _text()
