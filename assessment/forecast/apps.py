from django.apps import AppConfig


class ForecastConfig(AppConfig):
    name = "assessment.forecast"
