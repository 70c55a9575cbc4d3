"""Five wrong passwords lock an account from one address, on every page that logs in."""

import logging
from typing import Any

from django.http import HttpRequest

from assessment.accounts.models import User
from assessment.core.throttling import Limit, TooMany

LOG_INS = Limit("log-ins", 5, 15 * 60, "The password was wrong 5 times.")
logger = logging.getLogger(__name__)


def _who(request: HttpRequest, username: str) -> str:
    """With the password's hash, so that a reset ends the lock-out from every address."""
    password = User.objects.filter(username=username).values_list("password", flat=True).first()
    return f"{request.META.get('REMOTE_ADDR')}:{username}:{password}"


class Lockout:
    """An authentication backend that counts each try, and leaves the password to the next backend."""

    def authenticate(self, request: HttpRequest | None, username: str = "", **credentials: Any) -> None:
        if request is None:
            return
        try:
            LOG_INS.spend(_who(request, username))
        except TooMany:
            logger.warning("%r is locked out from %s", username, request.META.get("REMOTE_ADDR"))
            raise


def forget_tries(request: HttpRequest, user: User, **kwargs: Any) -> None:
    LOG_INS.forget(_who(request, user.username))
