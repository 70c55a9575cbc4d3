"""What the import and export commands share."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import PermissionDenied, ValidationError

from assessment.accounts.models import User
from assessment.core.errors import Conflict, problems_of
from assessment.imports.catalogue import choose_owner, owners_seen_by
from assessment.register.models import Structure
from engine.errors import InputError, Problem


@contextmanager
def refusals_as_input_errors() -> Iterator[None]:
    try:
        yield
    except (PermissionDenied, Conflict) as error:
        raise InputError(str(error)) from error
    except ValidationError as error:
        problems = (
            Problem(each.message, tuple(f"--{key}" for key in each.path)) for each in problems_of(error)
        )
        raise InputError(problems) from error


def scope(username: str, owner: str | None, reference: str | None) -> tuple[User, Structure | None]:
    """The account to act as, and the one structure that is meant, if any."""
    user = User.objects.filter(username__iexact=username, is_active=True).first()
    if user is None:
        raise InputError(f"there is no active account named {username}")
    if not reference:
        return user, None
    found = Structure.objects.visible_to(user).filter(reference__iexact=reference.strip())
    if owner or found.count() > 1:
        found = found.filter(owner=choose_owner(owners_seen_by(user), owner))
    if (structure := found.first()) is None:
        raise InputError(f"{user.username} can see no structure with the reference {reference}")
    return user, structure
