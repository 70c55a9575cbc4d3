from django.apps import AppConfig

from assessment.core.extensions import NavItem, nav_items
from assessment.register.extensions import (
    DemoLoader,
    StructurePanel,
    demo_loaders,
    merge_followers,
    restriction_sources,
    structure_panels,
)


class StockConfig(AppConfig):
    name = "assessment.stock"

    def ready(self) -> None:
        from assessment.imports.catalogue import SUBJECTS
        from assessment.stock import demo, earlier, importing, restrictions, views

        nav_items.append(NavItem("Dashboard", "stock:dashboard", order=5))
        nav_items.append(NavItem("Structures", "stock:list", order=20))
        nav_items.append(NavItem("Map", "stock:map", order=22))
        structure_panels.append(StructurePanel("stock/earlier.html", views.earlier_panel, order=15))
        restriction_sources.append(restrictions.restrictions)
        merge_followers.append(earlier.move)
        SUBJECTS[importing.SUBJECT.kind.name] = importing.SUBJECT
        demo_loaders.append(DemoLoader("stock", demo.load, order=99))
