from django.apps import AppConfig

from assessment.core import extensions
from assessment.core.extensions import DemoLoader, InputSource, RatingPanel, StructurePanel, Tab


class EvidenceConfig(AppConfig):
    name = "assessment.evidence"

    def ready(self) -> None:
        from assessment.evidence import demo, frozen, merging
        from assessment.evidence.views import overview

        extensions.structure_tabs.append(Tab("evidence", "Evidence", "evidence:index", order=20))
        extensions.structure_panels.append(
            StructurePanel("evidence/panel.html", overview.structure_panel, 30)
        )
        extensions.rating_panels.append(RatingPanel("evidence/rating_panel.html", overview.rating_panel, 10))
        extensions.input_sources.append(InputSource(frozen.SOURCE, frozen.contribute, frozen.news))
        extensions.report_sources.append(frozen.add_to_report)
        extensions.merge_followers.append(merging.move)
        extensions.demo_loaders.append(DemoLoader("evidence", demo.load, order=30))
