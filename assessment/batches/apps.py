from django.apps import AppConfig


class BatchesConfig(AppConfig):
    name = "assessment.batches"
