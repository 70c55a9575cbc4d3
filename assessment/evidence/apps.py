from django.apps import AppConfig


class EvidenceConfig(AppConfig):
    name = "assessment.evidence"
