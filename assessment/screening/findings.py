"""One bridge's screening as plain data, the same on the command line and in a record."""

from typing import Any

from engine.loading.special import case_words
from engine.screening.verdict import Screened


def as_data(screened: Screened) -> dict[str, Any]:
    reserve = screened.reserve
    return {
        "verdict": screened.verdict,
        "reserve_factor": reserve.factor if reserve else None,
        "effect": reserve.effect if reserve else "",
        "check": reserve.check if reserve else "",
        "place": reserve.place if reserve else "",
        "case": case_words(*reserve.case) if reserve else "",
        "conditions": [
            {**vars(movement), "words": movement.words, "reserve_factor": factor}
            for movement, factor in screened.conditions
        ],
        "reasons": list(screened.referrals),
    }
