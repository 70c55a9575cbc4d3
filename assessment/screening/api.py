"""Screenings and routes in the API."""

import django_filters as filters
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from assessment.core.api import IdFilter, given
from assessment.core.viewsets import PDF, Readable, download
from assessment.jobs.api import JobSerializer, queued
from assessment.screening import record, routes, services
from assessment.screening import serializers as shapes
from assessment.screening.access import get_route, require_screener
from assessment.screening.models import Route, Screening, Verdict

TAGS = ["screening"]


class ScreeningFilter(filters.FilterSet):
    structure = IdFilter(field_name="decisions__structure")
    verdict = filters.ChoiceFilter(choices=Verdict.choices)


@extend_schema(tags=TAGS)
class Screenings(Readable):
    """Records of abnormal loads that were screened. One by itself has every structure."""

    queryset = Screening.objects.all()
    serializer_class, summary_class = shapes.ScreeningSerializer, shapes.ScreeningSummarySerializer
    filterset_class = ScreeningFilter

    @extend_schema(
        request=shapes.NewScreeningSerializer, responses={201: serializer_class, 202: JobSerializer}
    )
    def create(self, request: Request) -> Response:
        """Screen a vehicle. The answer is the record, or a job whose result names it."""
        require_screener(self.user)
        data = self.body(shapes.NewScreeningSerializer)
        ids, route = data.pop("structures", ()), data.pop("route", None)
        route = get_route(self.user, route) if route else None
        made = services.request_screening(
            self.user, services.Notification(**data), structures=ids, route=route
        )
        return self.reply(made, 201) if isinstance(made, Screening) else queued(request, made)

    @download(PDF)
    def pdf(self, request: Request, pk: int) -> HttpResponse:
        """The record, with every structure."""
        return record.pdf_download(self.get_object())

    @download("text/csv")
    def csv(self, request: Request, pk: int) -> HttpResponse:
        """A row for each structure."""
        return record.csv_download(self.get_object())


@extend_schema(tags=TAGS)
class Routes(Readable):
    """Saved routes."""

    queryset = Route.objects.prefetch_related("stops")
    serializer_class = shapes.RouteSerializer

    @extend_schema(request=shapes.NewRouteSerializer)
    def create(self, request: Request) -> Response:
        """Save a route."""
        require_screener(self.user)
        return self.reply(routes.create_route(self.user, **self.body(shapes.NewRouteSerializer)), 201)

    @extend_schema(request=shapes.RouteChangeSerializer)
    def update(self, request: Request, pk: int) -> Response:
        """Replace it. `version` is the one that was read."""
        route, sent = self.get_object(), self.body(shapes.RouteChangeSerializer)
        return self.reply(routes.update_route(self.user, route, **sent))

    @extend_schema(parameters=[shapes.RouteVersionSerializer])
    def destroy(self, request: Request, pk: int) -> Response:
        """Remove it. Its screenings are kept."""
        route, asked = self.get_object(), given(shapes.RouteVersionSerializer, request.query_params.dict())
        routes.delete_route(self.user, route, **asked)
        return Response(status=204)
