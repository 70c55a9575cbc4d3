from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessment.core.http import actor
from assessment.jobs.api import JobSerializer
from assessment.operations.queue import queue_for


class QueueSerializer(serializers.Serializer):
    services = serializers.DictField(child=serializers.BooleanField())
    workers = serializers.IntegerField()
    schedulers = serializers.IntegerField()
    other_versions = serializers.ListField(child=serializers.CharField())
    running = serializers.IntegerField()
    waiting = serializers.IntegerField()
    waiting_in_batches = serializers.IntegerField()
    waiting_since = serializers.DateTimeField(allow_null=True)
    active_jobs = JobSerializer(many=True)
    failed_jobs = JobSerializer(many=True)


class QueueView(APIView):
    @extend_schema(responses=QueueSerializer)
    def get(self, request: Request) -> Response:
        """For administrators. The counts are the whole installation's; the jobs are your organisations'."""
        return Response(QueueSerializer(queue_for(actor(request))).data)
