"""Who may screen, and which structures they mean."""

import re
from collections import defaultdict
from collections.abc import Sequence

from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.db.models.functions import Lower
from django.shortcuts import get_object_or_404

from assessment.accounts.access import organisations_of
from assessment.accounts.models import Organisation, Role, User
from assessment.register.models import Structure
from assessment.screening.models import Route, Screening
from engine.errors import InputError, Problem

SCREENERS = (Role.ASSET_MANAGER, Role.ASSESSOR)
MOST_STRUCTURES, _MOST_PROBLEMS = 5_000, 20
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


def _matches(user: User, references: Sequence[str]) -> dict[str, list[tuple[int, str]]]:
    """The id and the owner of each visible structure, by its reference in lower case."""
    rows = Structure.objects.visible_to(user).annotate(key=Lower("reference"))
    # SQLite lowers only the letters of ASCII, so the exact spelling is tried too.
    rows = rows.filter(Q(key__in=[each.lower() for each in references]) | Q(reference__in=references))
    found = defaultdict(list)
    for pk, reference, owner in rows.values_list("pk", "reference", "owner__name"):
        found[reference.lower()].append((pk, owner))
    return found


def structures_named(user: User, text: str) -> list[int]:
    """One reference to a line, or with commas between. Where owners share one, `#id` after it says which."""
    lines = [
        line for each in text.replace("\ufeff", "").splitlines() if (line := each.partition("\t")[0].strip())
    ]
    _require_count(len(lines))
    parts = {line: [part for each in re.split("[,;]", line) if (part := each.strip())] for line in lines}
    _require_count(sum(map(len, parts.values())) or 1)
    marked = {line: mark for line in lines if (mark := _WITH_ID.fullmatch(line))}
    known = _matches(
        user, [*{*lines, *(each[1] for each in marked.values()), *(p for v in parts.values() for p in v)}]
    )
    ids, problems = [], []
    for number, line in enumerate(lines, 1):
        if (mark := marked.get(line)) and int(mark[2]) in dict(known.get(mark[1].lower(), ())):
            ids.append(int(mark[2]))
            continue
        for name in [line] if line.lower() in known else parts[line]:
            found = known.get(name.lower(), [])
            ids += [pk for pk, _ in found]
            if not found:
                problems.append(
                    f"line {number}: no structure that you can see has the reference “{name[:60]}”"
                )
            elif len(found) > 1:
                choices = " or ".join(f"“{name} #{pk}” for that of {owner}" for pk, owner in found[:4])
                problems.append(f"line {number}: several owners use this reference; write {choices}")
    if problems:
        raise InputError(Problem(each, ("structures",)) for each in problems[:_MOST_PROBLEMS])
    return ids


def lines_for(user: User, ids: Sequence[int]) -> dict[int, str]:
    """What `structures_named` reads back as each of these structures, leaving out any that is not visible."""
    names = dict(Structure.objects.visible_to(user).filter(pk__in=ids).values_list("pk", "reference"))
    known = _matches(user, list(names.values()))
    return {
        pk: names[pk] + (f" #{pk}" if len(known[names[pk].lower()]) > 1 else "") for pk in ids if pk in names
    }
