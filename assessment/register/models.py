import time
from functools import cached_property
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxLengthValidator, MaxValueValidator, MinValueValidator
from django.db import connection, models, transaction
from django.db.models import Case, F, Q, When
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils import timezone

from assessment.accounts.models import Membership, Organisation, Role, User, validate_roles
from assessment.core.models import AppendOnly, ExactJSONField
from assessment.register import extensions
from assessment.register.levels import REQUIRED_CHOICES, ROAD_LEVELS, Level, lower_than
from assessment.register.search import SearchTextField
from engine.bridge import Bridge, bridge_from_data
from engine.rating.result import FootbridgeResult
from engine.version import VERSION

#: What a stock is counted and sorted by. An index holds them all, so that the wide rows need not be read.
_COUNTED = (
    *("required_rank", "has_model", "changed_after_rating", "changed_after_approval", "rated_lower"),
    *(
        "approved_rank",
        "rated_rank",
        "earlier_rank",
        "year_built",
        "rated_by_engine",
        "approved_by_engine",
        "form",
        "archived_at",
    ),
)


class Headlined(models.Model):
    """A rating or a capacity. A footbridge's is shown as the crowd that it carries."""

    level = models.CharField(max_length=20, choices=Level)
    footbridge = models.JSONField(null=True, blank=True, help_text="The crowd that a footbridge carries.")

    class Meta:
        abstract = True

    def is_lower_than(self, other: "Headlined") -> bool:
        return Level(self.level).is_lower_than(other.level)

    def headline(self) -> str:
        """Each model takes this as its `get_level_display`, which Django would not let it inherit."""
        return FootbridgeResult(**self.footbridge).headline if self.footbridge else Level(self.level).label


def sight_of(user: User, *roles: Role, structure: str = "pk") -> Q:
    """The rule of `Structure.objects.visible_to`. A table that repeats the owner can use it without a join."""
    live = models.FilteredRelation(
        "organisation__grants_held", condition=Q(organisation__grants_held__revoked_at=None)
    )
    memberships = Membership.objects.filter(user=user, user__is_active=True).annotate(live=live)
    owners, grants = set(), set()
    anyone = not roles or Role.VIEWER in roles
    for owner, held, grant, granted in memberships.values_list(
        "organisation", "roles", "live__pk", "live__roles"
    ):
        usable = set(held) & set(roles)
        if anyone or usable:
            owners.add(owner)
        if grant and (anyone or usable & set(granted)):
            grants.add(grant)
    # The ids are spelt out, and an empty set drops its condition, so that the database can use an index.
    shared = AccessGrant.structures.through.objects.filter(accessgrant__in=grants).values("structure")
    return Q(owner__in=owners) | Q((f"{structure}__in", shared))


def flag(condition: Q) -> Case:
    """A condition as a column that is never null."""
    return Case(When(condition, then=True), default=False)


def _sign(condition: Q) -> Any:
    """A column that the database keeps true to a condition."""
    return models.GeneratedField(
        expression=flag(condition), output_field=models.BooleanField(), db_persist=True
    )


def overtaken() -> Q:
    """Those whose approved rating is out of date, or that have since rated lower."""
    since = Q(rated_lower=True) | Q(changed_after_approval=True) | ~Q(approved_by_engine=VERSION)
    return Q(approved_rank__isnull=False) & since


def lost_a_level() -> Q:
    """Those whose latest rating is a lower level than the approved one, and so stands provisionally."""
    return Q(rated_lower=True) & lower_than("rated_rank", "approved_rank")


def changed_since_rating() -> Q:
    """Those whose latest rating is out of date. `ratings.changes.changes_since` says why."""
    return Q(rated_rank__isnull=False) & (Q(changed_after_rating=True) | ~Q(rated_by_engine=VERSION))


