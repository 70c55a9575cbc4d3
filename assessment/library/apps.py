from django.apps import AppConfig

from assessment.core.extensions import NavItem, nav_items
from assessment.register.extensions import DemoLoader, StructurePanel, demo_loaders, structure_panels


class LibraryConfig(AppConfig):
    name = "assessment.library"

    def ready(self) -> None:
        from assessment.library import demo, views

        nav_items.append(NavItem("Library", "library:index", order=55))
        structure_panels.append(StructurePanel("library/panel.html", views.panel, 45))
        demo_loaders.append(DemoLoader("library", demo.load))
