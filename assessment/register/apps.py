from django.apps import AppConfig

from assessment.core import extensions


class RegisterConfig(AppConfig):
    name = "assessment.register"

    def ready(self) -> None:
        extensions.nav_items.append(extensions.NavItem("Structures", "register:list", order=20))
        extensions.structure_tabs.append(extensions.Tab("overview", "Overview", "register:detail", order=0))
        extensions.structure_tabs.append(extensions.Tab("model", "Model", "register:model", order=10))
