from django.urls import path

from assessment.core.viewsets import routes
from assessment.ratings import api

urlpatterns = [
    path("structures/<int:pk>/rate/", api.Rate.as_view(), name="rate"),
    *routes(rating=("ratings", api.Ratings)),
]
