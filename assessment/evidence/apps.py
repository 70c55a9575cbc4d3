from django.apps import AppConfig

from assessment.register.extensions import (
    DemoLoader,
    InputSource,
    StructurePanel,
    Tab,
    demo_loaders,
    input_sources,
    merge_followers,
    merge_obstacles,
    model_followers,
    overridden_strengths,
    report_sources,
    structure_panels,
    structure_tabs,
)


class EvidenceConfig(AppConfig):
    name = "assessment.evidence"

    def ready(self) -> None:
        from assessment.evidence import decisions, demo, frozen, merging, renames
        from assessment.evidence.views import overview

        structure_tabs.append(Tab("evidence", "Evidence", "evidence:index", order=20))
        structure_panels.append(StructurePanel("evidence/panel.html", overview.structure_panel, 30))
        input_sources.append(InputSource(frozen.SOURCE, frozen.contribute, frozen.news))
        report_sources.append(frozen.add_to_report)
        overridden_strengths.append(decisions.overridden)
        model_followers.append(renames.follow)
        merge_obstacles.append(merging.obstacles)
        merge_followers.append(merging.move)
        demo_loaders.append(DemoLoader("evidence", demo.load, order=30))
