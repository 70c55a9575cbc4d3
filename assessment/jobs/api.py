import django_filters as filters
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from assessment.core.api import IdFilter, ProblemSerializer
from assessment.core.http import actor
from assessment.jobs import services
from assessment.jobs.models import Job


class JobSerializer(serializers.ModelSerializer):
    requested_by = serializers.CharField(source="requested_by.username")
    problems = ProblemSerializer(many=True)

    class Meta:
        model = Job
        exclude = ["payload", "heartbeat_at"]


class JobFilter(filters.FilterSet):
    structure = IdFilter()
    kind = filters.CharFilter()
    state = filters.ChoiceFilter(choices=Job.State.choices)


class VisibleJobs(generics.GenericAPIView):
    queryset = Job.objects.none()
    serializer_class = JobSerializer

    def get_queryset(self) -> QuerySet[Job]:
        return Job.objects.visible_to(actor(self.request)).select_related("requested_by").defer("payload")


class JobList(VisibleJobs, generics.ListAPIView):
    """Jobs, newest first."""

    filterset_class = JobFilter


class JobDetail(VisibleJobs, generics.RetrieveAPIView):
    """Poll this until `state` is succeeded, failed or cancelled. A rating's id is then in `result.rating`."""


class JobCancel(VisibleJobs):
    @extend_schema(request=None)
    def post(self, request: Request, pk: int) -> Response:
        """Cancel a job that has not ended."""
        job = self.get_object()
        services.cancel(actor(request), job)
        return Response(JobSerializer(job).data)
