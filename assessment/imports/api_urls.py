from django.urls import path

from assessment.core.viewsets import routes
from assessment.imports import api

urlpatterns = [
    *routes(upload=("imports", api.Imports)),
    path(
        "imports/templates/<slug:kind>.<slug:extension>", api.ImportTemplate.as_view(), name="import-template"
    ),
    path("exports/<slug:kind>.<slug:extension>", api.Export.as_view(), name="export"),
]
