from django.urls import path

from assessment.forecast import api

urlpatterns = [
    path("structures/<int:pk>/forecasts/", api.ForecastList.as_view(), name="forecast-list"),
    path("forecasts/<int:pk>/", api.ForecastDetail.as_view(), name="forecast-detail"),
]
