"""Reset and change passwords, without showing which addresses have accounts."""

import threading

from django.conf import settings
from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.tokens import default_token_generator as tokens
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.encoding import force_bytes
from django.utils.http import urlsafe_base64_encode

from assessment.accounts.models import User
from assessment.accounts.services import PASSWORD_CHANGES, unlink_identity
from assessment.audit import services as audit
from assessment.core.throttling import Limit
from assessment.people import mail
from assessment.people.members import revoke_all_tokens

HOUR = 3600
RESETS_AN_ADDRESS, RESETS_A_CLIENT = Limit("resets", 3, HOUR), Limit("resets by client", 30, HOUR)


def _send_link(user: User) -> None:
    uid = urlsafe_base64_encode(force_bytes(user.pk))
    link = mail.link("people:password_reset_confirm", uid, tokens.make_token(user))
    body = (
        f"Someone asked to reset the password of your Spanrate account, {user.username}.\n\n{link}\n\n"
        f"The link works once, for {settings.PASSWORD_RESET_TIMEOUT // 3600} hours. "
        "If you did not ask, ignore this: your password has not changed.\n"
    )
    message = (user.email, "Reset your Spanrate password", body)
    if settings.EMAIL_HOST:
        # Waiting for the mail server would show, by the delay, that the address has an account.
        threading.Thread(target=mail.send, args=message).start()
    else:
        mail.send(*message)


def request_reset(email: str, client: str) -> None:
    """The limits count every request alike, whether or not the address has an account."""
    RESETS_A_CLIENT.spend(client)
    RESETS_AN_ADDRESS.spend(email.casefold())
    with transaction.atomic():
        users = list(User.objects.filter(email__iexact=email, is_active=True)) if email else []
        for user in users:
            audit.record(None, "password.reset_requested", user, f"Sent a reset link for {user.username}")
    for user in users:
        _send_link(user)


def _set_password(user: User, password: str) -> None:
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise ValidationError({"new_password": error.messages}) from None
    user.set_password(password)
    user.save(update_fields=["password"])


@transaction.atomic
def reset_password(user: User | None, token: str, password: str) -> None:
    """Ends the account's sessions and its tokens and linked identity, in case someone else had the password."""
    user = (
        User.objects.select_for_update(no_key=True).filter(pk=user.pk if user else 0, is_active=True).first()
    )
    if user is None or not tokens.check_token(user, token):
        raise ValidationError("This link has expired or has been used. Ask for another.")
    _set_password(user, password)
    revoke_all_tokens(user, user)
    unlink_identity(user)
    audit.record(user, "password.reset", user, "Reset their password")


def change_password(user: User, old: str, new: str) -> None:
    PASSWORD_CHANGES.spend(str(user.pk))
    if not user.check_password(old):
        raise ValidationError({"old_password": "That is not your password."})
    with transaction.atomic():
        _set_password(user, new)
        audit.record(user, "password.changed", user, "Changed their password")
