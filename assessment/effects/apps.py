from django.apps import AppConfig

from assessment.core import extensions


class EffectsConfig(AppConfig):
    name = "assessment.effects"

    def ready(self) -> None:
        from assessment.effects.views import panel

        extensions.structure_panels.append(extensions.StructurePanel("effects/panel.html", panel, 40))
