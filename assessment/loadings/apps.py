from django.apps import AppConfig


class LoadingsConfig(AppConfig):
    name = "assessment.loadings"

    def ready(self) -> None:
        from assessment.core.extensions import NavItem, nav_items
        from assessment.loadings import sources
        from assessment.register.extensions import InputSource, input_sources, loading_sources, report_sources

        loading_sources.append(sources.loading_in_use)
        input_sources.append(InputSource(sources.SNAPSHOT, sources.freeze_confirmation))
        report_sources.append(sources.name_confirmer)
        nav_items.append(NavItem("Loading", "loadings:index", order=60))
