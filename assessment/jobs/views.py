from datetime import timedelta

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from assessment.accounts.access import organisations_of
from assessment.accounts.models import Role
from assessment.core.http import actor, paginate
from assessment.jobs import services
from assessment.jobs.models import Job

LONG_WAIT = timedelta(seconds=20)


def _job(request: HttpRequest, pk: int) -> Job:
    return get_object_or_404(Job.objects.visible_to(actor(request)).defer("payload"), pk=pk)


def job_list(request: HttpRequest) -> HttpResponse:
    jobs = Job.objects.visible_to(actor(request)).select_related("requested_by").defer("payload")
    administers = organisations_of(actor(request), Role.ADMINISTRATOR).exists()
    return render(request, "jobs/list.html", {"page": paginate(request, jobs), "administers": administers})


@never_cache
def job_detail(request: HttpRequest, pk: int) -> HttpResponse:
    """The page polls this view for its progress bar, and moves on to the result when there is one."""
    job = _job(request, pk)
    context = {
        "job": job,
        "long_wait": job.state == Job.State.QUEUED and timezone.now() - job.created_at > LONG_WAIT,
    }
    if not request.headers.get("HX-Request"):
        return render(
            request, "jobs/detail.html", {**context, "may_cancel": services.may_cancel(actor(request), job)}
        )
    if job.is_active:
        return render(request, "jobs/progress.html", context)
    return HttpResponseClientRedirect(job.result_url or job.get_absolute_url())


@require_POST
def job_cancel(request: HttpRequest, pk: int) -> HttpResponse:
    job = _job(request, pk)
    services.cancel(actor(request), job)
    return redirect(job)
