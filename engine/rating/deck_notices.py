"""What is said of a bridge that is rated in several parts: their own notices together, and how it was divided."""

from collections.abc import Iterator

from engine.bridge.units import Unit, title_of
from engine.loading.cases import MODEL_2
from engine.rating.assessment import Assessment
from engine.rating.result import RatingResult
from engine.record import Notice, Notices, wording

#: In the key of a notice that only some of the decks have, it comes before the name of the first of them.
OF_DECK = ":@"

_statement = wording(
    {
        "decks": (
            "Several decks",
            "",
            "Each deck is rated alone, under all of the traffic that it has room for, and the least factor "
            "governs. No deck bears on another or shares load with it, unless that is entered as a load.",
        ),
        "deck-joints": (
            "Joints over supports",
            "4.15",
            "Nothing passes through a joint: no moment, no shear and no steel. Each length between joints is "
            "rated as a deck of its own, with simple ends. In its own tables, drawings, working and notices, "
            "positions and supports count from its own left end.",
        ),
        "deck-model-2": (
            "Model 2 on {names}",
            "CS 454",
            "The lane load is not placed on it, so any K is that of the rest of the bridge.",
        ),
    }
)


def _named(notice: Notice, units: list[Unit], every: int) -> Notice:
    if len(units) == every:
        each = "Each deck" if units[0].among_others else "Each span"
        return (
            notice.model_copy(update={"title": f"{each}: {notice.title}"}) if notice.may_overstate else notice
        )
    named = {"key": f"{notice.key}{OF_DECK}{units[0].name}", "title": f"{title_of(units)}: {notice.title}"}
    return notice.model_copy(update=named)


def _merged(whole: Assessment, results: dict[Unit, RatingResult], kind: str) -> Iterator[Notice]:
    """One that several decks have stands once. That of a material is the same wherever the material is used."""
    assert whole.decks
    holders: dict[Notice, list[Unit]] = {}
    for first, result in results.items():
        for notice in getattr(result, kind):
            holders.setdefault(notice, []).extend(whole.decks.groups[first])
    materials = [deck.members[0].materials for deck in whole.decks.built.values()]
    shared = {notice for each in materials for notice in (*each.warnings, *each.technical_approval)}
    for notice, units in holders.items():
        yield notice if notice in shared else _named(notice, units, len(whole.decks.units))


def of_every_deck(whole: Assessment, results: dict[Unit, RatingResult]) -> Notices:
    assert whole.decks
    units, own = whole.decks.units, Notices()
    applies = {"decks": bool(whole.bridge.other_decks), "deck-joints": any(each.whole for each in units)}
    own.assumptions += [_statement(key) for key, wanted in applies.items() if wanted]
    without = [each for each in units if MODEL_2 not in whole.decks.built[each].cases]
    if without and (whole.bridge.traffic.model_2 or MODEL_2 in whole.cases):
        own.not_assessed.append(_statement("deck-model-2", names=title_of(without)))
    return own + Notices(**{kind: [*_merged(whole, results, kind)] for kind in vars(own)})
