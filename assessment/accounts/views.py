from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.forms import PasswordChangeForm
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from assessment.accounts import services
from assessment.audit import services as audit
from assessment.core.http import actor


class TokenForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="What will use it.")
    days = forms.IntegerField(
        label="Lasts for, days", initial=90, min_value=1, max_value=services.LONGEST_TOKEN_DAYS
    )


def _provider_name() -> str:
    return settings.OIDC_NAME if settings.OIDC_ISSUER else ""


class Login(auth_views.LoginView):
    template_name = "accounts/login.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(provider=_provider_name(), **kwargs)


class PasswordChange(auth_views.PasswordChangeView):
    template_name = "accounts/password.html"
    success_url = reverse_lazy("accounts:account")

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        services.PASSWORD_CHANGES.spend(str(actor(request).pk))
        return super().post(request, *args, **kwargs)

    @transaction.atomic
    def form_valid(self, form: PasswordChangeForm) -> HttpResponse:
        response = super().form_valid(form)
        user = actor(self.request)
        audit.record(user, "password.changed", user, "Changed their password")
        messages.success(self.request, "Changed your password.")
        return response


@never_cache
def account(request: HttpRequest) -> HttpResponse:
    """A new token's secret is in this one response, and in no session or message."""
    user, secret = actor(request), ""
    form = TokenForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        _, secret = services.create_token(user, **form.cleaned_data)
        form = TokenForm()
    context = {
        "form": form,
        "secret": secret,
        "provider": _provider_name(),
        "tokens": user.tokens.all(),
        "memberships": user.memberships.select_related("organisation"),
    }
    return render(request, "accounts/account.html", context)


@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(actor(request).tokens, pk=pk)
    services.revoke_token(actor(request), token)
    messages.success(request, f"Revoked the token “{token}”.")
    return redirect("accounts:account")
