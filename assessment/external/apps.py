from django.apps import AppConfig

from assessment.core import extensions
from assessment.core.extensions import InputSource, RatingPanel, Tab


class ExternalConfig(AppConfig):
    name = "assessment.external"

    def ready(self) -> None:
        from assessment.external import frozen, views

        extensions.structure_tabs.append(Tab("external", "External results", "external:index", order=25))
        extensions.rating_panels.append(RatingPanel("external/rating_panel.html", views.rating_panel, 12))
        extensions.input_sources.append(InputSource(frozen.SOURCE, frozen.contribute))
