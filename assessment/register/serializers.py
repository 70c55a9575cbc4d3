from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from rest_framework import serializers

from assessment.core.api import StrictSerializer
from assessment.register.archiving import LONGEST_REASON
from assessment.register.forms import file_content
from assessment.register.levels import Level
from assessment.register.models import ModelRevision, Structure
from assessment.register.services import DETAILS
from engine.bridge import Bridge, bridge_from_data, located


class FootbridgeSerializer(serializers.Serializer):
    required_kn_m2 = serializers.FloatField()
    crowd_kn_m2 = serializers.FloatField(
        allow_null=True, help_text="The crowd that it carries, rounded down."
    )
    service_vehicle_factor = serializers.FloatField(allow_null=True)
    service_vehicle_verdict = serializers.CharField(allow_null=True)


class LatestRatingSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    level = serializers.ChoiceField(Level.choices)
    factors = serializers.DictField(child=serializers.FloatField())
    footbridge = FootbridgeSerializer(allow_null=True)
    loading_confirmed = serializers.BooleanField()
    created_at = serializers.DateTimeField()


class ApprovedCapacitySerializer(serializers.Serializer):
    level = serializers.ChoiceField(Level.choices)
    footbridge = FootbridgeSerializer(allow_null=True)
    rating = serializers.IntegerField(source="rating_id")
    review_on = serializers.DateField()
    overtaken = serializers.BooleanField(source="structure.capacity_overtaken")
    provisional_level = serializers.ChoiceField(
        Level.choices,
        source="structure.provisional_level",
        allow_null=True,
        help_text="A later, lower rating.",
    )
    disputed = serializers.BooleanField(help_text="It was approved over an independent model that disagrees.")


class EarlierRatingSummarySerializer(serializers.Serializer):
    """From an assessment done elsewhere. It is not an approved capacity."""

    id = serializers.IntegerField()
    level = serializers.ChoiceField(Level.choices)
    stated = serializers.CharField()
    year = serializers.IntegerField(allow_null=True)


class StructureSerializer(serializers.ModelSerializer):
    revision = serializers.IntegerField(source="current_revision.number", allow_null=True)
    latest_rating = LatestRatingSerializer(allow_null=True)
    changed_since_rating = serializers.BooleanField()
    capacity = ApprovedCapacitySerializer(allow_null=True)
    earlier_rating = EarlierRatingSummarySerializer(allow_null=True)

    class Meta:
        model = Structure
        fields = [
            *("id", "owner", *DETAILS, "version", "created_at", "updated_at"),
            *("archived_at", "archive_reason", "merged_into"),
            *("revision", "latest_rating", "changed_since_rating", "capacity", "earlier_rating"),
            "limit_too_high",
        ]


class NewStructureSerializer(StrictSerializer, serializers.ModelSerializer):
    owner = serializers.IntegerField(
        required=False, help_text="Needed only if you keep more than one register."
    )

    class Meta:
        model = Structure
        fields = ["owner", *DETAILS]


class StructureEditSerializer(StrictSerializer, serializers.ModelSerializer):
    version = serializers.IntegerField(help_text="Required: the version that you read.")

    class Meta:
        model = Structure
        fields = ["version", *DETAILS]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "version" not in attrs:
            raise serializers.ValidationError({"version": "Give the version of the structure that you read."})
        return attrs


class ArchiveSerializer(StrictSerializer):
    reason = serializers.CharField(max_length=LONGEST_REASON)


class MergeSerializer(ArchiveSerializer):
    into = serializers.IntegerField(
        min_value=1, max_value=2**53, help_text="The id of the structure to keep."
    )
    take_reference = serializers.BooleanField(default=False, help_text="Give it the duplicate's reference.")


class RevisionSummarySerializer(serializers.ModelSerializer):
    author = serializers.CharField(source="author.username")

    class Meta:
        model = ModelRevision
        fields = ["number", "hash", "author", "note", "created_at"]


class RevisionSerializer(RevisionSummarySerializer):
    bridge = serializers.JSONField(source="data")

    class Meta(RevisionSummarySerializer.Meta):
        fields = [*RevisionSummarySerializer.Meta.fields, "bridge"]


class BridgeInputSerializer(StrictSerializer):
    bridge = serializers.JSONField(
        required=False, help_text="A bridge file as an object: see bridge-schema.json."
    )
    file = serializers.FileField(
        required=False, help_text="Or a YAML or JSON file, sent as multipart form data."
    )

    @contextmanager
    def reading(self) -> Iterator[Bridge]:
        """The bridge. A refusal inside the block gains the file's line numbers."""
        given = self.validated_data
        if ("bridge" in given) == ("file" in given):
            raise serializers.ValidationError("Give either bridge or file.")
        if "bridge" in given:
            yield bridge_from_data(given["bridge"])
            return
        with located(file_content(given["file"])) as data:
            yield bridge_from_data(data)


class StructureFromFileSerializer(BridgeInputSerializer):
    owner = serializers.IntegerField(
        required=False, help_text="Needed only if you keep more than one register."
    )
    note = serializers.CharField(max_length=500, default="", allow_blank=True)


class NewRevisionSerializer(BridgeInputSerializer):
    based_on = serializers.IntegerField(
        min_value=0, help_text="The revision that you started from; 0 for none."
    )
    note = serializers.CharField(max_length=500, default="", allow_blank=True)
    year_from = serializers.ChoiceField(
        ["register", "file"], required=False, help_text="Which year is right, if the two disagree."
    )
