from django.urls import path

from assessment.operations import api

urlpatterns = [path("queue/", api.QueueView.as_view(), name="queue")]
