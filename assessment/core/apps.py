from django.apps import AppConfig
from django.db.models.signals import post_migrate


class CoreConfig(AppConfig):
    name = "assessment.core"

    def ready(self) -> None:
        from assessment.core.guards import guard_after_migration

        post_migrate.connect(guard_after_migration, sender=self)
