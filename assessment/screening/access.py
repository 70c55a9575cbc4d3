"""Who may screen, and which structures they mean."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.db.models.functions import Lower
from django.shortcuts import get_object_or_404

from assessment.accounts.access import organisations_of
from assessment.accounts.models import Organisation, Role, User
from assessment.register.models import Structure
from assessment.register.search import SEARCHED
from assessment.screening.models import Route, Screening
from engine.errors import InputError, Problem

SCREENERS = (Role.ASSET_MANAGER, Role.ASSESSOR)
MOST_STRUCTURES, _MOST_PROBLEMS = 5_000, 20
#: Each structure of a pasted table may come with its name.
_MOST_NAMES = 2 * MOST_STRUCTURES
_NEEDS = "This needs the role of asset manager or assessor"
_WITH_ID = re.compile(r"(.*\S)\s+#(\d{1,15})", re.ASCII)


def may_screen(user: User) -> bool:
    return organisations_of(user, *SCREENERS).exists()


def require_screener(user: User) -> None:
    if not may_screen(user):
        raise PermissionDenied(f"{_NEEDS}.")


def get_route(user: User, pk: int) -> Route:
    return get_object_or_404(Route.objects.visible_to(user).select_related("organisation"), pk=pk)


def get_screening(user: User, pk: int) -> Screening:
    return get_object_or_404(Screening.objects.visible_to(user), pk=pk)


def _require_count(count: int) -> None:
    if not 1 <= count <= MOST_STRUCTURES:
        raise InputError(f"choose 1 to {MOST_STRUCTURES:,} structures; found {count:,}", ("structures",))


def acting_for(actor: User, ids: Sequence[int]) -> Organisation:
    """Check the actor's role on every structure, and give the organisation that will keep the work."""
    own = list(organisations_of(actor, *SCREENERS).order_by("pk"))
    if not own:
        raise PermissionDenied(f"{_NEEDS}.")
    _require_count(len(ids))
    owners = dict(
        Structure.objects.visible_to(actor, *SCREENERS).filter(pk__in=ids).values_list("pk", "owner")
    )
    if missing := [pk for pk in ids if pk not in owners]:
        if seen := Structure.objects.visible_to(actor).filter(pk__in=missing).first():
            if seen.archived_at:
                raise InputError(
                    f"{seen} {seen.archive_notice}; correct the list or the route", ("structures",)
                )
            raise PermissionDenied(f"{_NEEDS} on {seen}.")
        raise InputError(
            f"there is no structure with the id {missing[0]}, or it is not shared with you", ("structures",)
        )
    if holder := next((each for each in own if each.pk == owners[ids[0]]), None):
        return holder
    granted = Q(grants_held__structures=ids[0], grants_held__revoked_at=None)
    return Organisation.objects.filter(granted, pk__in=[each.pk for each in own]).first() or own[0]


def every_structure(actor: User) -> list[int]:
    return list(
        Structure.objects.visible_to(actor, *SCREENERS).values_list("pk", flat=True)[: MOST_STRUCTURES + 1]
    )


class _Match(NamedTuple):
    pk: int
    owner: str
    #: Its name, road and so on, in lower case.
    details: set[str]


def _matches(user: User, references: Collection[str]) -> dict[str, list[_Match]]:
    """The visible structures, by their references in lower case."""
    rows = Structure.objects.visible_to(user).annotate(key=Lower("reference"))
    # SQLite lowers only the letters of ASCII, so the exact spelling is tried too.
    rows = rows.filter(Q(key__in=[each.lower() for each in references]) | Q(reference__in=references))
    found = defaultdict(list)
    for pk, owner, reference, *details in rows.values_list("pk", "owner__name", *SEARCHED):
        found[reference.lower()].append(_Match(pk, owner, {each.lower() for each in details}))
    return found


def _parts(cell: str) -> list[str]:
    return [part for each in re.split("[,;]", cell) if (part := each.strip())]


def _without_id(name: str) -> str:
    return mark[1] if (mark := _WITH_ID.fullmatch(name)) else name


def _meant_by(name: str, known: dict[str, list[_Match]]) -> list[_Match]:
    mark = _WITH_ID.fullmatch(name)
    marked = [each for each in known.get(mark[1].lower(), ()) if each.pk == int(mark[2])] if mark else []
    return marked or known.get(name.lower(), [])


def structures_named(user: User, text: str) -> list[int]:
    """References parted by lines, tabs or commas. Where owners share one, `#id` after it says which.

    A cell may repeat the name, road, obstacle or place of a structure before it on its line. Any other text is
    an error, since it may be a structure that was meant.
    """
    cells = [
        (number, cell)
        for number, line in enumerate(text.replace("\ufeff", "").splitlines(), 1)
        for each in line.split("\t")
        if (cell := each.strip())
    ]
    names = {name for _, cell in cells for name in (cell, *_parts(cell))}
    if len(names) > _MOST_NAMES:
        raise InputError(f"choose 1 to {MOST_STRUCTURES:,} structures; found more", ("structures",))
    known = _matches(user, names | set(map(_without_id, names)))
    ids, problems = [], []
    described: dict[int, set[str]] = defaultdict(set)
    for number, cell in cells:
        whole = _meant_by(cell, known) or cell.lower() in described[number]
        for name in [cell] if whole else _parts(cell):
            found = _meant_by(name, known)
            ids += [each.pk for each in found]
            described[number].update(*(each.details for each in found))
            if len(found) > 1:
                choices = " or ".join(f"“{name} #{each.pk}” for that of {each.owner}" for each in found[:4])
                problems.append(f"line {number}: several owners use this reference; write {choices}")
            elif not found and name.lower() not in described[number]:
                problems.append(
                    f"line {number}: no structure that you can see has the reference “{name[:60]}”"
                )
    if len(problems) > _MOST_PROBLEMS:
        problems[_MOST_PROBLEMS:] = [f"{len(problems) - _MOST_PROBLEMS:,} more could not be read"]
    if problems:
        raise InputError(Problem(each, ("structures",)) for each in problems)
    _require_count(len(set(ids)))
    return ids


def lines_for(user: User, ids: Sequence[int]) -> dict[int, str]:
    """What `structures_named` reads back as each of these structures, leaving out any that is not visible."""
    names = dict(Structure.objects.visible_to(user).filter(pk__in=ids).values_list("pk", "reference"))
    known = _matches(user, list(names.values()))
    return {
        pk: names[pk] + (f" #{pk}" if len(known[names[pk].lower()]) > 1 else "") for pk in ids if pk in names
    }
