from django.urls import path

from assessment.external import api

urlpatterns = [
    path("structures/<int:pk>/external-results/", api.Results.as_view(), name="external-results"),
    path("external-results/<int:pk>/", api.Result.as_view(), name="external-result"),
    path("external-results/<int:pk>/file/", api.ResultFile.as_view(), name="external-result-file"),
    path("external-results/<int:pk>/withdraw/", api.Withdraw.as_view(), name="external-result-withdraw"),
    path("external-results/<int:pk>/void/", api.Void.as_view(), name="external-result-void"),
]
