from django.urls import path

from assessment.core.viewsets import routes
from assessment.register import api

urlpatterns = [
    path("bridge-schema.json", api.BridgeSchema.as_view(), name="bridge-schema"),
    path("structures/<int:pk>/audit/", api.StructureTrail.as_view(), name="structure-audit"),
    *routes(revision=("structures/<int:pk>/revisions", api.Revisions)),
]
