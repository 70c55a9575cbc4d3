"""Capacities, sub-standard records and intervals in the API."""

import django_filters as filters
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessment.accounts.access import require_role_in
from assessment.approval import serializers as shapes
from assessment.approval import substandard
from assessment.approval.api import TAGS
from assessment.approval.intervals import SETTERS, get_owner, intervals_of, set_intervals
from assessment.approval.models import Capacity, SubStandard
from assessment.approval.models.capacity import CapacityQuerySet
from assessment.approval.substandard import MANAGERS, get_record
from assessment.core.api import IdFilter, given
from assessment.core.http import actor
from assessment.core.viewsets import Endpoints, Readable, post
from assessment.register.access import get_structure
from assessment.register.levels import Level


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
class Capacities(mixins.ListModelMixin, Endpoints):
    """Approved capacities, without those of archived structures."""

    queryset = Capacity.objects.filter(structure__archived_at=None).select_related("structure")
    serializer_class = shapes.CapacitySummarySerializer
    filterset_class = CapacityFilter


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
class Records(Readable):
    """Sub-standard records, with their measures."""

    queryset = SubStandard.objects.select_related("closed_by").prefetch_related(
        "measures__added_by", "measures__reviews__reviewed_by"
    )
    serializer_class = shapes.SubStandardSerializer
    filterset_class = RecordFilter

    @post(shapes.NewMeasureSerializer, {201: serializer_class})
    def measures(self, request: Request, pk: int) -> Response:
        """Add an interim measure."""
        record, sent = get_record(self.user, pk, *MANAGERS), self.body(shapes.NewMeasureSerializer)
        return self.reply(substandard.add_measure(self.user, record, **sent), 201)

    @post(shapes.StepNoteSerializer)
    def close(self, request: Request, pk: int) -> Response:
        """Close a record, and end its measures."""
        record, sent = get_record(self.user, pk, *MANAGERS), self.body(shapes.StepNoteSerializer)
        return self.reply(substandard.close_record(self.user, record, **sent))


@extend_schema(tags=TAGS)
class Measures(Endpoints):
    serializer_class = shapes.SubStandardSerializer

    @post(shapes.NewMeasureReviewSerializer)
    def review(self, request: Request, pk: int) -> Response:
        """Review a measure, and keep or end it. `version` is the record's."""
        measure, sent = substandard.get_measure(self.user, pk), self.body(shapes.NewMeasureReviewSerializer)
        return self.reply(substandard.review_measure(self.user, measure, **sent))


class OpenRecord(APIView):
    @extend_schema(request=None, responses={201: shapes.SubStandardSerializer}, tags=TAGS)
    def post(self, request: Request, pk: int) -> Response:
        """Open a record for a capacity below the required level that has none. Approval opens its own."""
        record = substandard.open_record(actor(request), get_structure(actor(request), pk))
        return Response(shapes.SubStandardSerializer(record).data, 201)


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
        intervals = set_intervals(actor(request), owner, **given(shapes.IntervalsSerializer, request.data))
        return Response(shapes.IntervalsSerializer(intervals).data)
