"""Rate a bridge: its deck by the analysis that it names, and then its elements."""

from engine.bridge import Bridge
from engine.bridge.grillage import Grillage
from engine.bridge.imported import Imported
from engine.loading import LoadingSet, default_loading
from engine.rating.details.replacement import rated_deck
from engine.rating.elements.rating import Elements
from engine.rating.imported.rating import rate_imported
from engine.rating.line_rating import Progress, rate_line_beam
from engine.rating.other_results import vehicle_uplift
from engine.rating.plausibility import doubts
from engine.rating.result import RatingResult
from engine.rating.statements import statement


def rate(
    bridge: Bridge,
    loading: LoadingSet | None = None,
    *,
    confirmed: bool = False,
    progress: Progress | None = None,
) -> RatingResult:
    """`confirmed` says that the owner has confirmed the loading set. `progress` may raise to cancel."""
    loading, progress = loading or default_loading(), progress or (lambda fraction, text: None)
    result = _rate_bridge(bridge, loading, confirmed, progress)
    return result.model_copy(update={"warnings": (*doubts(bridge, loading), *result.warnings)})


def _rate_bridge(bridge: Bridge, loading: LoadingSet, confirmed: bool, progress: Progress) -> RatingResult:
    if not bridge.elements:
        return _rate_deck(bridge, loading, confirmed, progress)
    elements, deck = Elements(bridge, loading), None
    if bridge.deck:
        deck = rated_deck(
            bridge,
            [each.checker for each in elements.each],
            lambda one: _rate_deck(one, loading, confirmed, lambda done, text: progress(0.8 * done, text)),
        )
    return elements.rated(deck, confirmed, lambda done, text: progress(0.8 + 0.2 * done, text))


def _rate_deck(bridge: Bridge, loading: LoadingSet, confirmed: bool, progress: Progress) -> RatingResult:
    result = _analysed(bridge, loading, confirmed, progress)
    omitted = (*vehicle_uplift(result.special_vehicles), *result.not_assessed, statement("loads-on-top"))
    return result.model_copy(update={"not_assessed": omitted})


def _analysed(bridge: Bridge, loading: LoadingSet, confirmed: bool, progress: Progress) -> RatingResult:
    if isinstance(bridge.deck, Grillage):
        # Only a grillage needs sparse matrices, which are slow to import.
        from engine.rating.grillage.rating import rate_grillage

        return rate_grillage(bridge, loading, confirmed=confirmed, progress=progress)
    if isinstance(bridge.deck, Imported):
        return rate_imported(bridge, bridge.deck, loading, confirmed=confirmed, progress=progress)
    return rate_line_beam(bridge, loading, confirmed=confirmed, progress=progress)
