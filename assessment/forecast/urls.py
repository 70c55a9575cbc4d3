from django.urls import path

from assessment.forecast.views import pages

app_name = "forecast"
urlpatterns = [
    path("structures/<int:pk>/forecasts/", pages.index, name="index"),
    path("structures/<int:pk>/forecasts/new/", pages.new, name="new"),
    path("forecasts/<int:pk>/", pages.detail, name="detail"),
]
