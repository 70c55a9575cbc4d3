from django.urls import path

from assessment.jobs import api

urlpatterns = [
    path("jobs/", api.JobList.as_view(), name="job-list"),
    path("jobs/<int:pk>/", api.JobDetail.as_view(), name="job-detail"),
    path("jobs/<int:pk>/cancel/", api.JobCancel.as_view(), name="job-cancel"),
]
