from django.apps import AppConfig

from assessment.core import extensions
from assessment.core.extensions import DemoLoader, NavItem, StructurePanel


class StockConfig(AppConfig):
    name = "assessment.stock"

    def ready(self) -> None:
        from assessment.stock import demo, earlier, restrictions, views

        extensions.nav_items.append(NavItem("Dashboard", "stock:dashboard", order=5))
        extensions.nav_items.append(NavItem("Map", "stock:map", order=22))
        extensions.structure_panels.append(
            StructurePanel("stock/earlier.html", views.earlier_panel, order=15)
        )
        extensions.restriction_sources.append(restrictions.restrictions)
        extensions.merge_followers.append(earlier.move)
        extensions.demo_loaders.append(DemoLoader("stock", demo.load, order=99))
