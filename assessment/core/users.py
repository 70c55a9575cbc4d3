"""The type of an account, for the layers beneath `accounts`."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    # django-stubs resolves this to the model that AUTH_USER_MODEL names.
    from django.contrib.auth.models import _User as User
else:
    from django.contrib.auth.base_user import AbstractBaseUser as User

__all__ = ["User"]
