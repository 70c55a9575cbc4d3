"""A seeded, invented stock, inserted in bulk for benchmarks and tests. Django must be set up first.

Its ratings are real results of the engine, for a pool of designs that the structures share. Its approvals are
bare rows, with no signatures, PDFs or audit entries.
"""

import datetime
import math
import random
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db import transaction
from django.db.models import OuterRef, Subquery, Value
from django.db.models.functions import Coalesce
from django.utils import timezone

import engine.rating
from assessment.accounts.models import Organisation, User
from assessment.approval.models import OPEN, Aip, Assessment, Capacity, Measure, State, SubStandard
from assessment.forecast.models import Outlook
from assessment.jobs.models import Job
from assessment.loadings.services import choose_set, save_set
from assessment.loadings.sets import current_set
from assessment.ratings.freezing import loading_for
from assessment.ratings.models import Rating
from assessment.ratings.services import JOB_KIND, result_hash
from assessment.register.models import Level, ModelRevision, Structure
from assessment.stock.earlier import point_at_earlier
from assessment.stock.models import EarlierRating
from bench._bridges import Data, bridge_file, form_of
from engine.bridge import bridge_data, bridge_from_data, bridge_hash
from engine.loading import loading_data, loading_from_data

CHUNK = 1000
FIRST = [
    "Mill",
    "Weir",
    "Osier",
    "Quarry",
    "Drove",
    "Tannery",
    "Kiln",
    "Fen",
    "Abbey",
    "Heath",
    "Lock",
    "Moor",
]
SECOND = ["Lane", "Road", "Street", "End", "Green", "Cross", "Hill", "Way"]
CROSSED = ["Brook", "Drain", "Canal", "Railway", "Cut", "River"]


@dataclass(frozen=True)
class Mix:
    """The share of structures that reach each stage, each as a part of the stage before."""

    modelled: float = 0.8
    rated: float = 0.9
    approved: float = 0.75
    #: Of the rated: those with an assessment in hand, and those whose inputs have changed since.
    in_hand: float = 0.06
    changed: float = 0.05
    #: Of all: those with a rating from an earlier assessment.
    earlier: float = 0.4
    #: Of the rated: those with the headline of a forecast, whose year is drawn at random.
    forecast: float = 0.1


VARIED, ALL_APPROVED, ALL_RATED = Mix(), Mix(1, 1, 1, 0, 0, 0, 0), Mix(1, 1, 0, 0, 0, 0, 0)


class _Design:
    def __init__(self, number: int, seed: int, owner: Organisation) -> None:
        self.data = bridge_data(bridge_from_data(bridge_file(number, seed)))
        self.owner = owner

    @cached_property
    def result(self) -> Data:
        loading = loading_for(self.owner)
        rated = engine.rating.rate(bridge_from_data(self.data), loading.set, confirmed=loading.confirmed)
        return rated.model_dump(mode="json")


