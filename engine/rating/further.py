"""Which checks of a deck are worked out beside those that govern."""

from collections.abc import Iterator

from engine.checks.finding import Finding
from engine.loading.cases import LoadCase, level_case
from engine.rating.assessment import Assessment


def further_checks(whole: Assessment) -> Iterator[tuple[LoadCase, Finding]]:
    """Each kind of check that fails, and then the worst of each kind in each kind of member, once.

    One that fails is taken at the level that decides the deck's rating, if it fails there, and else at the heaviest.
    """
    deciding = level_case(whole.rating_and_deciding_level(whole.worst_of_deck)[1])
    heaviest = [
        level_case(each) for each in (whole.levels if whole.bridge.traffic.footbridge else whole.levels[:1])
    ]
    # A collapse has its own working.
    plastic = getattr(whole.bridge.deck, "plastic", False)
    found = [
        (case, each)
        for case in dict.fromkeys((deciding, *heaviest))
        for each in sorted(whole.of_deck[case], key=Finding.rank)
        if each.check and not (plastic and each.words.effect == "moment")
    ]
    done = [whole.worst_of_deck(deciding)]
    for case, each in found:
        if each.factor < 1 and all(
            (e.place.kind, e.words.title) != (each.place.kind, each.words.title) for e in done
        ):
            done.append(each)
            yield case, each
    for case, each in sorted((e for e in found if e[0] in heaviest), key=lambda pair: pair[1].rank()):
        if all((e.place.kind, e.kind) != (each.place.kind, each.kind) for e in done):
            done.append(each)
            yield case, each
