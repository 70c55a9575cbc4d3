"""How each defect was modelled, and how the rating falls as more section is lost at it (A2.5)."""

from collections.abc import Callable

from engine.bridge.deterioration import GeneralCorrosion, TendonCorrosion
from engine.loading import LEVELS
from engine.rating.defects import defect_title, describe_defects
from engine.rating.grillage.findings import Finder
from engine.rating.grillage.members import Member
from engine.rating.grillage.model import Model
from engine.rating.grillage.search import Search
from engine.rating.result import DefectResult, Outcome, Sensitivity
from engine.rating.sensitivity import UNBOUNDED, Corrosion, LossStudy, Multiples, varied_loss, with_loss
from engine.record import Calculation


def _holder(model: Model, index: int) -> Member:
    return next(each for each in model.members.distinct if index in each.records)


def _title(model: Model, index: int) -> str:
    record = model.bridge.deterioration[index]
    names = ", ".join(model.deck.member_name(each).lower() for each in sorted(set(record.members)))
    return f"{defect_title(record)}, {names or 'across the whole width'}"


def defects(model: Model) -> tuple[list[DefectResult], dict[str, Calculation]]:
    holders = [_holder(model, index) for index in range(len(model.bridge.deterioration))]
    described = {member: describe_defects(member.deck) for member in set(holders)}
    results, calculations = [], {}
    for index, member in enumerate(holders):
        own, title, key = (
            described[member][0][member.records.index(index)],
            _title(model, index),
            f"defect:{index}",
        )
        results.append(own.model_copy(update={"index": index, "title": title, "working": key}))
        calculations[key] = described[member][1][own.working].model_copy(update={"title": title})
    return results, calculations


def corroded_places(model: Model, governing: Outcome) -> list[tuple[int, float]]:
    """The index and loss of each record of corrosion: any at the governing place first, then by loss."""
    found = []
    for index, record in enumerate(model.bridge.deterioration):
        if isinstance(record, Corrosion):
            local, loss = (
                not isinstance(record, GeneralCorrosion),
                varied_loss(_holder(model, index).deck, record),
            )
            on_it = not record.members or governing.member in map(model.deck.member_name, record.members)
            found.append(
                (
                    not (on_it and record.from_m <= governing.position_m <= record.to_m),
                    not local,
                    -loss,
                    index,
                )
            )
    return [(index, abs(loss)) for *_, loss, index in sorted(found)]


class _DeckStudy(LossStudy):
    """The influence surfaces and the traffic do not change, so only resistances are found again."""

    def __init__(self, model: Model, index: int, tick: Callable[[], None]) -> None:
        self.model, self.index, self.tick = model, index, tick
        self.analysis, record = model.analysis.of_levels(), model.bridge.deterioration[index]
        decks = [each.deck for each in model.members.distinct]
        edge = max(
            s.given.bearing_edge_mm for deck in decks for span in deck.members for s in span.supports()
        )
        reach = (3 * max(b.profile.depth for deck in decks for b in deck.builders.values()) + edge) / 1e3
        reach = model.deck.length() if isinstance(record, TendonCorrosion) else reach
        self.window = record.from_m - reach, record.to_m + reach
        self.intact = self._search(0, UNBOUNDED, (0, model.deck.length()))

    def _search(self, loss: float, ceiling: Multiples, window: tuple[float, float]) -> Multiples:
        self.tick()
        deck = _holder(self.model, self.index).deck
        records = with_loss(deck, self.model.bridge.deterioration, self.index, loss)
        bridge = self.model.bridge.model_copy(update={"deterioration": records})
        checks = self.model.checks_of(bridge, *window, record=len(records) - 1 if loss else None)
        search = Search(self.analysis, [LEVELS.index(level) for level in ceiling], by_member=False)
        search.add(checks)
        search.run()
        finder = Finder(search)
        return {level: finder.governing(LEVELS.index(level))[0].multiple for level in ceiling}


def sensitivity(model: Model, index: int, loss: float, tick: Callable[[], None]) -> Sensitivity:
    return _DeckStudy(model, index, tick).sensitivity(_title(model, index), loss)
