from django.urls import path

from assessment.register import api

urlpatterns = [
    path("bridge-schema.json", api.BridgeSchema.as_view(), name="bridge-schema"),
    path("structures/", api.StructureList.as_view(), name="structure-list"),
    path("structures/from-file/", api.StructureFromFile.as_view(), name="structure-from-file"),
    path("structures/<int:pk>/", api.StructureDetail.as_view(), name="structure-detail"),
    path("structures/<int:pk>/revisions/", api.RevisionList.as_view(), name="revision-list"),
    path("structures/<int:pk>/revisions/<int:number>/", api.RevisionDetail.as_view(), name="revision-detail"),
    path(
        "structures/<int:pk>/revisions/<int:number>/file/", api.RevisionFile.as_view(), name="revision-file"
    ),
]
