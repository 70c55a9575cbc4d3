"""Mail to people who may not be logged in. Links start with SITE_URL, never with a request's host."""

import logging

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.mail import send_mail
from django.urls import reverse

logger = logging.getLogger(__name__)


def link(name: str, *args: str) -> str:
    return settings.SITE_URL + reverse(name, args=args)


def send(address: str, subject: str, body: str) -> bool:
    """Whether the message went to a mail server. With none, it is kept as a file."""
    try:
        send_mail(" ".join(subject.split()), body, None, [address])
    except (OSError, ValueError, ImproperlyConfigured):
        logger.exception("Could not send mail")
        return False
    return bool(settings.EMAIL_HOST)
