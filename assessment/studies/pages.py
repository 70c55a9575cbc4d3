"""The two pages that studies and forecasts both have: a run with the earlier ones, and the form for another."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from assessment.accounts.models import Role, User
from assessment.core.http import actor, paginate
from assessment.jobs.models import Job
from assessment.ratings.views import cannot_be_rated
from assessment.register.access import MODELLERS, get_structure, has_role
from assessment.register.models import Structure
from assessment.studies import runs
from assessment.studies.models import Run
from assessment.studies.nested import NestedForm
from engine.bridge import Bridge
from engine.errors import InputError

HISTORY = 10


@dataclass(frozen=True)
class Pages:
    #: The name of the app, its URLs, its tab and its folder of templates.
    app: str
    kind: str
    model: type[Run]
    roles: tuple[Role, ...]
    request: Callable[[User, Structure, Any], Job]
    #: It takes the posted data, the inputs of the last run, the bridge and the structure.
    form: Callable[[Any, dict[str, Any], Bridge, Structure], NestedForm]
    #: What the page needs of one run.
    context: Callable[[Any], dict[str, Any]]

    def _page(self, request: HttpRequest, structure: Structure, run: Run | None) -> HttpResponse:
        rows = runs.runs_of(self.model, structure)
        latest = rows.first()
        if run is None and latest:
            run = runs.get_run(actor(request), self.model, latest.pk)
        job = structure.jobs.filter(kind=self.kind).defer("payload").first()
        page = paginate(request, rows, HISTORY)
        context = {
            "structure": structure,
            "app": self.app,
            "kind": self.kind,
            "run": run,
            "newer": latest if latest != run else None,
            "job": job,
            "page": page,
            "history": list(page),
            "may_model": has_role(actor(request), structure, *MODELLERS),
            "may_ask": structure.current_revision_id and has_role(actor(request), structure, *self.roles),
        }
        return render(request, f"{self.app}/index.html", context | (self.context(run) if run else {}))

    def index(self, request: HttpRequest, pk: int) -> HttpResponse:
        return self._page(request, get_structure(actor(request), pk), None)

    def detail(self, request: HttpRequest, pk: int) -> HttpResponse:
        run = runs.get_run(actor(request), self.model, pk)
        return self._page(request, get_structure(actor(request), run.structure_id), run)

    def new(self, request: HttpRequest, pk: int) -> HttpResponse:
        structure = get_structure(actor(request), pk, *self.roles)
        try:
            bridge = runs.frozen_model(structure).bridge
        except InputError as error:
            return cannot_be_rated(request, structure, error)
        last = runs.runs_of(self.model, structure).first()
        posted = request.POST if request.method == "POST" else None
        form = self.form(posted, last.inputs if last else {}, bridge, structure)
        if job := form.submit(lambda data: self.request(actor(request), structure, data)):
            return redirect(job)
        context = {"structure": structure, "app": self.app, "kind": self.kind, "form": form}
        return render(request, f"{self.app}/new.html", context, status=400 if form.is_bound else 200)
