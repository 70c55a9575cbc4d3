from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from assessment.core.http import actor, paginate
from assessment.register.models import Structure
from assessment.studies import runs, services, slabs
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


def restricted_slabs(request: HttpRequest) -> HttpResponse:
    user = actor(request)
    if request.method == "POST":
        jobs, refused = slabs.study_all(user)
        words = f"Studies queued: {len(jobs)}." if jobs else "No slab was left to try."
        messages.success(request, words)
        for each in refused:
            messages.warning(request, each)
        return redirect("studies:slabs")
    page = paginate(request, slabs.restricted_slabs(user), 25)
    may_ask = Structure.objects.visible_to(user, *runs.STUDIERS).exists()
    context = {"page": page, "rows": [*slabs.tried([*page])], "may_ask": may_ask}
    return render(request, "studies/slabs.html", context)
