from django.urls import path

from assessment.core.viewsets import routes
from assessment.external import api

urlpatterns = [
    path("structures/<int:pk>/external-results/", api.Results.as_view(), name="external-results"),
    *routes(external_result=("external-results", api.Result)),
]
