from datetime import timedelta

from django.db.models import Count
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
from assessment.register.access import MODELLERS, has_role

LONG_WAIT = timedelta(seconds=20)


def _job(request: HttpRequest, pk: int) -> Job:
    return get_object_or_404(Job.objects.visible_to(actor(request)).defer("payload"), pk=pk)


def job_list(request: HttpRequest) -> HttpResponse:
    """A batch makes thousands of jobs, so they are only counted unless `?background=` asks for them."""
    jobs = Job.objects.visible_to(actor(request)).select_related("requested_by").defer("payload")
    batched, wanted = jobs.filter(priority__gte=Job.Priority.BATCH), request.GET.get("background")
    counts = dict(batched.order_by().values_list("state").annotate(Count("pk")))
    if wanted:
        jobs = batched.filter(state=wanted) if wanted in Job.State.values else batched
    else:
        jobs = jobs.filter(priority__lt=Job.Priority.BATCH)
    context = {
        "page": paginate(request, jobs),
        "background": [(state, counts[state]) for state in Job.State if state in counts],
        "in_background": wanted,
        "administers": organisations_of(actor(request), Role.ADMINISTRATOR).exists(),
    }
    return render(request, "jobs/list.html", context)


@never_cache
def job_detail(request: HttpRequest, pk: int) -> HttpResponse:
    """The page polls this view for its progress bar, and moves on to the result when there is one."""
    job = _job(request, pk)
    context = {
        "job": job,
        "long_wait": job.state == Job.State.QUEUED and timezone.now() - job.created_at > LONG_WAIT,
    }
    if not request.headers.get("HX-Request"):
        user = actor(request)
        context["may_cancel"] = services.may_cancel(user, job)
        context["may_model"] = bool(
            job.problems and job.structure and has_role(user, job.structure, *MODELLERS)
        )
        return render(request, "jobs/detail.html", context)
    if job.is_active:
        return render(request, "jobs/progress.html", context)
    return HttpResponseClientRedirect(job.result_url or job.get_absolute_url())


@require_POST
def job_cancel(request: HttpRequest, pk: int) -> HttpResponse:
    job = _job(request, pk)
    services.cancel(actor(request), job)
    return redirect(job)
