"""A seeded, invented stock, inserted in bulk for benchmarks and tests. Django must be set up first.

Its ratings are real results of the engine, for a pool of designs that the structures share. Its approvals are
bare rows, with no signatures, PDFs or audit entries.
"""

import datetime
import math
from dataclasses import dataclass
from functools import cached_property

from django.db import transaction
from django.db.models import OuterRef, Subquery, Value
from django.db.models.functions import Coalesce

import engine.rating
from assessment.accounts.models import Organisation, User
from assessment.approval.models import OPEN
from assessment.forecast.models import Outlook
from assessment.jobs.models import Job
from assessment.loadings.services import choose_set, save_set
from assessment.loadings.sets import current_set
from assessment.ratings.models import Rating
from assessment.ratings.services import JOB_KIND, result_hash
from assessment.register.levels import Level
from assessment.register.models import ModelRevision, Structure
from assessment.register.services import loading_for
from bench._bridges import Data, bridge_file, form_of
from bench._records import Records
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


class _Generator(Records):
    def __init__(self, owner: Organisation, user: User, seed: int, designs: int, mix: Mix, light: bool):
        super().__init__(owner, user, seed, {} if light else loading_data(loading_for(owner).set))
        self.mix, self.light = mix, light
        self.designs = [_Design(number, seed, owner) for number in range(designs)]
        self.towns = [(self.draw.uniform(51.9, 52.7), self.draw.uniform(-1.9, -0.3)) for _ in range(40)]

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
        result: Data = design.result | {key: value for key, value in identity.items() if key in design.result}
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
        Structure.objects.filter(pk__in=changed).update(
            inputs_changed_at=self.now, rated_input_changed=True, approved_input_changed=True
        )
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
    data: Data = loading_data(parent.loading) | {"name": "Invented set", "version": str(parent.number + 1)}
    value = round(parent.loading.factors.traffic.value * times, 6)
    data["factors"]["traffic"] = {"value": value, "status": "corrected", "source": "Invented"}
    saved = save_set(user, parent, loading_from_data(data), parent_hash=parent.hash)
    choose_set(user, saved, seen_hash=saved.hash)