class StructureQuerySet(models.QuerySet["Structure"]):
    def visible_to(self, user: User, *roles: Role) -> Self:
        """The structures that the user may see; with `roles`, those on which they hold any of them.

        An archived structure can be seen, but nobody holds a role on it.
        """
        seen = self.filter(sight_of(user, *roles))
        return seen.in_use() if roles and Role.VIEWER not in roles else seen

    def in_use(self) -> Self:
        return self.filter(archived_at=None)

    def with_ratings(self) -> Self:
        """Fetch each owner, approved capacity, earlier rating and summary of the latest in the same query."""
        bulky = (f"latest_rating__{name}" for name in ("input", "snapshots", "loading", "result"))
        rows = self.select_related("owner", "latest_rating", "capacity", "earlier_rating").defer(*bulky)
        return rows.annotate(capacity_overtaken=flag(overtaken()))

    def mark_inputs_changed(self) -> None:
        """After a change to their models or evidence. They are out of date until the followers find otherwise."""
        now = timezone.now()
        self.update(inputs_changed_at=now, rated_input_changed=True, approved_input_changed=True)
        # Of many changes in one transaction, only the last is followed.
        self.filter(inputs_changed_at=now).tell_followers()

    def tell_followers(self) -> None:
        """After the commit, and one structure at a time, so that no lock is held for long."""

        def tell() -> None:
            for done, pk in enumerate(list(self.filter(has_model=True).values_list("pk", flat=True))):
                if done and connection.vendor == "sqlite":
                    # Its writers do not queue but try again, and would never find the lock free.
                    time.sleep(0.01)
                with transaction.atomic():
                    structure = Structure.objects.select_for_update(no_key=True).get(pk=pk)
                    for follow in extensions.structure_followers:
                        follow(structure)

        transaction.on_commit(tell, robust=True)