class _Generator:
    def __init__(self, owner: Organisation, user: User, seed: int, designs: int, mix: Mix, light: bool):
        self.owner, self.user, self.mix, self.light = owner, user, mix, light
        self.draw, self.now, self.today = random.Random(seed), timezone.now(), timezone.localdate()
        self.designs = [_Design(number, seed, owner) for number in range(designs)]
        self.loading = {} if light else loading_data(loading_for(owner).set)
        self.towns = [(self.draw.uniform(51.9, 52.7), self.draw.uniform(-1.9, -0.3)) for _ in range(40)]

    def some(self, rows: list[Any], share: float) -> list[Any]:
        return [row for row in rows if self.draw.random() < share]

    def day(self, earliest: int, latest: int) -> datetime.date:
        return self.today + datetime.timedelta(self.draw.randrange(earliest, latest))

    def structure(self, number: int, design: _Design) -> Structure:
        """Most stand along invented roads between invented towns."""
        draw, road = self.draw, self.draw.randrange(len(self.towns))
        start = self.towns[road]
        end = sorted(self.towns, key=lambda town: math.dist(town, start))[draw.randrange(1, 4)]
        along, scatter = draw.random(), draw.choice((0.002, 0.004, 0.05))
        place = [
            round(a + (b - a) * along + draw.gauss(0, scatter), 6) for a, b in zip(start, end, strict=True)
        ]
        placed, word = draw.random() < 0.96, draw.choice(FIRST)
        return Structure(
            owner=self.owner,
            reference=f"INV-{number:06}",
            name=f"{word} {draw.choice(SECOND)} bridge",
            road=f"{'ABC'[road % 3]}{9000 + road}",
            obstacle=f"{word} {draw.choice(CROSSED)}",
            place=f"Parish {road * 5 + int(along * 5)}",
            latitude=place[0] if placed else None,
            longitude=place[1] if placed else None,
            form=form_of(design.data),
            year_built=design.data["year_built"],
            required_level=draw.choices(Level.values[:4], (16, 1, 1, 2))[0],
            is_invented=True,
            inputs_changed_at=self.now - datetime.timedelta(4000),
        )

    def revision(self, structure: Structure, design: _Design) -> ModelRevision:
        data = design.data | {"reference": structure.reference, "name": structure.name}
        digest = "0" * 64 if self.light else bridge_hash(bridge_from_data(data))
        return ModelRevision(structure=structure, number=1, data=data, hash=digest, author=self.user)

    def rating(self, revision: ModelRevision, design: _Design) -> Rating:
        structure, at = revision.structure, self.now - datetime.timedelta(self.draw.randrange(30, 3000))
        identity = {"reference": structure.reference, "name": structure.name, "input_hash": revision.hash}
        result = design.result | {key: value for key, value in identity.items() if key in design.result}
        return Rating(
            structure=structure,
            number=1,
            purpose=Rating.Purpose.CURRENT,
            revision=revision,
            job=Job(
                kind=JOB_KIND,
                title=f"Rating of {structure}",
                structure=structure,
                organisation=self.owner,
                requested_by=self.user,
                state=Job.State.SUCCEEDED,
                progress=1,
                created_at=at,
                finished_at=at,
            ),
            requested_by=self.user,
            frozen_at=at,
            created_at=at,
            level=result["rating"],
            rank=Level(result["rating"]).rank,
            factors={name: level["capacity_factor"] for name, level in result["levels"].items()},
            engine_version=result["engine_version"],
            input_hash=revision.hash,
            loading_hash=result["loading"]["hash"],
            loading_confirmed=result["loading"]["confirmed"],
            result_hash=revision.hash if self.light else result_hash(result),
            input=revision.data,
            loading=self.loading,
            result={} if self.light else result,
        )

    def assessments(self, ratings: list[Rating], number: int, *states: State) -> list[Assessment]:
        made = Assessment.objects.bulk_create(
            Assessment(
                structure=each.structure,
                owner=self.owner,
                number=number,
                state=self.draw.choice(states),
                category=0,
                updated_at=each.created_at,
            )
            for each in ratings
        )
        Aip.objects.bulk_create(
            Aip(assessment=each, number=1, category=0, loading=self.loading, author=self.user)
            for each in made
        )
        return made

    def approve(self, ratings: list[Rating]) -> None:
        capacities = Capacity.objects.bulk_create(
            Capacity(
                structure=rating.structure,
                owner=self.owner,
                assessment=assessment,
                rating=rating,
                level=rating.level,
                rank=rating.rank,
                engine_version=rating.engine_version,
                approved_at=rating.created_at + datetime.timedelta(20),
                review_on=self.day(-200, 4000),
            )
            for rating, assessment in zip(ratings, self.assessments(ratings, 1, State.APPROVED), strict=True)
        )
        records = [
            SubStandard(
                structure=each.structure,
                owner=self.owner,
                assessment=each.assessment,
                level=each.level,
                required_level=each.structure.required_level,
                opened_on=each.approved_at.date(),
                review_on=each.approved_at.date(),
            )
            for each in capacities
            if each.is_below_required
        ]
        measures = [self.measure(record) for record in self.some(records, 0.85)]
        SubStandard.objects.bulk_create(records)
        Measure.objects.bulk_create(measures)

    def measure(self, record: SubStandard) -> Measure:
        kind = self.draw.choices(Measure.Kind.values, (12, 3, 1, 1, 3, 2, 1))[0]
        if kind == Measure.Kind.WEIGHT_LIMIT and record.level == Level.NONE:
            kind = Measure.Kind.CLOSURE
        record.review_on = self.day(-25, 700)
        return Measure(
            record=record,
            kind=kind,
            limit=record.level if kind == Measure.Kind.WEIGHT_LIMIT else "",
            description="An invented measure.",
            started_on=record.opened_on,
            review_on=record.review_on,
            added_by=self.user,
        )

    def import_earlier(self, structures: list[Structure]) -> None:
        levels = self.draw.choices(list(Level), (70, 6, 8, 11, 4, 1), k=len(structures))
        EarlierRating.objects.bulk_create(
            EarlierRating(
                structure=structure,
                year=self.draw.randrange(2000, 2020),
                level=level,
                rank=level.rank,
                stated=level.label,
                source="an invented register",
                imported_by=self.user,
            )
            for structure, level in zip(structures, levels, strict=True)
        )
        point_at_earlier([each.pk for each in structures])

    def outlook(self, rating: Rating) -> Outlook:
        first, wait = self.today.year, self.draw.randrange(2, 80)
        lost = wait <= 50 and rating.level != Level.NONE
        return Outlook(
            structure=rating.structure,
            level=rating.level,
            year=first + wait if lost else None,
            earliest_year=first + wait // 2 if lost else None,
            last_year=first + 50,
            frozen_at=rating.frozen_at,
            engine_version=rating.engine_version,
        )

    def add(self, numbers: range) -> list[Structure]:
        designs = [self.designs[number % len(self.designs)] for number in numbers]
        structures = Structure.objects.bulk_create(map(self.structure, numbers, designs))
        modelled = self.some(list(zip(structures, designs, strict=True)), self.mix.modelled)
        revisions = [(self.revision(structure, design), design) for structure, design in modelled]
        ModelRevision.objects.bulk_create(revision for revision, _ in revisions)
        ratings = [self.rating(*pair) for pair in self.some(revisions, self.mix.rated)]
        Job.objects.bulk_create(rating.job for rating in ratings)
        Rating.objects.bulk_create(ratings, batch_size=100)
        own = {"structure": OuterRef("pk")}
        rated = Rating.objects.filter(**own).order_by()
        Structure.objects.filter(pk__in=[each.pk for each in structures]).update(
            current_revision=Subquery(ModelRevision.objects.filter(**own).values("pk")),
            latest_rating=Subquery(rated.values("pk")),
            rated_rank=Subquery(rated.values("rank")),
            rated_at=Subquery(rated.values("frozen_at")),
            rated_by_engine=Coalesce(Subquery(rated.values("engine_version")), Value("")),
        )
        self.approve(self.some(ratings, self.mix.approved))
        self.assessments(self.some(ratings, self.mix.in_hand), 2, *OPEN)
        self.import_earlier(self.some(structures, self.mix.earlier))
        Outlook.objects.bulk_create(map(self.outlook, self.some(ratings, self.mix.forecast)))
        changed = [each.structure_id for each in self.some(ratings, self.mix.changed)]
        Structure.objects.filter(pk__in=changed).mark_inputs_changed()
        return structures


