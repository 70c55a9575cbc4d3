from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from assessment.core.api import StrictSerializer
from assessment.screening import axles
from assessment.screening.access import MOST_STRUCTURES
from assessment.screening.models import Route, Screening
from assessment.screening.record import findings_of


def _ids(**options: Any) -> serializers.ListField:
    child = serializers.IntegerField(min_value=1, max_value=2**53)
    return serializers.ListField(child=child, max_length=MOST_STRUCTURES, **options)


def _texts() -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField())


@extend_schema_field({"oneOf": [{"type": "string"}, {"type": "array", "items": {"type": "number"}}]})
class FiguresField(serializers.CharField):
    """Text as it was pasted, or a list."""

    def to_internal_value(self, data: Any) -> str:
        if isinstance(data, list):
            data = "; ".join(str(each).strip() or "?" for each in data[: axles.LONGEST_TEXT])
        return super().to_internal_value(data)


class NewScreeningSerializer(StrictSerializer):
    axles = FiguresField(max_length=axles.LONGEST_TEXT, help_text="From the front.")
    spacings = FiguresField(required=False, allow_blank=True, help_text="In m, unless marked.")
    unit = serializers.RegexField(
        r"\A(t|kN|kg)\Z", required=False, help_text="t, kN or kg. Needed unless `axles` says."
    )
    title = serializers.CharField(required=False, allow_blank=True, max_length=200)
    haulier = serializers.CharField(required=False, allow_blank=True, max_length=200)
    low_speed = serializers.BooleanField(required=False)
    no_other_traffic = serializers.BooleanField(required=False)
    track_m = serializers.FloatField(required=False, allow_null=True)
    wheels = serializers.IntegerField(required=False, allow_null=True)
    route = serializers.IntegerField(required=False, allow_null=True, min_value=1, max_value=2**53)
    structures = _ids(required=False, help_text="Ids, after those of the route if there is one.")


class ScreeningConditionSerializer(serializers.Serializer):
    low_speed = serializers.BooleanField()
    alone = serializers.BooleanField(help_text="With no other traffic.")
    words = serializers.CharField()
    reserve_factor = serializers.FloatField()


class ScreenedStructureSerializer(serializers.Serializer):
    structure = serializers.IntegerField()
    reference = serializers.CharField()
    name = serializers.CharField()
    verdict = serializers.CharField(help_text="pass, refer or fail.")
    reserve_factor = serializers.FloatField(allow_null=True)
    effect = serializers.CharField()
    check = serializers.CharField()
    place = serializers.CharField()
    case = serializers.CharField()
    conditions = ScreeningConditionSerializer(many=True, help_text="Each would let the vehicle pass.")
    reasons = _texts()
    notes = _texts()
    not_assessed = _texts()
    rating = serializers.IntegerField(allow_null=True, help_text="The approved rating.")
    input_hash = serializers.CharField()
    loading_hash = serializers.CharField()


class ScreeningSummarySerializer(serializers.ModelSerializer):
    verdict = serializers.CharField(help_text="The worst of any structure: pass, refer or fail.")
    vehicle = serializers.JSONField(source="vehicle_data")
    no_other_traffic = serializers.BooleanField(source="alone")

    class Meta:
        model = Screening
        fields = [
            *(
                "id",
                "organisation",
                "made_by_name",
                "made_at",
                "title",
                "haulier",
                "route_name",
                "typed",
                "vehicle",
            ),
            *("low_speed", "no_other_traffic", "verdict", "counts", "engine_version", "hash"),
        ]


class ScreeningSerializer(ScreeningSummarySerializer):
    structures = serializers.SerializerMethodField()
    caution = serializers.SerializerMethodField()
    ordinary = serializers.SerializerMethodField(help_text="Empty unless it is within ordinary limits.")

    class Meta(ScreeningSummarySerializer.Meta):
        fields = [*ScreeningSummarySerializer.Meta.fields, "caution", "ordinary", "structures"]

    @extend_schema_field(ScreenedStructureSerializer(many=True))
    def get_structures(self, screening: Screening) -> Any:
        return findings_of(screening)

    def get_caution(self, screening: Screening) -> str:
        return axles.caution(screening.vehicle)

    def get_ordinary(self, screening: Screening) -> str:
        return axles.ordinary(screening.vehicle)


class RouteSerializer(serializers.ModelSerializer):
    structures = _ids(source="structure_ids")

    class Meta:
        model = Route
        fields = ["id", "organisation", "name", "description", "structures", "version", "updated_at"]


class NewRouteSerializer(StrictSerializer):
    name = serializers.CharField(max_length=200)
    description = serializers.CharField(required=False, allow_blank=True, max_length=2_000)
    structures = _ids(help_text="Ids, in the order in which they are crossed.")


class RouteVersionSerializer(StrictSerializer):
    version = serializers.IntegerField(min_value=1, max_value=2**31 - 1)


class RouteChangeSerializer(NewRouteSerializer, RouteVersionSerializer):
    pass
