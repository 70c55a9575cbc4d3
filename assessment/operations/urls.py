from django.urls import path

from assessment.operations import views

app_name = "operations"
urlpatterns = [path("jobs/queue/", views.queue, name="queue")]
