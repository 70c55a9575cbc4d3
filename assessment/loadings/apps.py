from django.apps import AppConfig


class LoadingsConfig(AppConfig):
    name = "assessment.loadings"
