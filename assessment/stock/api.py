from typing import Any

import django_filters as filters
from django.db.models import QuerySet
from django.http import HttpResponse
from django.urls import reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessment.core.api import IdFilter, StrictSerializer, given
from assessment.core.http import actor
from assessment.core.viewsets import Readable
from assessment.register import api as register
from assessment.register.levels import Level
from assessment.register.models import Structure
from assessment.stock import earlier, exports, mapping
from assessment.stock.dashboard import Figure, dashboard
from assessment.stock.filters import BoxField, StructureFilter
from assessment.stock.models import EarlierRating
from assessment.stock.paging import Paged
from assessment.stock.standing import Basis

TAGS = ["stock"]
WORLD = (-180, -90, 180, 90)


class StockFigureSerializer(serializers.Serializer):
    label = serializers.CharField()  # type: ignore[assignment]
    count = serializers.IntegerField()
    structures = serializers.SerializerMethodField(help_text="The address of the list that it counts.")

    def get_structures(self, figure: Figure) -> str:
        return f"{reverse('api:structure-list')}?{figure.query}"


class SoonestSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    reference = serializers.CharField()
    name = serializers.CharField()
    level = serializers.ChoiceField(Level.choices, source="outlook.level")
    year = serializers.IntegerField(
        source="outlook.year", help_text="When that level is forecast to be lost."
    )
    earliest_year = serializers.IntegerField(source="outlook.earliest_year", allow_null=True)
    partial = serializers.BooleanField(  # type: ignore[assignment]
        source="outlook.partial", help_text="Some deterioration is left out, so the year may be earlier."
    )
    overtaken = serializers.BooleanField(source="outlook_overtaken")


class DashboardSerializer(serializers.Serializer):
    total = serializers.IntegerField()
    capacities = serializers.DictField(
        child=serializers.DictField(child=StockFigureSerializer()), help_text="By level, and then by basis."
    )
    bases = serializers.DictField(child=StockFigureSerializer())
    statuses = serializers.DictField(child=StockFigureSerializer())
    soonest = SoonestSerializer(many=True)


class DashboardQuerySerializer(StrictSerializer):
    owner = serializers.IntegerField(required=False, min_value=1, max_value=2**53)


class DashboardView(APIView):
    @extend_schema(parameters=[DashboardQuerySerializer], responses=DashboardSerializer, tags=TAGS)
    def get(self, request: Request) -> Response:
        """The structures that you can see, in figures."""
        asked = given(DashboardQuerySerializer, request.query_params)
        return Response(DashboardSerializer(dashboard(actor(request), asked.get("owner"))).data)


class MapPointSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    reference = serializers.CharField()
    name = serializers.CharField()
    latitude = serializers.FloatField()
    longitude = serializers.FloatField()
    level = serializers.ChoiceField(Level.choices, allow_null=True)
    basis = serializers.ChoiceField(Basis.choices, help_text="Only `approved` is an approved capacity.")
    overtaken = serializers.BooleanField()


class MapCellSerializer(serializers.Serializer):
    count = serializers.IntegerField()
    latitude = serializers.FloatField()
    longitude = serializers.FloatField()
    approved = serializers.DictField(child=serializers.IntegerField(), help_text="Capacities, by level.")


class MapSerializer(serializers.Serializer):
    count = serializers.IntegerField()
    points = MapPointSerializer(many=True)
    cells = MapCellSerializer(many=True, help_text=f"In place of over {mapping.MOST_POINTS:,} points.")


class MapQuerySerializer(serializers.Serializer):
    across = serializers.IntegerField(
        default=16, min_value=1, max_value=64, help_text="Roughly how many cells fit the width of `bbox`."
    )


class FilteredStructures(generics.GenericAPIView):
    queryset = Structure.objects.none()
    filterset_class = StructureFilter
    pagination_class = None

    def found(self) -> QuerySet[Structure]:
        return self.filter_queryset(Structure.objects.visible_to(actor(self.request)))


class MapView(FilteredStructures):
    @extend_schema(parameters=[MapQuerySerializer], responses=MapSerializer, filters=True, tags=TAGS)
    def get(self, request: Request) -> Response:
        """The structures that have a position, by capacity. It takes the filters of the list."""
        across = given(MapQuerySerializer, request.query_params)["across"]
        placed = self.found().exclude(latitude=None)
        box = BoxField(required=False).clean(request.query_params.get("bbox")) or WORLD
        return Response(mapping.markers(placed, box, across))


class ExportView(FilteredStructures):
    @extend_schema(
        parameters=[OpenApiParameter("extension", str, "path", description=", ".join(exports.FORMATS))],
        responses={(200, kind.partition(";")[0]): OpenApiTypes.BINARY for kind in exports.FORMATS.values()},
        filters=True,
        tags=TAGS,
        operation_id="structures_export",
    )
    def get(self, request: Request, extension: str) -> HttpResponse:
        """Every structure that the list's filters find, with its capacity, measures and reviews."""
        return exports.export(self.found(), extension)


class EarlierRatingSerializer(serializers.ModelSerializer):
    imported_by = serializers.CharField(source="imported_by.username")

    class Meta:
        model = EarlierRating
        exclude = ["rank"]


class EarlierFilter(filters.FilterSet):
    structure = IdFilter()
    level = filters.ChoiceFilter(choices=Level.choices)


@extend_schema(tags=TAGS)
class EarlierRatings(Readable):
    """Ratings from assessments done elsewhere, and not approved here. Import them as the kind `earlier-ratings`."""

    queryset = EarlierRating.objects.select_related("imported_by")
    serializer_class = EarlierRatingSerializer
    filterset_class = EarlierFilter

    def destroy(self, request: Request, pk: int) -> Response:
        """Remove one that was imported by mistake."""
        earlier.remove(self.user, self.get_object())
        return Response(status=204)


class Structures(register.Structures):
    """The structures that your organisations own, or have been given access to."""

    filterset_class = StructureFilter

    def paginate_queryset(self, queryset: Any) -> Any:
        return super().paginate_queryset(Paged(queryset, register.in_full))  # type: ignore[arg-type]