class Structure(models.Model):
    class Form(models.TextChoices):
        SLAB = "slab", "Slab"
        VOIDED_SLAB = "voided_slab", "Voided slab"
        BEAM_AND_SLAB = "beam_and_slab", "Beam and slab"
        BOX_GIRDER = "box_girder", "Box girder"
        FRAME = "frame", "Portal frame"
        CULVERT = "culvert", "Culvert"
        ARCH = "arch", "Arch"
        OTHER = "other", "Other"

    owner = models.ForeignKey(Organisation, models.PROTECT, related_name="structures")
    reference = models.CharField(max_length=60)
    name = models.CharField(max_length=200)
    road = models.CharField("road carried", max_length=200, blank=True)
    obstacle = models.CharField("obstacle crossed", max_length=200, blank=True)
    place = models.CharField(max_length=200, blank=True)
    latitude = models.FloatField(
        null=True, blank=True, validators=[MinValueValidator(-90), MaxValueValidator(90)]
    )
    longitude = models.FloatField(
        null=True, blank=True, validators=[MinValueValidator(-180), MaxValueValidator(180)]
    )
    form = models.CharField(max_length=30, choices=Form, blank=True)
    year_built = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=[MinValueValidator(1000), MaxValueValidator(2100)]
    )
    required_level = models.CharField(
        max_length=20, choices=REQUIRED_CHOICES, default=Level.NORMAL_TRAFFIC.value
    )
    notes = models.TextField(blank=True, validators=[MaxLengthValidator(20_000)])
    is_invented = models.BooleanField(default=False)

    version = models.PositiveIntegerField(default=1, help_text="Rises with each edit of the details above.")
    created_at = models.DateTimeField(default=timezone.now)
    updated_at = models.DateTimeField(default=timezone.now)
    archived_at = models.DateTimeField(null=True, blank=True)
    archive_reason = models.CharField(max_length=500, blank=True)
    merged_into = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="duplicates", db_index=False
    )
    inputs_changed_at = models.DateTimeField(default=timezone.now)
    current_revision = models.ForeignKey(
        "ModelRevision", models.PROTECT, null=True, blank=True, related_name="+"
    )
    latest_rating = models.ForeignKey(
        "ratings.Rating", models.PROTECT, null=True, blank=True, related_name="+"
    )
    earlier_rating = models.ForeignKey(
        "stock.EarlierRating", models.PROTECT, null=True, blank=True, related_name="+"
    )

    # Copied from those two ratings and the approved capacity, so that a stock is counted and sorted without them.
    rated_rank = models.PositiveSmallIntegerField(null=True, blank=True)
    rated_at = models.DateTimeField(null=True, blank=True)
    rated_by_engine = models.CharField(max_length=40, blank=True)
    earlier_rank = models.PositiveSmallIntegerField(null=True, blank=True)
    approved_rank = models.PositiveSmallIntegerField(null=True, blank=True)
    approved_rating = models.BigIntegerField(null=True, blank=True)
    approved_at = models.DateTimeField(null=True, blank=True)
    approved_by_engine = models.CharField(max_length=40, blank=True)
    now_fails = models.TextField(
        blank=True, help_text="What the approved rating passes and the latest fails, in words."
    )
    # How the latest and the approved rating differ from what would be rated now.
    rated_input_changed = models.BooleanField(default=False)
    rated_loading_changed = models.BooleanField(default=False)
    approved_input_changed = models.BooleanField(default=False)
    approved_loading_changed = models.BooleanField(default=False)
    limit_too_high = models.BooleanField(default=False, help_text="A weight limit is above the capacity.")
    # Null for a footbridge.
    required_rank = models.GeneratedField(
        expression=Case(*(When(required_level=level.value, then=level.rank) for level in ROAD_LEVELS)),
        output_field=models.PositiveSmallIntegerField(),
        db_persist=True,
    )
    has_model = _sign(Q(current_revision__isnull=False))
    changed_after_rating = _sign(Q(rated_input_changed=True) | Q(rated_loading_changed=True))
    changed_after_approval = _sign(Q(approved_input_changed=True) | Q(approved_loading_changed=True))
    rated_lower = _sign(
        (lower_than("rated_rank", "approved_rank") & Q(latest_rating__gt=F("approved_rating")))
        | ~Q(now_fails="")
    )
    search_text = SearchTextField(default="", editable=False)

    objects = StructureQuerySet.as_manager()

    class Meta:
        ordering = ["reference", "pk"]
        indexes = [
            *(models.Index(fields=["owner", name, "id"]) for name in ("reference", "name", "road", "form")),
            models.Index(fields=["owner", "id", *_COUNTED], name="structure_in_brief"),
            models.Index(
                fields=["merged_into"], condition=Q(archived_at__isnull=False), name="structure_archived"
            ),
        ]
        constraints = [
            models.UniqueConstraint(
                "owner",
                Lower("reference"),
                name="reference_unique_in_owner",
                violation_error_message="The owner already has a structure with this reference.",
            )
        ]

    def __str__(self) -> str:
        return f"{self.reference} {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("register:detail", args=[self.pk])

    def clean(self) -> None:
        if (self.latitude is None) != (self.longitude is None):
            missing = "latitude" if self.latitude is None else "longitude"
            raise ValidationError({missing: "Give both latitude and longitude, or neither."})
        if self.latitude != self.latitude or self.longitude != self.longitude:
            raise ValidationError({"latitude": "Latitude and longitude must be numbers."})

    @property
    def archive_notice(self) -> str:
        """Why it can no longer be used, to follow its name."""
        return f"was merged into {self.merged_into}" if self.merged_into else "is archived"

    @property
    def is_below_required(self) -> bool:
        return self.latest_rating is not None and not Level(self.latest_rating.level).meets(
            self.required_level
        )

    @property
    def earlier_is_below_required(self) -> bool:
        return self.earlier_rank is not None and not Level.of_rank(self.earlier_rank).meets(
            self.required_level
        )

    @cached_property
    def capacity_overtaken(self) -> bool:
        """`with_ratings` fills this in, and saves the query."""
        return Structure.objects.filter(overtaken(), pk=self.pk).exists()

    @property
    def changed_since_rating(self) -> bool:
        """Whether the latest rating is out of date."""
        return self.rated_rank is not None and (self.changed_after_rating or self.rated_by_engine != VERSION)

    @property
    def provisional_level(self) -> Level | None:
        """The latest rating's level, if it is lower than the approved capacity."""
        rated, approved = self.rated_rank, self.approved_rank
        if rated is None or approved is None:
            return None
        level = Level.of_rank(rated)
        return level if level.is_lower_than(Level.of_rank(approved)) else None


class ModelRevision(AppendOnly):
    """One version of a structure's bridge file, before evidence is added to it."""

    structure = models.ForeignKey(Structure, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    data = ExactJSONField()
    hash = models.CharField(max_length=64)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    note = models.CharField(max_length=500, blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["structure", "number"], name="one_revision_a_number")]

    def __str__(self) -> str:
        return f"Revision {self.number}"

    @cached_property
    def bridge(self) -> Bridge:
        return bridge_from_data(self.data)


class AccessGrant(models.Model):
    """An owner shares chosen structures with another organisation.

    Every member of that organisation can see them, and acts in those of their own roles that the grant names.
    """

    owner = models.ForeignKey(Organisation, models.PROTECT, related_name="grants_given")
    grantee = models.ForeignKey(Organisation, models.PROTECT, related_name="grants_held")
    roles = models.JSONField(default=list, validators=[validate_roles])
    structures = models.ManyToManyField(Structure, related_name="grants")
    granted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    revoked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.owner} to {self.grantee}"
