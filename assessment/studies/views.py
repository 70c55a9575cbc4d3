from typing import Any

from assessment.studies import runs, services
from assessment.studies.forms import study_form
from assessment.studies.models import Study
from assessment.studies.pages import Pages
from engine.studies.result import nothing_higher
from reports.working import calculation_html


def _context(study: Study) -> dict[str, Any]:
    result = study.outcome
    return {
        "result": result,
        # Engines before 0.3.0 said that there was no restriction, which a study of the model cannot know.
        "summary": study.summary if result.target else nothing_higher(result.present),
        "restrictions": services.restrictions(study.structure),
        "changes": runs.changes_to_input(study),
        "workings": [(each, [calculation_html(one) for one in each.working]) for each in result.alternatives],
    }


pages = Pages(
    "studies",
    services.JOB_KIND,
    Study,
    runs.STUDIERS,
    services.request_study,
    lambda data, last, bridge, structure: study_form(data, last, bridge),
    _context,
)
