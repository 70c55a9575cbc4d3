"""CS 455 A2.5: how each level's capacity factor falls as more section is lost at a corroded place."""

import math
from collections.abc import Callable, Sequence

from engine.bridge.deterioration import Deterioration, GeneralCorrosion, LocalCorrosion, TendonCorrosion
from engine.loading import LEVELS
from engine.loading.traffic import LineTraffic
from engine.mechanics.limits import NEVER
from engine.rating.defects import recorded_loss
from engine.rating.line_deck import LineDeck
from engine.rating.modes import LineLimits
from engine.rating.outcomes import rounded_down
from engine.rating.permanent import Permanent
from engine.rating.result import Sensitivity
from engine.rating.search import Search
from engine.record import SILENT

#: Each analysis is some thirty ratings, so only this many places get one.
MAX_ANALYSES = 6
TRIAL_LOSSES = range(0, 101, 10)
#: A case is sought this far above its ceiling, since it may fall as the search closes in on it.
_HEADROOM = 1.1
#: By level, heaviest first.
Multiples = dict[str, float]
UNBOUNDED: Multiples = dict.fromkeys(LEVELS, NEVER)

Corrosion = LocalCorrosion | GeneralCorrosion | TendonCorrosion


def _wires_hold(deck: LineDeck, record: TendonCorrosion) -> bool:
    breaks = deck.prestress.breaks if deck.prestress else None
    return bool(breaks and all(breaks.holds(SILENT, run, record) for run in breaks.runs_of(record)))


def varied_loss(deck: LineDeck, record: Corrosion) -> float:
    """What the analysis varies, as recorded. Of a tendon whose wires are ineffective, that is their share."""
    if isinstance(record, TendonCorrosion):
        return record.section_loss_pct if _wires_hold(deck, record) else record.affected_pct
    return recorded_loss(SILENT, deck, record) if isinstance(record, LocalCorrosion) else 0.0


def with_loss(
    deck: LineDeck, records: Sequence[Deterioration], index: int, loss: float
) -> tuple[Deterioration, ...]:
    """The trial record comes last. General corrosion keeps its loss of bond, and gains a loss of section."""
    record = records[index]
    assert isinstance(record, Corrosion)
    others = [each for each in records if each is not record or isinstance(each, GeneralCorrosion)]
    if isinstance(record, TendonCorrosion):
        return *others, record.model_copy(
            update={"section_loss_pct" if _wires_hold(deck, record) else "affected_pct": loss}
        )
    place = record.model_dump(include={"bars", "from_m", "to_m", "members"})
    return *others, LocalCorrosion(type="local_corrosion", section_loss_pct=loss, **place)


class LossStudy:
    def __init__(
        self, traffic: LineTraffic, limits: LineLimits, index: int, tick: Callable[[], None]
    ) -> None:
        self.traffic, self.limits, self.index, self.tick = traffic, limits, index, tick
        deck = limits.deck
        # A loss reaches as far as 3d from the edge of a bearing; beyond that the deck is rated only once.
        edge = max(each.given.bearing_edge_mm for member in deck.members for each in member.supports())
        reach = (3 * max(builder.profile.depth for builder in deck.builders.values()) + edge) / 1e3
        record = deck.bridge.deterioration[index]
        # A tendon may be lost from end to end.
        reach = deck.length if isinstance(record, TendonCorrosion) else reach
        self.window = record.from_m - reach, record.to_m + reach
        self.intact = self._search(0, UNBOUNDED, (0, deck.length))

    def multiples(self, loss: float, ceiling: Multiples | None = None) -> Multiples:
        """For the levels in `ceiling`, or in the deck with no loss, and no higher than there."""
        ceiling = ceiling or self.intact
        found = self._search(loss, ceiling, self.window) if loss else self.intact
        return {level: min(found[level], most) for level, most in ceiling.items()}

    def sensitivity(self, title: str, recorded: float) -> Sensitivity:
        known: dict[float, Multiples] = {}
        last = self.intact
        for loss in sorted({*map(float, TRIAL_LOSSES), recorded}):
            # A deck that has failed under its permanent load is not saved by a greater loss.
            last = known[loss] = self.multiples(loss) if any(last.values()) or loss <= recorded else last
        return Sensitivity(
            defect_index=self.index,
            title=title,
            recorded_loss_pct=recorded,
            losses_pct=tuple(known),
            capacity_factors={
                level: tuple(rounded_down(each[level]) for each in known.values()) for level in LEVELS
            },
            failing_loss_pct={level: self.failing_loss(level, known) for level in LEVELS},
        )

    def _search(self, loss: float, ceiling: Multiples, window: tuple[float, float]) -> Multiples:
        self.tick()
        old, permanent = self.limits.deck, self.limits.permanent
        records = with_loss(old, old.bridge.deterioration, self.index, loss)
        deck = LineDeck(
            old.bridge.model_copy(update={"deterioration": records}),
            old.materials,
            permanent.loading,
            like=old,
        )
        if permanent.locked:
            permanent = Permanent(deck, permanent.beam, permanent.loading)
        limits = LineLimits(deck, permanent, self.limits.adjustment, alone=True)
        levels = list(ceiling)
        below = [min(each * _HEADROOM, NEVER) for each in ceiling.values()]
        search = Search(self.traffic, limits, levels, by_member=False, below=below)
        cases = search.run(limits.stations().around(*window))
        return {
            level: min((c.multiple for key, c in cases.items() if key[0] in levels[i:]), default=NEVER)
            for i, level in enumerate(levels)
        }

    def failing_loss(self, level: str, known: dict[float, Multiples]) -> float | None:
        """The greatest loss, in tenths of a per cent, that the level passes with before it first fails."""
        losses = sorted(known)
        failed = next((loss for loss in losses if known[loss][level] < 1), None)
        if not failed:
            return failed
        passed = losses[losses.index(failed) - 1]
        low, high = math.floor(passed * 10), math.ceil(failed * 10)
        above, below, trials = known[passed][level], known[failed][level], 0
        while high - low > 1:
            share = (above - 1) / (above - below) if trials < 4 else 0.5
            trial = min(max(low + math.floor(share * (high - low)), low + 1), high - 1)
            value = self.multiples(trial / 10, dict.fromkeys(LEVELS[LEVELS.index(level) :], above))[level]
            low, above, high, below = (
                (trial, value, high, below) if value >= 1 else (low, above, trial, value)
            )
            trials += 1
        return low / 10


def corroded_places(deck: LineDeck, governing_x: float) -> list[tuple[int, float]]:
    """The index and loss of each record of corrosion: any at the governing place first, then by loss."""
    found = [
        (
            not record.from_m <= governing_x <= record.to_m,
            -varied_loss(deck, record),
            index,
        )
        for index, record in enumerate(deck.bridge.deterioration)
        if isinstance(record, Corrosion)
    ]
    return [(index, abs(loss)) for _, loss, index in sorted(found)]
