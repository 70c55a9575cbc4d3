"""What other subjects add to a structure, in `AppConfig.ready`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from django.http import HttpRequest

    from assessment.accounts.models import Organisation, User
    from assessment.core.differences import Difference
    from assessment.register.models import Structure
    from engine.bridge import Bridge
    from engine.loading import LoadingSet
    from reports.context import ReportContext

Data = dict[str, Any]


@dataclass(frozen=True)
class Tab:
    """A tab on a structure's page. Its URL takes the structure's pk; its template names it by `key`."""

    key: str
    label: str
    url_name: str
    order: int = 50


@dataclass(frozen=True)
class StructurePanel:
    """A template on a structure's overview. `context` returns None to leave the panel out."""

    template: str
    context: Callable[[HttpRequest, Structure], Data | None]
    order: int = 50


@dataclass(frozen=True)
class InputSource:
    """Adds to a bridge file as it is frozen.

    `contribute(structure, data)` returns the new data and a JSON-ready snapshot of the records that it used,
    which the rating keeps under `name`. `changes(then, now)` gives what differs between two snapshots and puts a
    rating out of date, although the bridge file is the same.
    """

    name: str
    contribute: Callable[[Structure, Data], tuple[Data, Any]]
    changes: Callable[[Any, Any], list[Difference]] | None = None


@dataclass(frozen=True)
class Loading:
    """The loading set that an owner's structures are rated under, and whether the owner has confirmed it."""

    set: LoadingSet
    confirmed: bool


@dataclass(frozen=True)
class OverriddenStrength:
    """A material whose strength in the model is not the one that ratings use. `url` leads to the tests."""

    material: str
    text: str
    url: str


@dataclass(frozen=True)
class Demo:
    """What a loader starts from. `structures` is keyed by the bridge file's name, less `.yaml`."""

    owner: Organisation
    consultant: Organisation
    independent: Organisation
    users: dict[str, User]
    structures: dict[str, Structure]


@dataclass(frozen=True)
class DemoLoader:
    """Adds demonstration data. It runs once for each installation, in a transaction, under its `name`."""

    name: str
    load: Callable[[Demo], None]
    order: int = 50


structure_tabs: list[Tab] = []
structure_panels: list[StructurePanel] = []
input_sources: list[InputSource] = []
demo_loaders: list[DemoLoader] = []
# The first source that does not return None decides. With none, the default set applies, unconfirmed.
loading_sources: list[Callable[[Organisation], Loading | None]] = []
# Each is told that a structure's model, evidence or required level has changed: after the commit, under its lock.
structure_followers: list[Callable[[Structure], None]] = []
# Each is told of an owner's new loading, in the transaction that changes it.
loading_followers: list[Callable[[Organisation, Loading], None]] = []
# Each says, in sentences, why a structure cannot be archived or merged away yet.
archive_obstacles: list[Callable[[Structure], Iterable[str]]] = []
# Each says, in sentences, what a duplicate would leave behind that could lower the rating of the one that is kept.
merge_obstacles: list[Callable[[Structure, Structure], Iterable[str]]] = []
# Each moves its records from a duplicate to the structure that is kept, under both locks, and counts them by name.
merge_followers: list[Callable[[User, Structure, Structure], dict[str, int]]] = []
# Each takes the structure, the rating's snapshots by source name, and the context so far.
report_sources: list[Callable[[Structure, Data, ReportContext], ReportContext]] = []
# Each says, in sentences, what restricts a structure today that its model does not show.
restriction_sources: list[Callable[[Structure], list[str]]] = []
# Each gives the materials of a structure's current model whose strengths are replaced as it is frozen.
overridden_strengths: list[Callable[[Structure], list[OverriddenStrength]]] = []
# Each is given the old model and the new as one is saved, under the structure's lock. It may raise `InputError`.
model_followers: list[Callable[[User, Structure, Bridge, Bridge], None]] = []
