from django.urls import path

from assessment.core.viewsets import routes
from assessment.register import api

urlpatterns = [
    path("bridge-schema.json", api.BridgeSchema.as_view(), name="bridge-schema"),
    *routes(
        structure=("structures", api.Structures), revision=("structures/<int:pk>/revisions", api.Revisions)
    ),
]
