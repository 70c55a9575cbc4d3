from django.apps import AppConfig

from assessment.register.extensions import StructurePanel, Tab, structure_panels, structure_tabs


class RegisterConfig(AppConfig):
    name = "assessment.register"

    def ready(self) -> None:
        from assessment.register.model_views import overview_panel

        panel = StructurePanel("register/model_panel.html", overview_panel, order=20)
        structure_panels.append(panel)
        structure_tabs.append(Tab("overview", "Overview", "register:detail", order=0))
        structure_tabs.append(Tab("model", "Model", "register:model", order=10))
        structure_tabs.append(Tab("audit", "Audit trail", "register:trail", order=90))
