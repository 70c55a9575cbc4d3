from django.apps import AppConfig

from assessment.core import extensions


class RegisterConfig(AppConfig):
    name = "assessment.register"

    def ready(self) -> None:
        from assessment.register.model_views import overview_panel

        panel = extensions.StructurePanel("register/model_panel.html", overview_panel, order=20)
        extensions.structure_panels.append(panel)
        extensions.nav_items.append(extensions.NavItem("Structures", "register:list", order=20))
        extensions.structure_tabs.append(extensions.Tab("overview", "Overview", "register:detail", order=0))
        extensions.structure_tabs.append(extensions.Tab("model", "Model", "register:model", order=10))
