"""Pages for people who may not be logged in: accepting an invitation, and resetting a password."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import INTERNAL_RESET_SESSION_TOKEN, PasswordResetConfirmView
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from assessment.accounts.models import User
from assessment.core.forms import refusals_shown_on
from assessment.people import forms, invitations, passwords
from assessment.people.views import posted


@login_not_required
@never_cache
@sensitive_post_parameters()
def accept(request: HttpRequest, secret: str) -> HttpResponse:
    try:
        invitation = invitations.open_invitation(secret)
    except Http404:
        return render(request, "people/accept.html", status=404)
    user, form, member = request.user, forms.NewAccountForm(posted(request)), None
    if isinstance(user, User):
        member = invitations.accept(user, secret) if request.method == "POST" else None
    elif form.is_valid():
        given = form.cleaned_data
        with refusals_shown_on(form):
            member = invitations.accept_as_new(
                secret,
                username=given["username"],
                full_name=given["full_name"],
                password=given["new_password"],
            )
            login(request, member.user, "django.contrib.auth.backends.ModelBackend")
    if member:
        messages.success(request, f"You now belong to {member.organisation}.")
        return redirect("home")
    fits = isinstance(user, User) and invitations.is_for(invitation, user)
    context = {"form": form, "fits": fits, "has_account": invitations.accounts_of(invitation).exists()}
    return render(request, "people/accept.html", {"invitation": invitation, **context})


@login_not_required
def password_reset(request: HttpRequest) -> HttpResponse:
    form = forms.ResetRequestForm(posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            passwords.request_reset(form.cleaned_data["email"], request.META.get("REMOTE_ADDR", ""))
            messages.success(request, "If an account has that address, a link is on its way to it.")
            return redirect("accounts:login")
    return render(request, "people/password_reset.html", {"form": form})


class PasswordResetConfirm(PasswordResetConfirmView):
    """Django's view moves the token from the address into the session. The service does the rest."""

    template_name = "people/password_reset_confirm.html"

    def get_form(self, form_class: Any = None) -> Any:
        return forms.NewPasswordForm(posted(self.request))

    def form_valid(self, form: Any) -> HttpResponse:
        with refusals_shown_on(form):
            token = self.request.session[INTERNAL_RESET_SESSION_TOKEN]
            passwords.reset_password(self.user, token, form.cleaned_data["new_password"])
            del self.request.session[INTERNAL_RESET_SESSION_TOKEN]
            messages.success(self.request, "Your password is set. Log in with it.")
            return redirect("accounts:login")
        return self.form_invalid(form)
