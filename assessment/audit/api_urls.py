from django.urls import path

from assessment.audit import api

urlpatterns = [path("structures/<int:pk>/audit/", api.StructureTrail.as_view(), name="structure-audit")]
