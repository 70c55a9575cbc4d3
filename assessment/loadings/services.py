"""Save, choose and confirm an owner's loading sets."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import F, Max, TextField
from django.db.models.functions import Cast
from django.utils import timezone

from assessment.accounts.access import require_role_in
from assessment.accounts.models import Organisation, Role, User
from assessment.audit import services as audit
from assessment.core.errors import Conflict, StaleEdit
from assessment.loadings.figures import figures_hash, marked
from assessment.loadings.models import Confirmation, LoadingChoice, LoadingVersion, Withdrawal
from assessment.loadings.sets import CHOOSERS, CONFIRMERS, EDITORS, OwnedSet, current_set
from assessment.loadings.sources import loading_in_use
from assessment.register import extensions
from assessment.register.models import Structure
from engine.bridge.files import located
from engine.errors import InputError
from engine.loading import LoadingSet, default_loading, loading_data, loading_from_data, loading_hash


def _begin(actor: User, owner: Organisation, roles: tuple[Role, ...]) -> None:
    """Check the role, and make this owner's other changes of loading wait."""
    require_role_in(actor, owner, *roles)
    if owner.kind != Organisation.Kind.OWNER:
        raise PermissionDenied("Only an owner of structures has loading sets.")
    Organisation.objects.select_for_update(no_key=True).get(pk=owner.pk)


def _loading_changed(owner: Organisation) -> None:
    # An update alone would lock them in any order, and could deadlock with an import, which goes by id.
    list(owner.structures.order_by("pk").select_for_update(no_key=True).values_list("pk"))
    owner.structures.update(inputs_changed_at=timezone.now())
    for follow in extensions.loading_followers:
        follow(owner, loading_in_use(owner))


def missing_vehicles(owned: OwnedSet) -> dict[str, list[Structure]]:
    """Each vehicle that the set lacks, with the structures whose models name it and so could not be rated."""
    known = {each.name for each in owned.loading.special.vehicles}
    found: dict[str, list[Structure]] = {}
    structures = owned.owner.structures.in_use().alias(text=Cast("current_revision__data", TextField()))
    for structure in (
        structures.filter(text__contains='"special_vehicles"')
        .annotate(model=F("current_revision__data"))
        .only("reference", "name", "owner")
        .iterator()
    ):
        for name in structure.model.get("traffic", {}).get("special_vehicles", ()):
            if name not in known:
                found.setdefault(name, []).append(structure)
    return found


def _require_hash(owned: OwnedSet, seen_hash: str) -> None:
    if seen_hash != owned.hash:
        raise StaleEdit("These are not the figures that you were shown. Reload the set and read it again.")


@transaction.atomic
def save_set(
    actor: User, parent: OwnedSet, loading: LoadingSet, *, parent_hash: str, note: str = ""
) -> OwnedSet:
    """Save a copy of `parent`, marking whatever differs as corrected. It is not put into use."""
    owner = parent.owner
    _begin(actor, owner, EDITORS)
    _require_hash(parent, parent_hash)
    loading = marked(loading, parent.loading)
    if loading.name.casefold() == default_loading().name.casefold():
        raise InputError("give the copy a name of its own, so that no report mistakes it", ("name",))
    for data in owner.loading_versions.values_list("data", flat=True):
        if (data["name"].casefold(), data["version"]) == (loading.name.casefold(), loading.version):
            raise InputError("a set with this name already has this version; give a new one", ("version",))
    version = LoadingVersion(
        owner=owner,
        number=(owner.loading_versions.aggregate(last=Max("number"))["last"] or 0) + 1,
        data=loading_data(loading),
        hash=loading_hash(loading),
        parent=parent.version,
        parent_data=loading_data(parent.loading),
        author=actor,
        note=note.strip(),
    )
    version.full_clean()
    version.save()
    saved = OwnedSet(owner, version)
    after = {"hash": saved.hash, "copied_from": parent.hash, "note": version.note}
    audit.record(actor, "loading.saved", version, f"Saved {saved}", organisation=owner, after=after)
    return saved


