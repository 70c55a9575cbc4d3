"""Load the demonstration stock: invented organisations and bridges, and accounts named for roles."""

import functools
from importlib import resources
from pathlib import Path

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.db import transaction

from assessment.accounts import services as accounts
from assessment.accounts.models import Organisation, Role, User
from assessment.audit import services as audit
from assessment.audit.models import AuditEntry
from assessment.register import extensions
from assessment.register import services as register
from assessment.register.extensions import Demo
from assessment.register.grants import grant_access
from assessment.register.models import Structure
from engine.bridge import Bridge, read_bridge
from engine.bridge.frame import Frame
from engine.errors import InputError

OWNER = "Demonstration Highways (invented)"
CONSULTANT = "Demonstration Consultants (invented)"
INDEPENDENT = "Demonstration Checkers (invented)"
# Username, organisation, role and team.
ACCOUNTS = (
    ("assessor", OWNER, Role.ASSESSOR, "Assessment team"),
    ("checker", OWNER, Role.CHECKER, "Checking team"),
    ("approver", OWNER, Role.APPROVER, "Technical approval"),
    ("asset-manager", OWNER, Role.ASSET_MANAGER, ""),
    ("administrator", OWNER, Role.ADMINISTRATOR, ""),
    ("viewer", OWNER, Role.VIEWER, ""),
    ("consultant-assessor", CONSULTANT, Role.ASSESSOR, "Assessment team"),
    ("consultant-checker", CONSULTANT, Role.CHECKER, "Checking team"),
    ("independent-checker", INDEPENDENT, Role.CHECKER, ""),
)
# Later states of Mill Lane, which a visitor reaches by adding evidence to it.
LEFT_OUT = ("mill-lane-cored.yaml", "mill-lane-corroded.yaml")
# Invented roads and obstacles, by bridge file.
CROSSINGS = {
    "mill-lane.yaml": {"road": "Mill Lane", "obstacle": "Mill Race"},
    "three-span-tee.yaml": {"road": "Weir Road", "obstacle": "Weir Cut"},
    "cantilevered-voided-slab.yaml": {"road": "Quarry Road", "obstacle": "Quarry Cutting"},
    "spalled-beam.yaml": {"road": "Tannery Street", "obstacle": "Tannery Brook"},
    "beam-and-slab.yaml": {"road": "Tannery Road", "obstacle": "Tannery Brook"},
    "half-joints.yaml": {"road": "Gallows Hill", "obstacle": "Saltings Bypass"},
    "crosshead-and-abutment.yaml": {"road": "Ropewalk", "obstacle": "Saltings Bypass"},
    "pier.yaml": {"road": "Saltings Lane", "obstacle": "Saltings Bypass"},
    "pre-tensioned-deck.yaml": {"road": "Station Road", "obstacle": "Branch line"},
    "post-tensioned-deck.yaml": {"road": "Marsh Road", "obstacle": "Salt Creek"},
    "skew-slab.yaml": {"road": "Drove End", "obstacle": "Drove Drain"},
    "plastic-slab.yaml": {"road": "Tanyard Lane", "obstacle": "Tanyard Leat"},
    "box-culvert.yaml": {"road": "Sluice Road", "obstacle": "Sluice Drain"},
    "portal.yaml": {"road": "Coast Road", "obstacle": "Cart Gap"},
    "arch.yaml": {"road": "Packhorse Lane", "obstacle": "Pack Beck"},
    "continuous-deck.yaml": {"road": "Osier Way", "obstacle": "Osier Beds"},
    "whole-bridge.yaml": {"road": "Tanners Way", "obstacle": "River Tan"},
    "footbridge.yaml": {"road": "Withy Walk", "obstacle": "Osier Beds"},
}
FRAMES = {"box": Structure.Form.CULVERT, "portal": Structure.Form.FRAME, "arch": Structure.Form.ARCH}
FORMS = {"voided_slab": Structure.Form.VOIDED_SLAB, "box": Structure.Form.BOX_GIRDER}


