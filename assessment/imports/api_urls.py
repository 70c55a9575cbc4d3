from django.urls import path

from assessment.imports import api

urlpatterns = [
    path("imports/", api.ImportList.as_view(), name="import-list"),
    path("imports/<int:pk>/", api.ImportDetail.as_view(), name="import-detail"),
    path("imports/<int:pk>/save/", api.ImportSave.as_view(), name="import-save"),
    path("imports/<int:pk>/problems/", api.ImportProblems.as_view(), name="import-problems"),
    path(
        "imports/templates/<slug:kind>.<slug:extension>", api.ImportTemplate.as_view(), name="import-template"
    ),
    path("exports/<slug:kind>.<slug:extension>", api.Export.as_view(), name="export"),
]
