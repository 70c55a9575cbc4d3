from django.apps import AppConfig

from assessment.register.extensions import InputSource, Tab, input_sources, merge_obstacles, structure_tabs


class ExternalConfig(AppConfig):
    name = "assessment.external"

    def ready(self) -> None:
        from assessment.external import frozen, services

        structure_tabs.append(Tab("external", "External results", "external:index", order=25))
        input_sources.append(InputSource(frozen.SOURCE, frozen.contribute))
        merge_obstacles.append(services.left_by_a_merge)
