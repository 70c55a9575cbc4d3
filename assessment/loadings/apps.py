from django.apps import AppConfig


class LoadingsConfig(AppConfig):
    name = "assessment.loadings"

    def ready(self) -> None:
        from assessment.core import extensions
        from assessment.loadings import sources

        extensions.loading_sources.append(sources.loading_in_use)
        extensions.input_sources.append(extensions.InputSource(sources.SNAPSHOT, sources.freeze_confirmation))
        extensions.report_sources.append(sources.name_confirmer)
        extensions.nav_items.append(extensions.NavItem("Loading", "loadings:index", order=60))
