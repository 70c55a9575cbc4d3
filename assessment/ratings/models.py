import copy
from functools import cached_property
from typing import ClassVar, Self

from django.db import models
from django.urls import reverse
from django.utils import timezone

from assessment.accounts.models import User
from assessment.core.models import AppendOnly, AppendOnlyQuerySet, ExactJSONField
from assessment.jobs.models import Job
from assessment.register.models import Headlined, ModelRevision, Structure
from engine.bridge import Bridge, bridge_from_data
from engine.bridge.units import units_of
from engine.loading import LoadingSet, stored_loading
from engine.rating.result import Governing, LevelResult, RatingResult


class RatingQuerySet(AppendOnlyQuerySet["Rating"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(structure__in=Structure.objects.visible_to(user))

    def summaries(self) -> Self:
        """For lists: leaves the bulky columns behind."""
        rows = self.select_related("requested_by", "revision")
        return rows.defer("input", "snapshots", "loading", "result", "revision__data")


class Rating(AppendOnly, Headlined):
    """A frozen input with its result and report. It never changes."""

    class Purpose(models.TextChoices):
        """Only a rating of the current model becomes the structure's latest rating."""

        CURRENT = "current", "Current model"
        CHECK = "check", "Independent check"
        STUDY = "study", "Study"

    structure = models.ForeignKey(Structure, models.PROTECT, related_name="ratings")
    number = models.PositiveIntegerField(help_text="Counts this structure's ratings.")
    purpose = models.CharField(max_length=10, choices=Purpose)
    revision = models.ForeignKey(ModelRevision, models.PROTECT, null=True, blank=True, related_name="ratings")
    job = models.OneToOneField(Job, models.PROTECT, related_name="rating")
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    frozen_at = models.DateTimeField()
    created_at = models.DateTimeField(default=timezone.now)

    rank = models.PositiveSmallIntegerField(help_text="Orders the levels: higher carries more.")
    factors = ExactJSONField(help_text="Each level's capacity factor.")
    engine_version = models.CharField(max_length=40)
    input_hash = models.CharField(max_length=64)
    loading_hash = models.CharField(max_length=64)
    loading_confirmed = models.BooleanField()
    result_hash = models.CharField(max_length=64)
    pdf = models.FileField(max_length=200, blank=True)
    pdf_hash = models.CharField(max_length=64, blank=True)

    input = ExactJSONField(help_text="The bridge file that was rated, evidence included.")
    snapshots = ExactJSONField(default=dict, help_text="The records that each input source used.")
    loading = ExactJSONField()
    result = ExactJSONField()

    #: From 1, on the copy that `of_deck` gives.
    deck_number = 0

    objects: ClassVar = RatingQuerySet.as_manager()
    get_level_display = Headlined.headline

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["structure", "number"], name="one_rating_a_number")]

    def __str__(self) -> str:
        return f"Rating {self.number}"

    def get_absolute_url(self) -> str:
        return self._address("detail", "deck")

    @property
    def working_url(self) -> str:
        return self._address("working", "deck_working")

    def _address(self, whole: str, of_deck: str) -> str:
        if self.deck_number:
            return reverse(f"ratings:{of_deck}", args=[self.pk, self.deck_number])
        return reverse(f"ratings:{whole}", args=[self.pk])

    def of_deck(self, number: int) -> Self:
        """A copy to show, whose bridge and outcome are those of one of its decks."""
        deck, other = self.outcome.decks[number - 1], copy.copy(self)
        unit = next(each for each in units_of(self.bridge) if each.name == deck.name)
        other.deck_number, other.bridge, other.outcome = number, unit.bridge, deck.result
        return other

    def deck_with(self, case: Governing) -> tuple[Self, Governing | None]:
        """The deck that is weakest under one of its loadings, and that deck's own result for it."""
        names = [each.name for each in self.outcome.decks]
        index = names.index((case.deck or case).deck_name)
        return self.of_deck(index + 1), self.outcome.of_deck(self.outcome.decks[index], case)

    @property
    def description(self) -> str:
        """What was rated, as "Revision 2" or "Independent check of a separate model"."""
        if self.purpose == self.Purpose.CURRENT:
            return str(self.revision)
        return f"{self.get_purpose_display()} of {str(self.revision or 'a separate model').lower()}"

    @cached_property
    def bridge(self) -> Bridge:
        return bridge_from_data(self.input)

    @cached_property
    def loading_set(self) -> LoadingSet:
        return stored_loading(self.loading)

    @cached_property
    def outcome(self) -> RatingResult:
        return RatingResult.model_validate(self.result)

    @property
    def all_levels(self) -> dict[str, LevelResult]:
        """The levels, heaviest first, and then the fire engines."""
        return self.outcome.levels | self.outcome.fire_engines

    @property
    def other_loadings(self) -> dict[str, Governing]:
        """Each case of each special vehicle, and model 2. They stand beside the rating, and do not set it."""
        vehicles = enumerate(self.outcome.special_vehicles.values())
        found: dict[str, Governing] = {
            f"special-{number}-{index}": case
            for number, vehicle in vehicles
            for index, case in enumerate(vehicle.cases)
        }
        if self.outcome.model_2:
            found["model-2"] = self.outcome.model_2.governing
        return found
