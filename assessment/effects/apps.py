from django.apps import AppConfig

from assessment.register.extensions import StructurePanel, structure_panels


class EffectsConfig(AppConfig):
    name = "assessment.effects"

    def ready(self) -> None:
        from assessment.effects.views import panel

        structure_panels.append(StructurePanel("effects/panel.html", panel, 40))
