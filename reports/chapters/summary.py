"""The first page. However much there is to say, it gives up detail before it gives up a warning."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from engine.record import Notice
from reports.chapters.basis import approval_items
from reports.drawings.canvas import text_width
from reports.subject import Rated

#: In lines of a half-width column: the room beside the drawing, and what leaving the drawing out adds.
ROOM, DRAWING = 15, 11
LETTERS = 62
#: The size of the name, in points, and the width of the page in the same.
NAME_SIZES, PAGE_WIDTH = (25, 17, 12), 560

Item = tuple[str, str]


def _lines(items: Sequence[Item]) -> float:
    return sum((len(title) + len(words)) // LETTERS + 1.25 for title, words in items)


def _fitted(notices: Sequence[Notice], room: float) -> list[Item]:
    """In full if they fit; else each title once, with the text of as many as there is room for."""
    counts = Counter(each.title for each in notices)
    items = [(each.title, each.text) for each in notices]
    if _lines(items) <= room:
        return items
    items = [(title if count == 1 else f"{title} ({count})", "") for title, count in counts.items()]
    for i, title in enumerate(counts):
        fuller = [*items[:i], (title, next(n.text for n in notices if n.title == title)), *items[i + 1 :]]
        if counts[title] == 1 and _lines(fuller) <= room:
            items = fuller
    return items


def _warnings(subject: Rated) -> list[Notice]:
    warnings = list(subject.result.warnings)
    if waiting := [each for each in approval_items(subject) if not each.agreed_in_aip]:
        title = "Not agreed in the AIP" if subject.context.aip else "Needs technical approval"
        titles = "; ".join(dict.fromkeys(each.title.rstrip(".") for each in waiting))
        warnings.append(Notice(key="", title=title, text=f"{titles}."))
    return warnings


def values(subject: Rated) -> dict[str, Any]:
    details = subject.context.structure
    crossing = " over ".join(filter(None, (details.road, details.obstacle)))
    built = f"Built {subject.year_built}" if subject.year_built else ""
    about = [each for each in (crossing, details.place, details.form, built) if each]
    size = next((each for each in NAME_SIZES if text_width(subject.name, each) < PAGE_WIDTH), NAME_SIZES[-1])
    taken = 1.4 * (text_width(subject.name, size) // PAGE_WIDTH) + min(len("".join(about)) // 100, 2)
    warnings, omitted = _warnings(subject), subject.result.not_assessed
    needed = max(_lines([(n.title, n.text) for n in each]) for each in (warnings, omitted))
    drawing = needed <= ROOM + 3 - taken and len(subject.bridge.deterioration) <= 6
    room = ROOM - taken + (0 if drawing else DRAWING)
    return {
        "about": about,
        "name_size": size,
        "with_drawing": drawing,
        "warnings": _fitted(warnings, room),
        "omitted": _fitted(omitted, room),
    }
