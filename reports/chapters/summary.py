"""The first page. However much there is to say, it gives up detail before it gives up a warning."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from engine.record import Notice
from engine.results.plastic import PlasticCase
from reports.chapters.basis import approval_items, check_words, warnings
from reports.chapters.results import decks_grid
from reports.drawings.canvas import shortened, text_width
from reports.layout import Grid
from reports.subject import Rated

#: Sizes for the name, in points, and the length of line that each must fit.
NAME_SIZES, LINE = (25, 17, 12), 560
#: How many disagreeing models are told here, and the room for each line of one. The certificates have the rest.
MOST_DISPUTES, DISPUTE_ROOM = 2, 2400
MOST_SLABS = 3
#: Whether to draw the lorries and the factors; the room for the text of each doubt, and of each other notice.
_LAYOUTS = (
    (True, True, 1e9, 1e9),
    (False, True, 1e9, 1e9),
    (False, False, 1e9, 1e9),
    (False, False, 1e9, 600),
    (False, False, 1e9, 0),
    (False, False, 600, 0),
    (False, False, 0, 0),
)


def name_size(name: str) -> int:
    return next((size for size in NAME_SIZES if text_width(name, size) < LINE), NAME_SIZES[-1])


def _listed(notices: Sequence[Notice], room: float) -> list[tuple[str, str]]:
    """With no room for text, each title is given once, with its count."""
    if room:
        return [(each.title, shortened(each.text, room)) for each in notices]
    counts = Counter(each.title for each in notices)
    return [(title if count == 1 else f"{title} ({count})", "") for title, count in counts.items()]


def _warnings(subject: Rated) -> list[Notice]:
    found = warnings(subject)
    if waiting := [each for each in approval_items(subject) if not each.agreed_in_aip]:
        title = "Not agreed in the AIP" if subject.context.aip else "Needs technical approval"
        titles = "; ".join(dict.fromkeys(each.title.rstrip(".") for each in waiting))
        found.append(Notice(key="", title=title, text=f"{titles}."))
    return found


def _plastic(subject: Rated) -> list[tuple[str, PlasticCase, str]]:
    """Each slab's title, its bending at the level that decides, and the anchor of its other levels."""
    slabs: Sequence[tuple[str, Rated]] = [(e.deck.title, e) for e in subject.decks] or [("", subject)]
    return [
        (title, case, each.place_of("bounds"))
        for title, each in slabs
        if (found := each.result.plastic) and (case := found.cases.get(subject.result.deciding_level))
    ][:MOST_SLABS]


def layouts(subject: Rated) -> Iterator[dict[str, Any]]:
    """The page's values, fullest first. The first that fits on one page is used."""
    details = subject.context.structure
    crossing = " over ".join(filter(None, (details.road, details.obstacle)))
    built = f"Built {subject.year_built}" if subject.year_built else ""
    disputes = [each for each in subject.context.check_items if each.disagrees]
    options: list[tuple[Grid | None, tuple[bool, bool, float, float]]] = [(None, each) for each in _LAYOUTS]
    if subject.decks:
        # They have no drawing, and their table is given up only for the text of a doubt.
        table = decks_grid(subject, levels_only=True)
        options = [*((table, each) for each in _LAYOUTS[2:5]), *options[4:]]
    for decks, (lorries, chart, doubt_room, room) in options:
        yield {
            "about": [each for each in (crossing, details.place, details.form, built) if each],
            "with_lorries": lorries,
            "with_chart": chart,
            "decks": decks,
            "plastic": _plastic(subject),
            "disputes": [
                [
                    shortened(line, min(max(doubt_room, 600), DISPUTE_ROOM))
                    for line in check_words(subject, each)
                ]
                for each in disputes[: MOST_DISPUTES if doubt_room else 1]
            ],
            "dispute_count": len(disputes),
            "doubts": _listed(subject.result.doubts, doubt_room),
            "warnings": _listed(_warnings(subject), room),
            "omitted": _listed(subject.result.other_omissions, room),
        }
