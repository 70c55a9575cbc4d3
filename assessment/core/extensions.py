"""What a subject adds to the whole service, in `AppConfig.ready`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from assessment.core.users import User


@dataclass(frozen=True)
class NavItem:
    """A link in the top bar. `shown` runs on every page, so keep it cheap."""

    label: str
    url_name: str
    order: int = 50
    shown: Callable[[User], bool] = lambda user: True


nav_items: list[NavItem] = []
# The scheduler runs each when it starts, and then every hour.
hourly_tasks: list[Callable[[], None]] = []
# Each checks its subject's records against their hashes, and says what is wrong.
record_checks: list[Callable[[], Iterable[str]]] = []
