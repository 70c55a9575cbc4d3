from django.urls import path

from assessment.studies import api

urlpatterns = [
    path("structures/<int:pk>/studies/", api.StudyList.as_view(), name="study-list"),
    path("studies/<int:pk>/", api.StudyDetail.as_view(), name="study-detail"),
    path("studies/<int:pk>/apply/", api.StudyApply.as_view(), name="study-apply"),
    path("studies/slabs/", api.SlabStudies.as_view(), name="study-slabs"),
]
