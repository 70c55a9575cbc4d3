"""The table of each deck against each loading, for the report and for the rating's page."""

from typing import NamedTuple

from engine.rating.result import DeckResult, Governing, RatingResult
from reports.words import level_words


class Cell(NamedTuple):
    #: None if the deck is not rated for the loading.
    case: Governing | None
    #: Whether it governs the bridge.
    governs: bool


def deck_table(
    result: RatingResult, *, levels_only: bool = False
) -> tuple[list[str], list[tuple[DeckResult, list[Cell]]]]:
    """The headings, and each deck's row. A special vehicle has the deck's own worst case."""
    levels = result.levels if levels_only else result.levels | result.fire_engines
    vehicles = {} if levels_only else result.special_vehicles
    model_2 = None if levels_only else result.model_2

    def cells(deck: DeckResult) -> list[Cell]:
        own = deck.result
        pairs: list[tuple[Governing, Governing | None]] = [
            (each, own.cases.get(key)) for key, each in levels.items()
        ]
        for name, each in vehicles.items():
            known = own.special_vehicles.get(name)
            pairs.append((each.cases[each.governing], known.cases[known.governing] if known else None))
        pairs += [(model_2.governing, own.cases.get("model_2"))] if model_2 else []
        return [
            Cell(case if case and case.assessed else None, whole.deck_name == deck.name)
            for whole, case in pairs
        ]

    headings = [
        *(level_words(each.title) for each in levels.values()),
        *(each.title for each in vehicles.values()),
    ]
    return headings + ["K"] * bool(model_2), [(each, cells(each)) for each in result.decks]
