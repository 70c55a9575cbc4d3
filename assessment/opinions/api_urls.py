from django.urls import path

from assessment.opinions import api

urlpatterns = [
    path("ratings/<int:pk>/opinions/", api.Opinions.as_view(), name="rating-opinions"),
    path("ratings/<int:pk>/opinions/reports/", api.OpinionReports.as_view(), name="opinion-reports"),
    path("ratings/<int:pk>/opinions/reports/<int:report>/", api.OpinionPdf.as_view(), name="opinion-pdf"),
    path("structures/<int:pk>/section-checks/", api.SectionChecks.as_view(), name="section-checks"),
    path("test-sets/<int:pk>/acceptance/", api.Acceptance.as_view(), name="test-set-acceptance"),
]
