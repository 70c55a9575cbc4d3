"""Every member against every check, at the level that is required and at the one that is achieved."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.rating.result import LevelResult, Outcome, RatingResult
from reports.subject import Rated

_Key = tuple[str, str, str]


@dataclass(frozen=True)
class Row:
    #: Of a bridge that is rated in parts, the title of the one that holds the member.
    deck: str
    #: How far along the file's deck that part starts, in m.
    start: float
    #: By level, from the heaviest. A level that this check has no figure for is left out.
    outcomes: dict[str, Outcome]
    levels: dict[str, LevelResult]

    @property
    def first(self) -> Outcome:
        return next(iter(self.outcomes.values()))

    @property
    def member(self) -> str:
        own = self.first.member
        return (
            self.deck
            if self.deck.lower().endswith(own.lower())
            else ": ".join(filter(None, (self.deck, own)))
        )

    def has_much_to_spare(self, level: str) -> bool:
        """Whether it has no figure at a level because it is by far the better of sagging and hogging."""
        own = self.first.member, self.first.effect
        return any((each.member, each.effect) == own and each.assessed for each in self.levels[level].members)

    def _passes(self, level: str) -> bool:
        return (
            self.outcomes[level].verdict == "pass"
            if level in self.outcomes
            else self.has_much_to_spare(level)
        )

    def heaviest_passed(self) -> str | None:
        """A level with no figure of its own is covered by a heavier one that passes."""
        keys = [*self.levels]
        failed = [
            n for n, key in enumerate(keys) if key in self.outcomes and self.outcomes[key].verdict == "fail"
        ]
        return next(filter(self._passes, keys[max(failed, default=-1) + 1 :]), None)


def _of(result: RatingResult, deck: str = "", start: float = 0) -> Iterator[Row]:
    rows: dict[_Key, dict[str, Outcome]] = {}
    for key, level in result.levels.items():
        for each in level.members:
            rows.setdefault((each.element, each.member, each.kind or each.effect), {}).setdefault(key, each)
    order = [*dict.fromkeys(key[:2] for key in rows)]
    return (
        Row(deck, start, rows[key], result.levels)
        for key in sorted(rows, key=lambda key: order.index(key[:2]))
    )


def member_rows(result: RatingResult) -> list[Row]:
    return [
        *(row for each in result.decks for row in _of(each.result, each.title, each.start_m)),
        *_of(result),
    ]


def required_level(subject: Rated) -> str:
    """With none stated, the heaviest. A footbridge's is its crowd."""
    levels, required = subject.result.levels, subject.context.required_level
    return required if required in levels else next(iter(levels))


def compared_levels(subject: Rated) -> list[str]:
    """That required, and then that achieved or, if there is none, the lightest."""
    result = subject.result
    other = result.rating if result.rating in result.levels else [*result.levels][-1]
    return [*dict.fromkeys((required_level(subject), other))]


@dataclass(frozen=True)
class Failure:
    """One kind of check, in every member that fails it at a level."""

    #: That which lacks most resistance, which need not have the least factor.
    worst: Outcome
    where: str
    others: int
    factor: float


def shortfalls(subject: Rated) -> Iterator[tuple[str, list[Failure]]]:
    """What fails at the level that decides the rating, at the one required, and under each special vehicle."""
    result, rows = subject.result, member_rows(subject.result)
    keys = (
        [*result.levels]
        if result.footbridge
        else dict.fromkeys((result.deciding_level, required_level(subject)))
    )
    for key in keys:
        failing: dict[tuple[str, str], list[tuple[Outcome, str]]] = {}
        for row in rows:
            if (each := row.outcomes.get(key)) and each.verdict == "fail":
                failing.setdefault((each.element, each.check), []).append((each, row.member))
        found = [
            Failure(
                *min(same, key=lambda pair: pair[0].adequacy),
                len(same) - 1,
                min(each.capacity_factor for each, _ in same),
            )
            for same in failing.values()
        ]
        if found:
            yield result.levels[key].title, sorted(found, key=lambda each: each.factor)
    for vehicle in result.special_vehicles.values():
        if failed := [each for each in vehicle.cases if each.verdict == "fail"]:
            worst = min(failed, key=lambda each: each.adequacy)
            where = ": ".join(dict.fromkeys(filter(None, (worst.deck_name, worst.member))))
            yield f"{vehicle.title}: only what governs", [Failure(worst, where, 0, vehicle.reserve_factor)]
