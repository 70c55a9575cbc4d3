from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessment.core.http import actor
from assessment.forecast.models import Forecast
from assessment.forecast.services import overtaking, request_forecast
from assessment.jobs.api import JobSerializer, queued
from assessment.register.access import get_structure
from assessment.studies import runs
from assessment.studies.api import RunSerializer, RunSummarySerializer, body_of, run_answer
from engine.forecast.inputs import ForecastInputs


class ForecastSerializer(RunSerializer):
    observations = serializers.JSONField(help_text="The surveys that it used. They join `inputs` in a file.")


@extend_schema(tags=["forecasts"])
class ForecastList(generics.ListAPIView):
    """A structure's forecasts, newest first."""

    queryset = Forecast.objects.none()
    serializer_class = RunSummarySerializer

    def get_queryset(self) -> QuerySet[Forecast]:
        return runs.runs_of(Forecast, get_structure(actor(self.request), self.kwargs["pk"]))

    @extend_schema(request=body_of(ForecastInputs), responses={202: JobSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Queue a forecast of the current model, from its recorded surveys and these figures."""
        structure = get_structure(actor(request), pk)
        return queued(request, request_forecast(actor(request), structure, request.data))


class ForecastDetail(APIView):
    @extend_schema(responses=ForecastSerializer, tags=["forecasts"])
    def get(self, request: Request, pk: int) -> Response:
        """A forecast, and whether new evidence or a new model has overtaken it."""
        forecast = runs.get_run(actor(request), Forecast, pk)
        return run_answer(forecast, overtaking(forecast), ForecastSerializer)
