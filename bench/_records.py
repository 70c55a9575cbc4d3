"""The invented records that go with a generated stock: approvals, measures, earlier ratings and forecasts."""

import datetime
import random
from typing import Any

from django.utils import timezone

from assessment.accounts.models import Organisation, User
from assessment.approval.capacities import copy_to_register
from assessment.approval.models import Aip, Assessment, Capacity, Measure, State, SubStandard
from assessment.forecast.models import Outlook
from assessment.ratings.models import Rating
from assessment.register.levels import ROAD_LEVELS, Level
from assessment.register.models import Structure
from assessment.stock.earlier import point_at_earlier
from assessment.stock.models import EarlierRating
from bench._bridges import Data


class Records:
    def __init__(self, owner: Organisation, user: User, seed: int, loading: Data) -> None:
        self.owner, self.user, self.loading = owner, user, loading
        self.draw, self.now, self.today = random.Random(seed), timezone.now(), timezone.localdate()

    def some(self, rows: list[Any], share: float) -> list[Any]:
        return [row for row in rows if self.draw.random() < share]

    def day(self, earliest: int, latest: int) -> datetime.date:
        return self.today + datetime.timedelta(self.draw.randrange(earliest, latest))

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
        copy_to_register([each.pk for each in capacities])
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
        kinds = [each for each in Measure.Kind.values if each not in Measure.OF_FOOTBRIDGES]
        kind = self.draw.choices(kinds, (12, 3, 1, 1, 3, 2, 1))[0]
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
        levels = self.draw.choices(ROAD_LEVELS, (70, 6, 8, 11, 4, 1), k=len(structures))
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