def load() -> Demo:
    """Add whatever is missing. Nothing that a visitor has changed is put back."""
    with transaction.atomic():
        owner = _organisation(OWNER, Organisation.Kind.OWNER)
        consultant = _organisation(CONSULTANT, Organisation.Kind.CONSULTANT)
        independent = _organisation(INDEPENDENT, Organisation.Kind.CONSULTANT)
        users = _users({each.name: each for each in (owner, consultant, independent)})
        demo = Demo(owner, consultant, independent, users, _structures(owner, users["assessor"]))
    loaders = [extensions.DemoLoader("access", _share, order=0), *extensions.demo_loaders]
    for loader in sorted(loaders, key=lambda each: each.order):
        summary = f"Loaded demonstration data: {loader.name}"
        with transaction.atomic():
            if not AuditEntry.objects.filter(
                action="demo.loaded", organisation=owner, summary=summary
            ).exists():
                loader.load(demo)
                audit.record(None, "demo.loaded", owner, summary, organisation=owner)
    return demo


def _password_file() -> Path:
    return settings.HOME / "demo-password"


def password() -> str:
    """The demonstration accounts' password: generated once, and kept so that every start can print it."""
    path = _password_file()
    if not path.exists():
        path.touch(mode=0o600)
    if not path.read_text():
        path.write_text(accounts.generate_password())
    return path.read_text().strip()


def _organisation(name: str, kind: str) -> Organisation:
    found = Organisation.objects.filter(name=name, is_demonstration=True).first()
    return found or accounts.create_organisation(name, kind, is_demonstration=True)


def _users(organisations: dict[str, Organisation]) -> dict[str, User]:
    users, lost = {}, not _password_file().exists()
    # Hashing is slow by design, and these accounts share one password.
    hashed = functools.cache(lambda: make_password(password()))
    for username, organisation, role, team in ACCOUNTS:
        user = User.objects.filter(username__iexact=username).first()
        if user is None:
            name, email = f"Demonstration {username.replace('-', ' ')}", f"{username}@demonstration.invalid"
            user = accounts.create_user(None, username, password=None, full_name=name, email=email)
            accounts.set_membership(None, organisations[organisation], user, [role], team)
        elif user.memberships.filter(organisation__is_demonstration=False).exists():
            raise InputError(
                f"a real account is named {username}, so the demonstration needs a SPANRATE_HOME of its own"
            )
        if lost or not user.has_usable_password():
            user.password = hashed()
            user.save(update_fields=["password"])
        users[username] = user
    return users


def _form(bridge: Bridge) -> str:
    if isinstance(bridge.deck, Frame):
        return FRAMES[bridge.deck.form]
    section = next(iter(bridge.sections.values()))
    usual = Structure.Form.SLAB if section.member == "slab" else Structure.Form.BEAM_AND_SLAB
    return FORMS.get(section.shape.type, usual)


def _structures(owner: Organisation, assessor: User) -> dict[str, Structure]:
    structures = {}
    for file in sorted(resources.files("fixtures").joinpath("bridges").iterdir(), key=lambda each: each.name):
        if not file.name.endswith(".yaml") or file.name in LEFT_OUT:
            continue
        note = f"From the demonstration file {file.name}"
        structure = owner.structures.filter(revisions__number=1, revisions__note=note).first()
        if structure is None:
            bridge = read_bridge(file.read_bytes())
            if bridge.deck is None or owner.structures.filter(reference__iexact=bridge.reference).exists():
                continue
            structure = register.create_from_bridge(
                assessor,
                owner,
                bridge,
                note=note,
                form=_form(bridge),
                is_invented=True,
                **CROSSINGS.get(file.name, {}),
            )
        structures[file.name.removesuffix(".yaml")] = structure
    return structures


def _share(demo: Demo) -> None:
    """The other organisations get every second structure, Mill Lane among them."""
    ordered = sorted(demo.structures.values(), key=lambda each: each.reference)
    shared = ordered[ordered.index(demo.structures["mill-lane"]) % 2 :: 2]
    manager = demo.users["asset-manager"]
    grant_access(manager, demo.owner, demo.consultant, [Role.ASSESSOR, Role.CHECKER], shared)
    grant_access(manager, demo.owner, demo.independent, [Role.CHECKER], shared)
