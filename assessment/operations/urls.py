from django.urls import path

from assessment.operations import views

app_name = "operations"
urlpatterns = [
    path("jobs/queue/", views.queue, name="queue"),
    path("seals/", views.seal_list, name="seals"),
    path("seals/certificates.pem", views.seal_certificates, name="seal_certificates"),
]
