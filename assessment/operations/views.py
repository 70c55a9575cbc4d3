from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from assessment.core.http import actor, download
from assessment.operations import seals
from assessment.operations.models import SealCertificate
from assessment.operations.queue import SHOWN, queue_for


@never_cache
def queue(request: HttpRequest) -> HttpResponse:
    return render(request, "operations/queue.html", {"queue": queue_for(actor(request)), "shown": SHOWN})


@login_not_required
@never_cache
def seal_list(request: HttpRequest) -> HttpResponse:
    """Whoever is sent a report may need these, and may have no account."""
    shown = {"seals": SealCertificate.objects.all(), "published": seals.published()}
    return render(request, "operations/seals.html", shown)


@login_not_required
@never_cache
def seal_certificates(request: HttpRequest) -> HttpResponse:
    if not (certificates := seals.published()):
        raise Http404
    return download(certificates, "certificates.pem", "application/x-pem-file")
