from django.apps import AppConfig


class OpinionsConfig(AppConfig):
    name = "assessment.opinions"
