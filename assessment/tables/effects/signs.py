"""Ask what a positive figure means, and test the answers against the figures."""

import itertools
from collections import defaultdict

from assessment.tables.effects.packages import ask_with_advice
from assessment.tables.reading import Reading

SIGNS = {
    "axial": ("What is a positive axial force?", {"compression": "Compression", "tension": "Tension"}),
    "moment": (
        "What is a positive moment?",
        {"sagging": "Tension in the bottom face", "hogging": "Tension in the top face"},
    ),
    "shear": (
        "Where is shear positive?",
        {
            "sagging_rises": "At the start of a simple span under its own weight",
            "sagging_falls": "At its far end",
        },
    ),
}
#: How well moments must follow shears, from 0 to 1, before their signs are compared.
_CLEAR = 0.8


def _agreement(reading: Reading) -> float:
    """1 if the moment always rises where the shear is positive, and -1 if it always falls there."""
    cases: dict[tuple[str, str], dict[float, set[tuple[float, float]]]] = defaultdict(
        lambda: defaultdict(set)
    )
    for row in (each.values for each in reading.good_rows):
        cases[row["member"], row["case"]][row["at_m"]].add((row["v_kn"], row["m_knm"]))
    products = []
    for places in cases.values():
        for first, last in itertools.pairwise(places[x] for x in sorted(places)):
            if len(first) == len(last) == 1:
                (v1, m1), (v2, m2) = *first, *last
                products.append((v1 + v2) * (m2 - m1))
    return sum(products) / (sum(map(abs, products)) or 1)


def settle_signs(reading: Reading) -> None:
    signs = {key: ask_with_advice(reading, key, *asked) for key, asked in SIGNS.items()}
    if reading.open_questions:
        return
    declared = 1 if (signs["moment"] == "sagging") == (signs["shear"] == "sagging_rises") else -1
    if declared * _agreement(reading) < -_CLEAR:
        way = "falls" if declared > 0 else "rises"
        message = (
            f"the moment {way} where the shear is positive, so the answer on one of their signs is wrong"
        )
        reading.warn(None, "", message)
