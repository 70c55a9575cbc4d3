from django.urls import path

from assessment.screening import views

app_name = "screening"
urlpatterns = [
    path("screenings/", views.index, name="index"),
    path("screenings/new/", views.new, name="new"),
    path("screenings/preview/", views.preview, name="preview"),
    path("screenings/find/", views.find, name="find"),
    path("screenings/<int:pk>/", views.detail, name="detail"),
    path("screenings/<int:pk>/record.pdf", views.pdf, name="pdf"),
    path("screenings/<int:pk>/record.csv", views.csv, name="csv"),
    path("screenings/routes/", views.route_list, name="routes"),
    path("screenings/routes/new/", views.route_edit, name="route_new"),
    path("screenings/routes/<int:pk>/", views.route_detail, name="route"),
    path("screenings/routes/<int:pk>/edit/", views.route_edit, name="route_edit"),
    path("screenings/routes/<int:pk>/remove/", views.route_delete, name="route_delete"),
]
