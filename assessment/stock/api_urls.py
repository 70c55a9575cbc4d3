from django.urls import path

from assessment.stock import api

urlpatterns = [
    path("dashboard/", api.DashboardView.as_view(), name="stock-dashboard"),
    path("structures/map/", api.MapView.as_view(), name="stock-map"),
    path("structures/export.<slug:extension>", api.ExportView.as_view(), name="stock-export"),
    path("earlier-ratings/", api.EarlierList.as_view(), name="earlier-list"),
    path("earlier-ratings/<int:pk>/", api.EarlierDetail.as_view(), name="earlier-detail"),
]
