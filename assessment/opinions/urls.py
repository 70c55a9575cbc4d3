from django.urls import path

from assessment.opinions import views

app_name = "opinions"
urlpatterns = [
    path("structures/<int:pk>/section-checks/", views.section_checks, name="checks"),
    path("ratings/<int:pk>/opinions/", views.detail, name="detail"),
    path("ratings/<int:pk>/opinions/chart/", views.chart, name="chart"),
    path("ratings/<int:pk>/opinions/reports/", views.report, name="report"),
    path("ratings/<int:pk>/opinions/reports/<int:report>/", views.pdf, name="pdf"),
]
