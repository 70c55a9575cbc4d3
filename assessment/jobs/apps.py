from django.apps import AppConfig

from assessment.core.extensions import NavItem, nav_items


class JobsConfig(AppConfig):
    name = "assessment.jobs"

    def ready(self) -> None:
        nav_items.append(NavItem("Jobs", "jobs:list", order=70))
