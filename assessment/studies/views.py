from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from assessment.core.differences import differences
from assessment.core.forms import refusals_shown_on
from assessment.core.http import actor, paginate
from assessment.register.access import MODELLERS, get_structure
from assessment.register.models import Structure
from assessment.register.services import current_bridge
from assessment.studies import applying, runs, services, slabs
from assessment.studies.forms import ApplyForm, study_form
from assessment.studies.models import Study
from assessment.studies.pages import Pages
from engine.studies.result import nothing_higher
from reports.working import calculation_html


def _context(study: Study) -> dict[str, Any]:
    result, changes = study.outcome, runs.changes_to_input(study)
    steps = {} if changes else applying.next_steps(study)
    return {
        "result": result,
        # Engines before 0.3.0 said that there was no restriction, which a study of the model cannot know.
        "summary": study.summary if result.target else nothing_higher(result.present),
        "restrictions": services.restrictions(study.structure),
        "changes": changes,
        "alternatives": [(each, steps.get(each.key)) for each in result.alternatives],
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


def apply(request: HttpRequest, pk: int, key: str) -> HttpResponse:
    user = actor(request)
    study = runs.get_run(user, Study, pk)
    structure = get_structure(user, study.structure_id, *MODELLERS)
    if key not in applying.WORKS:
        raise Http404
    form = ApplyForm(request.POST if request.method == "POST" else None, applying.WORKS[key])
    if form.is_valid():
        with refusals_shown_on(form):
            done = form.cleaned_data.get("done_on_site", "")
            revision = applying.apply_alternative(user, study, key, done_on_site=done)
            messages.success(request, f"{revision} of the model is saved. Rate the structure to use it.")
            return redirect(structure)
    changed, model = applying.changed_model(study, structure, key), current_bridge(structure)
    assert model
    context = {
        "structure": structure,
        "app": pages.app,
        "kind": pages.kind,
        "study": study,
        "alternative": applying.alternative_of(study, key),
        "differences": differences(model, changed),
        "form": form,
    }
    return render(request, "studies/apply.html", context)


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
