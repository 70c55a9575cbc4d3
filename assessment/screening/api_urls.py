from django.urls import path

from assessment.screening import api

urlpatterns = [
    path("screenings/", api.ScreeningList.as_view(), name="screenings"),
    path("screenings/<int:pk>/", api.ScreeningDetail.as_view(), name="screening"),
    path("screenings/<int:pk>/pdf/", api.ScreeningPdf.as_view(), name="screening-pdf"),
    path("screenings/<int:pk>/csv/", api.ScreeningCsv.as_view(), name="screening-csv"),
    path("routes/", api.RouteList.as_view(), name="routes"),
    path("routes/<int:pk>/", api.RouteDetail.as_view(), name="route"),
]
