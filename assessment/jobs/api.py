import django_filters as filters
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from assessment.core.api import IdFilter, ProblemSerializer
from assessment.core.viewsets import Readable, post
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


def queued(request: Request, job: Job) -> Response:
    location = reverse("api:job-detail", args=[job.pk], request=request)
    return Response(JobSerializer(job).data, 202, headers={"Location": location})


class Jobs(Readable):
    """Jobs, newest first. Poll one until `state` is succeeded, failed or cancelled.

    A rating's id is then in `result.rating`.
    """

    queryset = Job.objects.select_related("requested_by").defer("payload")
    serializer_class = JobSerializer
    filterset_class = JobFilter

    @post(None)
    def cancel(self, request: Request, pk: int) -> Response:
        """Cancel a job that has not ended."""
        job = self.get_object()
        services.cancel(self.user, job)
        return self.reply(job)
