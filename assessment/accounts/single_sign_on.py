"""Log in through an OpenID Connect provider.

An identity opens only the account whose holder linked it while logged in. Addresses in Spanrate are typed by
administrators and are not verified, so matching on them would let one person prepare an account for another.
"""

import logging
from typing import Any
from urllib.parse import quote

import requests
from authlib.common.errors import AuthlibBaseError
from authlib.integrations.django_client import OAuth
from authlib.oauth2.auth import ClientAuth, encode_client_secret_basic
from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_POST
from joserfc.errors import JoseError

from assessment.accounts import services
from assessment.accounts.models import Identity
from assessment.core.http import actor

FAULTS = (AuthlibBaseError, JoseError, requests.RequestException, KeyError, ValueError, RuntimeError)
BASIC, POST = "client_secret_basic", "client_secret_post"
logger = logging.getLogger(__name__)


def _send_secret(client: ClientAuth, *request: Any) -> Any:
    """In the header, form-encoded as RFC 6749 2.3.1 requires and Authlib does not."""
    encoded = ClientAuth(quote(client.client_id, safe=""), quote(client.client_secret, safe=""))
    return encode_client_secret_basic(encoded, *request)


def _auth_method(provider: Any) -> str:
    if settings.OIDC_AUTH_METHOD != "auto":
        return str(settings.OIDC_AUTH_METHOD)
    offered = provider.load_server_metadata().get("token_endpoint_auth_methods_supported") or [BASIC]
    return POST if POST in offered and BASIC not in offered else BASIC


def _provider() -> Any:
    if not settings.OIDC_ISSUER:
        raise Http404
    return OAuth().register(
        "provider",
        client_id=settings.OIDC_CLIENT_ID,
        client_secret=settings.OIDC_CLIENT_SECRET,
        server_metadata_url=f"{settings.OIDC_ISSUER.rstrip('/')}/.well-known/openid-configuration",
        client_auth_methods=[(BASIC, _send_secret)],
        client_kwargs={"scope": "openid email", "code_challenge_method": "S256", "default_timeout": 10},
    )


def _refused(request: HttpRequest, message: str) -> HttpResponse:
    messages.error(request, message)
    return redirect("accounts:account" if request.user.is_authenticated else "accounts:login")


def _failed(request: HttpRequest, error: Exception) -> HttpResponse:
    logger.warning("Single sign-on failed: %r", error)
    return _refused(request, f"Logging in with {settings.OIDC_NAME} failed. Try again, or use your password.")


@login_not_required
@never_cache
@require_GET
def start(request: HttpRequest) -> HttpResponse:
    provider, onward = _provider(), request.GET.get("next", "")
    local = onward.startswith("/") and url_has_allowed_host_and_scheme(onward, None)
    request.session["after_sign_on"] = onward if local else reverse("home")
    try:
        return provider.authorize_redirect(request, settings.SITE_URL + reverse("accounts:sign_on_return"))
    except FAULTS as error:
        return _failed(request, error)


@login_not_required
@never_cache
@require_GET
def returned(request: HttpRequest) -> HttpResponse:
    provider = _provider()
    expected = {
        "iss": {"essential": True, "value": settings.OIDC_ISSUER},
        "aud": {"essential": True, "value": settings.OIDC_CLIENT_ID},
    }
    try:
        provider.client_kwargs["token_endpoint_auth_method"] = _auth_method(provider)
        claims = provider.authorize_access_token(request, claims_options=expected)["userinfo"]
    except FAULTS as error:
        return _failed(request, error)
    subject = str(claims["sub"])
    if request.user.is_authenticated:
        identity = services.link_identity(actor(request), subject, str(claims.get("email") or subject))
        messages.success(request, f"You can now log in with {settings.OIDC_NAME}, as {identity}.")
        return redirect("accounts:account")
    found = Identity.objects.filter(
        issuer=settings.OIDC_ISSUER, subject=subject, user__is_active=True
    ).first()
    if found is None:
        advice = "Log in once with your password, and link it on your account page."
        return _refused(request, f"No Spanrate account is linked to that identity. {advice}")
    onward = request.session.pop("after_sign_on", "home")
    auth.login(request, found.user, "django.contrib.auth.backends.ModelBackend")
    return redirect(onward)


@require_POST
def unlink(request: HttpRequest) -> HttpResponse:
    services.unlink_identity(actor(request))
    messages.success(request, "Unlinked. Log in with your password from now on.")
    return redirect("accounts:account")
