from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from assessment.core.http import actor, paginate
from assessment.register.access import get_structure


def trail(request: HttpRequest, pk: int) -> HttpResponse:
    structure = get_structure(actor(request), pk)
    page = paginate(request, structure.audit_entries.all())
    return render(request, "audit/trail.html", {"structure": structure, "page": page})
