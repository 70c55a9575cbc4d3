"""Tell people what waits for them. Mail goes after the commit, and its failure undoes nothing."""

import logging
from collections.abc import Iterable

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db import transaction

from assessment.accounts.models import Role, User
from assessment.approval.models import Assessment, SubStandard
from assessment.ratings.models import Rating
from assessment.register.access import standings_on
from assessment.register.models import Structure

logger = logging.getLogger(__name__)


def holders(structure: Structure, role: Role) -> list[User]:
    return list({each.user.pk: each.user for each in standings_on(structure) if role in each.roles}.values())


def notify(
    actor: User | None,
    people: Iterable[User],
    news: str,
    about: Assessment | SubStandard | Rating,
    note: str = "",
) -> None:
    """`news` is the subject line, so it is always our own words. Users' text goes in the body alone.

    The actor is not told of their own step. With no actor, the news is the service's own, and all are told.
    """
    sender = f"From {actor}{':' if note else '.'}" if actor else ""
    lines = [f"{news}.", f"{about.structure}: {about}", sender, note]
    body = "\n\n".join([*filter(None, lines), settings.SITE_URL + about.get_absolute_url()])
    addresses = sorted({each.email for each in people if each.email and each != actor})
    messages = [EmailMessage(f"[Spanrate] {news}", body, to=[address]) for address in addresses]
    if messages:
        transaction.on_commit(lambda: _send(messages))


def _send(messages: list[EmailMessage]) -> None:
    try:
        with get_connection() as connection:
            for message in messages:
                try:
                    connection.send_messages([message])
                except Exception as error:
                    logger.warning("Mail to %r was not sent: %r", message.to[0], error)
    except Exception as error:
        logger.warning("The mail server could not be used, so some mail was not sent: %r", error)
