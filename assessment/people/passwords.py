"""Reset and change passwords, without showing which addresses have accounts."""

import threading
from datetime import timedelta

from axes.utils import reset as end_lockout
from django.conf import settings
from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.tokens import default_token_generator as tokens
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.encoding import force_bytes
from django.utils.http import urlsafe_base64_encode

from assessment.accounts.models import User
from assessment.accounts.services import unlink_identity
from assessment.audit import services as audit
from assessment.core.errors import Conflict
from assessment.people import mail
from assessment.people.members import revoke_all_tokens
from assessment.people.models import Attempt

WINDOW = timedelta(hours=1)
RESETS_AN_ADDRESS, RESETS_A_CLIENT, CHANGES_A_USER = 3, 30, 10


class TooMany(Conflict):
    code = "throttled"

    def __init__(self) -> None:
        super().__init__("There have been too many tries. Wait an hour, and then try again.")


@transaction.atomic
def _allowed(key: str, limit: int) -> bool:
    Attempt.objects.filter(at__lt=timezone.now() - WINDOW).delete()
    digest = salted_hmac("people.attempt", key, algorithm="sha256").hexdigest()
    if Attempt.objects.filter(digest=digest).count() >= limit:
        return False
    Attempt.objects.create(digest=digest)
    return True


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
    with transaction.atomic():
        allowed = _allowed(f"client:{client}", RESETS_A_CLIENT) and _allowed(
            f"address:{email.casefold()}", RESETS_AN_ADDRESS
        )
        users = list(User.objects.filter(email__iexact=email, is_active=True)) if allowed and email else []
        for user in users:
            audit.record(None, "password.reset_requested", user, f"Sent a reset link for {user.username}")
    if not allowed:
        raise TooMany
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
    end_lockout(username=user.username)
    revoke_all_tokens(user, user)
    unlink_identity(user)
    audit.record(user, "password.reset", user, "Reset their password")


def count_password_change(user: User) -> None:
    if not _allowed(f"user:{user.pk}", CHANGES_A_USER):
        raise TooMany


def change_password(user: User, old: str, new: str) -> None:
    count_password_change(user)
    if not user.check_password(old):
        raise ValidationError({"old_password": "That is not your password."})
    with transaction.atomic():
        _set_password(user, new)
        audit.record(user, "password.changed", user, "Changed their password")
