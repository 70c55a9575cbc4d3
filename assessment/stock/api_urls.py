from django.urls import path

from assessment.core.viewsets import routes
from assessment.stock import api

urlpatterns = [
    path("dashboard/", api.DashboardView.as_view(), name="stock-dashboard"),
    path("structures/map/", api.MapView.as_view(), name="stock-map"),
    path("structures/export.<slug:extension>", api.ExportView.as_view(), name="stock-export"),
    *routes(structure=("structures", api.Structures), earlier=("earlier-ratings", api.EarlierRatings)),
]
