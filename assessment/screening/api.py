"""Screenings and routes in the API."""

import django_filters as filters
from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import generics
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessment.approval.api import given
from assessment.core.api import IdFilter
from assessment.core.http import actor
from assessment.jobs.api import JobSerializer
from assessment.screening import record, routes, services
from assessment.screening import serializers as shapes
from assessment.screening.access import get_route, get_screening, require_screener
from assessment.screening.models import Route, Screening, Verdict

TAGS = ["screening"]


class ScreeningFilter(filters.FilterSet):
    structure = IdFilter(field_name="decisions__structure")
    verdict = filters.ChoiceFilter(choices=Verdict.choices)


@extend_schema(tags=TAGS)
class ScreeningList(generics.ListAPIView):
    """Records of abnormal loads that were screened."""

    queryset = Screening.objects.none()
    serializer_class = shapes.ScreeningSummarySerializer
    filterset_class = ScreeningFilter

    def get_queryset(self) -> QuerySet[Screening]:
        return Screening.objects.visible_to(actor(self.request))

    @extend_schema(
        request=shapes.NewScreeningSerializer, responses={201: shapes.ScreeningSerializer, 202: JobSerializer}
    )
    def post(self, request: Request) -> Response:
        """Screen a vehicle. The answer is the record, or a job whose result names it."""
        user = actor(request)
        require_screener(user)
        data = given(shapes.NewScreeningSerializer, request)
        ids, route = data.pop("structures", ()), data.pop("route", None)
        route = get_route(user, route) if route else None
        made = services.request_screening(user, services.Notification(**data), structures=ids, route=route)
        if isinstance(made, Screening):
            return Response(shapes.ScreeningSerializer(made).data, 201)
        return Response(JobSerializer(made, context={"request": request}).data, 202)


class ScreeningDetail(APIView):
    @extend_schema(responses=shapes.ScreeningSerializer, tags=TAGS)
    def get(self, request: Request, pk: int) -> Response:
        """One record, with every structure."""
        return Response(shapes.ScreeningSerializer(get_screening(actor(request), pk)).data)


class ScreeningPdf(APIView):
    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY}, tags=TAGS)
    def get(self, request: Request, pk: int) -> HttpResponse:
        """The record, with every structure."""
        return record.pdf_download(get_screening(actor(request), pk))


class ScreeningCsv(APIView):
    @extend_schema(responses={(200, "text/csv"): OpenApiTypes.BINARY}, tags=TAGS)
    def get(self, request: Request, pk: int) -> HttpResponse:
        """A row for each structure."""
        return record.csv_download(get_screening(actor(request), pk))


@extend_schema(tags=TAGS)
class RouteList(generics.ListAPIView):
    """Saved routes."""

    queryset = Route.objects.none()
    serializer_class = shapes.RouteSerializer

    def get_queryset(self) -> QuerySet[Route]:
        return Route.objects.visible_to(actor(self.request)).prefetch_related("stops")

    @extend_schema(request=shapes.NewRouteSerializer, responses={201: shapes.RouteSerializer})
    def post(self, request: Request) -> Response:
        """Save a route."""
        require_screener(actor(request))
        route = routes.create_route(actor(request), **given(shapes.NewRouteSerializer, request))
        return Response(shapes.RouteSerializer(route).data, 201)


class RouteDetail(APIView):
    @extend_schema(responses=shapes.RouteSerializer, tags=TAGS)
    def get(self, request: Request, pk: int) -> Response:
        """One route."""
        return Response(shapes.RouteSerializer(get_route(actor(request), pk)).data)

    @extend_schema(request=shapes.RouteChangeSerializer, responses=shapes.RouteSerializer, tags=TAGS)
    def put(self, request: Request, pk: int) -> Response:
        """Replace it. `version` is the one that was read."""
        route = get_route(actor(request), pk)
        route = routes.update_route(actor(request), route, **given(shapes.RouteChangeSerializer, request))
        return Response(shapes.RouteSerializer(route).data)

    @extend_schema(parameters=[shapes.RouteVersionSerializer], responses={204: None}, tags=TAGS)
    def delete(self, request: Request, pk: int) -> Response:
        """Remove it. Its screenings are kept."""
        route, asked = (
            get_route(actor(request), pk),
            shapes.RouteVersionSerializer(data=request.query_params.dict()),
        )
        asked.is_valid(raise_exception=True)
        routes.delete_route(actor(request), route, **asked.validated_data)
        return Response(status=204)
