from django.apps import AppConfig

from assessment.core import extensions


class AuditConfig(AppConfig):
    name = "assessment.audit"

    def ready(self) -> None:
        extensions.structure_tabs.append(extensions.Tab("audit", "Audit trail", "audit:trail", order=90))
