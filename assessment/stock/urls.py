from django.urls import path

from assessment.stock import views

app_name = "stock"
urlpatterns = [
    path("dashboard/", views.dashboard_page, name="dashboard"),
    path("structures/", views.structure_list, name="list"),
    path("structures/map/", views.map_page, name="map"),
    path("structures/export.<slug:extension>", views.export, name="export"),
    path("earlier-ratings/<int:pk>/remove/", views.remove_earlier, name="remove_earlier"),
]
