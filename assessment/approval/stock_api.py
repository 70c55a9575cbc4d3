"""Capacities, sub-standard records and intervals in the API."""

import django_filters as filters
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import generics
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessment.accounts.access import require_role_in
from assessment.approval import serializers as shapes
from assessment.approval import substandard
from assessment.approval.api import TAGS, given
from assessment.approval.intervals import SETTERS, get_owner, intervals_of, set_intervals
from assessment.approval.models import Capacity, SubStandard
from assessment.approval.models.capacity import CapacityQuerySet
from assessment.approval.substandard import MANAGERS, get_record
from assessment.core.api import IdFilter
from assessment.core.http import actor
from assessment.register.access import get_structure
from assessment.register.models import Level


class CapacityFilter(filters.FilterSet):
    owner = IdFilter()
    level = filters.ChoiceFilter(choices=Level.choices)
    review_by = filters.DateFilter("review_on", "lte")
    below_required = filters.BooleanFilter(method="flagged")
    overtaken = filters.BooleanFilter(method="flagged")

    def flagged(self, rows: CapacityQuerySet, name: str, wanted: bool) -> QuerySet[Capacity]:
        found = rows.overtaken() if name == "overtaken" else rows.below_required()
        return found if wanted else rows.exclude(pk__in=found)


@extend_schema(tags=TAGS)
class CapacityList(generics.ListAPIView):
    """Approved capacities."""

    queryset = Capacity.objects.none()
    serializer_class = shapes.CapacitySummarySerializer
    filterset_class = CapacityFilter

    def get_queryset(self) -> QuerySet[Capacity]:
        return Capacity.objects.visible_to(actor(self.request)).select_related("structure")


class CapacityDetail(APIView):
    @extend_schema(responses=shapes.CapacitySerializer, tags=TAGS)
    def get(self, request: Request, pk: int) -> Response:
        """A structure's approved capacity, and whatever has overtaken it. 404 if it has none."""
        capacity = get_object_or_404(Capacity.objects.visible_to(actor(request)), structure=pk)
        return Response(shapes.CapacitySerializer(capacity).data)


class RecordFilter(filters.FilterSet):
    structure = IdFilter()
    owner = IdFilter()
    open = filters.BooleanFilter("closed_on", "isnull")
    review_by = filters.DateFilter("review_on", "lte")


@extend_schema(tags=TAGS)
class RecordList(generics.ListAPIView):
    """Sub-standard records, with their measures."""

    queryset = SubStandard.objects.none()
    serializer_class = shapes.SubStandardSerializer
    filterset_class = RecordFilter

    def get_queryset(self) -> QuerySet[SubStandard]:
        rows = SubStandard.objects.visible_to(actor(self.request)).select_related("closed_by")
        return rows.prefetch_related("measures__added_by", "measures__reviews__reviewed_by")


def _record(record: SubStandard, status: int = 200) -> Response:
    return Response(shapes.SubStandardSerializer(record).data, status)


class RecordDetail(APIView):
    @extend_schema(responses=shapes.SubStandardSerializer, tags=TAGS)
    def get(self, request: Request, pk: int) -> Response:
        """One sub-standard record."""
        return _record(get_record(actor(request), pk))


class OpenRecord(APIView):
    @extend_schema(request=None, responses={201: shapes.SubStandardSerializer}, tags=TAGS)
    def post(self, request: Request, pk: int) -> Response:
        """Open a record for a capacity below the required level that has none. Approval opens its own."""
        return _record(substandard.open_record(actor(request), get_structure(actor(request), pk)), 201)


class Measures(APIView):
    @extend_schema(
        request=shapes.NewMeasureSerializer, responses={201: shapes.SubStandardSerializer}, tags=TAGS
    )
    def post(self, request: Request, pk: int) -> Response:
        """Add an interim measure."""
        record = get_record(actor(request), pk, *MANAGERS)
        return _record(
            substandard.add_measure(actor(request), record, **given(shapes.NewMeasureSerializer, request)),
            201,
        )


class ReviewMeasure(APIView):
    @extend_schema(
        request=shapes.NewMeasureReviewSerializer, responses=shapes.SubStandardSerializer, tags=TAGS
    )
    def post(self, request: Request, pk: int) -> Response:
        """Review a measure, and keep or end it. `version` is the record's."""
        measure = substandard.get_measure(actor(request), pk)
        data = given(shapes.NewMeasureReviewSerializer, request)
        return _record(substandard.review_measure(actor(request), measure, **data))


class CloseRecord(APIView):
    @extend_schema(request=shapes.StepNoteSerializer, responses=shapes.SubStandardSerializer, tags=TAGS)
    def post(self, request: Request, pk: int) -> Response:
        """Close a record, and end its measures."""
        record = get_record(actor(request), pk, *MANAGERS)
        return _record(
            substandard.close_record(actor(request), record, **given(shapes.StepNoteSerializer, request))
        )


class OwnerIntervals(APIView):
    @extend_schema(responses=shapes.IntervalsSerializer, tags=TAGS)
    def get(self, request: Request, pk: int) -> Response:
        """An owner's intervals, in months."""
        return Response(shapes.IntervalsSerializer(intervals_of(get_owner(actor(request), pk))).data)

    @extend_schema(request=shapes.IntervalsSerializer, responses=shapes.IntervalsSerializer, tags=TAGS)
    def post(self, request: Request, pk: int) -> Response:
        """Set them."""
        owner = get_owner(actor(request), pk)
        require_role_in(actor(request), owner, *SETTERS)
        intervals = set_intervals(actor(request), owner, **given(shapes.IntervalsSerializer, request))
        return Response(shapes.IntervalsSerializer(intervals).data)
