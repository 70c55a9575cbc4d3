"""Each subject spells its own paths in full: pages from the root, and the API from /api/v1/."""

from django.conf import settings
from django.contrib import admin
from django.contrib.auth.decorators import login_required
from django.urls import URLPattern, URLResolver, include, path
from django.views.generic import RedirectView
from drf_spectacular.views import SpectacularJSONAPIView, SpectacularSwaggerSplitView

api: list[URLPattern | URLResolver] = [
    path("openapi.json", SpectacularJSONAPIView.as_view(), name="schema"),
    path("docs/", login_required(SpectacularSwaggerSplitView.as_view(url_name="api:schema")), name="docs"),
    *(path("", include(f"assessment.{subject}.api_urls")) for subject in settings.SUBJECTS),
]
urlpatterns = [
    path("", RedirectView.as_view(pattern_name="stock:dashboard"), name="home"),
    *(path("", include(f"assessment.{subject}.urls")) for subject in settings.SUBJECTS),
    path("api/v1/", include((api, "api"))),
    # Django's own page would be neither throttled nor audited.
    path("admin/password_change/", RedirectView.as_view(pattern_name="accounts:password")),
    path("admin/", admin.site.urls),
]

handler400 = "assessment.core.views.bad_request"
handler403 = "assessment.core.views.forbidden"
handler404 = "assessment.core.views.not_found"
handler500 = "assessment.core.views.server_error"
