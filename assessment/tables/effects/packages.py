"""The packages whose tables are recognised, and what their makers say of their signs."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from assessment.tables.headings import parse_heading
from assessment.tables.reading import Reading


@dataclass(frozen=True)
class Package:
    name: str
    #: Words that its headings hold, between spaces.
    words: str
    #: By the key of a question. It advises and never answers, since a member's axes may be turned.
    advice: Mapping[str, str] = field(default_factory=dict)


MIDAS = Package("midas", "elem load part")
_PACKAGES = (
    MIDAS,
    Package(
        "SAP2000",
        "station p v2 m3",
        {
            "axial": "tension is positive",
            "shear": "V2 is positive at the far end, if local axis 2 points up",
        },
    ),
    Package(
        "STAAD",
        "beam l c fx",
        {
            "axial": "compression is positive",
            "moment": "a positive Mz hogs, if local y points up",
            "ends": "a table by node holds the forces that the nodes apply",
        },
    ),
    *(
        Package(
            "Robot",
            f"{place} case fz my",
            {
                "axial": "compression is positive",
                "moment": "a positive MY sags, if local z points up",
                "shear": "FZ is positive at the start, if local z points up",
                "ends": "a table by node holds forces at a section",
            },
        )
        for place in ("bar point", "bar node", "member point")
    ),
    Package("GSA", "elem pos myy", {"axial": "tension is positive"}),
)


def column_headed(reading: Reading, pattern: str) -> int | None:
    """The first column whose heading, without its unit, fits the pattern."""
    plain = (re.sub(r"\s*[(\[].*?[)\]]", "", each).strip() for each in reading.headings)
    return next((i for i, each in enumerate(plain) if re.fullmatch(pattern, each, re.IGNORECASE)), None)


def package_of(reading: Reading) -> Package | None:
    words = {word for heading in reading.headings for word in parse_heading(heading)[0]}
    return next((each for each in _PACKAGES if words.issuperset(each.words.split())), None)


def ask_with_advice(reading: Reading, key: str, question: str, options: dict[str, str]) -> str:
    if (package := package_of(reading)) and key in package.advice:
        question += f" This looks like a table from {package.name}, where {package.advice[key]}."
    return reading.ask(key, question, options)