@transaction.atomic
def choose_set(actor: User, chosen: OwnedSet, *, seen_hash: str) -> None:
    """Rate the owner's structures with this set from now on."""
    owner = chosen.owner
    _begin(actor, owner, CHOOSERS)
    _require_hash(chosen, seen_hash)
    previous = current_set(owner)
    if previous.number == chosen.number:
        return
    choice, _ = LoadingChoice.objects.update_or_create(owner=owner, defaults={"version": chosen.version})
    _loading_changed(owner)
    audit.record(
        actor,
        "loading.chosen",
        choice,
        f"Chose to rate with {chosen}",
        organisation=owner,
        before={"set": str(previous), "hash": previous.hash},
        after={"set": str(chosen), "hash": chosen.hash},
    )


def is_own_work(user: User, owned: OwnedSet) -> bool:
    """Whether the user saved this set, or one behind it that stands unconfirmed."""
    version = owned.version
    while version and not OwnedSet(owned.owner, version).confirmation:
        if version.author_id == user.pk:
            return True
        version = version.parent
    return False


@transaction.atomic
def confirm_set(actor: User, owned: OwnedSet, *, seen_hash: str, documents: str) -> Confirmation:
    owner = owned.owner
    _begin(actor, owner, CONFIRMERS)
    _require_hash(owned, seen_hash)
    if earlier := owned.confirmation:
        raise Conflict(f"{earlier.confirmed_by_name} has already confirmed this set.")
    if is_own_work(actor, owned):
        raise PermissionDenied("You entered figures in this set, so another approver must confirm it.")
    if not documents.strip():
        raise ValidationError({"documents": "Name the documents that you checked the figures against."})
    confirmation = Confirmation(
        owner=owner,
        title=str(owned),
        data=loading_data(owned.loading),
        hash=owned.hash,
        figures_hash=figures_hash(owned.loading),
        documents=documents.strip(),
        confirmed_by=actor,
        confirmed_by_name=str(actor),
    )
    confirmation.full_clean()
    confirmation.save()
    if confirmation.hash == current_set(owner).hash:
        _loading_changed(owner)
    after = audit.values(confirmation, ("hash", "documents"))
    audit.record(
        actor, "loading.confirmed", confirmation, f"Confirmed {owned}", organisation=owner, after=after
    )
    return confirmation


@transaction.atomic
def confirm_current(actor: User, owner: Organisation, documents: str) -> Confirmation:
    """Confirm the set in use, unless it is confirmed already. For scripts: a page must name the hash."""
    _begin(actor, owner, CONFIRMERS)
    owned = current_set(owner)
    return owned.confirmation or confirm_set(actor, owned, seen_hash=owned.hash, documents=documents)


@transaction.atomic
def withdraw_confirmation(actor: User, confirmation: Confirmation, reason: str) -> Withdrawal:
    owner = confirmation.owner
    _begin(actor, owner, CONFIRMERS)
    if Withdrawal.objects.filter(confirmation=confirmation).exists():
        raise Conflict("This confirmation has already been withdrawn.")
    withdrawal = Withdrawal(confirmation=confirmation, reason=reason.strip(), withdrawn_by=actor)
    withdrawal.full_clean()
    withdrawal.save()
    if confirmation.hash == current_set(owner).hash:
        _loading_changed(owner)
    summary = f"Withdrew the confirmation of {confirmation.title}"
    after = {"hash": confirmation.hash, "reason": withdrawal.reason}
    audit.record(actor, "loading.withdrawn", withdrawal, summary, organisation=owner, after=after)
    return withdrawal


def save_file(actor: User, parent: OwnedSet, content: bytes, *, parent_hash: str, note: str = "") -> OwnedSet:
    """As `save_set`, from YAML or JSON, with line numbers in any refusal."""
    with located(content) as data:
        return save_set(actor, parent, loading_from_data(data), parent_hash=parent_hash, note=note)