@transaction.atomic
def generate(
    owner: Organisation,
    user: User,
    count: int,
    *,
    seed: int = 455,
    designs: int = 40,
    mix: Mix = VARIED,
    light: bool = False,
) -> list[int]:
    """Add `count` structures, numbered on from the owner's last, and give their ids.

    The engine rates each of the `designs` once. With `light`, ratings hold no loading or result and nothing is
    hashed: enough for lists of a very large stock, but such a rating cannot be opened.
    """
    generator, first = _Generator(owner, user, seed, designs, mix, light), owner.structures.count() + 1
    chunks = (range(at, min(at + CHUNK, first + count)) for at in range(first, first + count, CHUNK))
    return [structure.pk for numbers in chunks for structure in generator.add(numbers)]


def scale_traffic(owner: Organisation, user: User, times: float) -> None:
    """Put an invented loading set into use, with the partial factor for traffic multiplied."""
    parent = current_set(owner)
    data = loading_data(parent.loading) | {"name": "Invented set", "version": str(parent.number + 1)}
    value = round(parent.loading.factors.traffic.value * times, 6)
    data["factors"]["traffic"] = {"value": value, "status": "corrected", "source": "Invented"}
    saved = save_set(user, parent, loading_from_data(data), parent_hash=parent.hash)
    choose_set(user, saved, seen_hash=saved.hash)
