from django.urls import path

from assessment.studies.views import apply, pages, restricted_slabs

app_name = "studies"
urlpatterns = [
    path("structures/<int:pk>/studies/", pages.index, name="index"),
    path("structures/<int:pk>/studies/new/", pages.new, name="new"),
    path("studies/<int:pk>/", pages.detail, name="detail"),
    path("studies/<int:pk>/apply/<str:key>/", apply, name="apply"),
    path("studies/slabs/", restricted_slabs, name="slabs"),
]
