from django.apps import AppConfig

from assessment.core import extensions


class JobsConfig(AppConfig):
    name = "assessment.jobs"

    def ready(self) -> None:
        extensions.nav_items.append(extensions.NavItem("Jobs", "jobs:list", order=70))
