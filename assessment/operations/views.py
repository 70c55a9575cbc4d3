from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from assessment.core.http import actor
from assessment.operations.queue import SHOWN, queue_for


@never_cache
def queue(request: HttpRequest) -> HttpResponse:
    return render(request, "operations/queue.html", {"queue": queue_for(actor(request)), "shown": SHOWN})
