"""From nodes, coordinates and shares of an element's length to distances along each member."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator

from assessment.tables.effects.layouts import FORCES, source
from assessment.tables.effects.packages import ask_with_advice, column_headed
from assessment.tables.reader import folded
from assessment.tables.reading import Reading, Row
from engine import numbers
from engine.bridge.imported import MAX_EFFECTS, SAME_POSITION
from engine.errors import quoted
from engine.quantities import read_figure

_ENDS = {
    "section": "Forces at a section, with one convention at both ends",
    "applied": "Forces that the nodes apply, so that their signs are reversed at the second node",
}
_ALONG = {
    "coordinates": "They are coordinates: measure along each element from its first row",
    "yes": "It is the distance from the start of each member",
}
_RANGE = re.compile(r"(.*?)(\d{1,9}) ?(?:to|-|–) ?\1(\d{1,9})", re.IGNORECASE)


def _by_element(reading: Reading) -> dict[str, list[Row]]:
    rows = defaultdict(list)
    for row in reading.good_rows:
        rows[row.values["member"]].append(row)
    return rows


def _listed(names: list[str]) -> str:
    return ", ".join(names[:8]) + (f" and {len(names) - 8} more" if len(names) > 8 else "")


def settle_nodes(reading: Reading) -> None:
    """An element starts at the first of its two nodes that the table lists."""
    elements = [[row for row in rows if source(row).by_node] for rows in _by_element(reading).values()]
    if not any(elements):
        return
    question = (
        f"Column {reading.place('at_m')} names nodes, and each element is taken to start at the first that is "
        "listed. What do those rows hold?"
    )
    applied = ask_with_advice(reading, "ends", question, _ENDS) == "applied"
    for rows in filter(None, elements):
        nodes = list(dict.fromkeys(source(row).node for row in rows))
        if len(nodes) != 2:
            message = (
                f"element {quoted(rows[0].values['member'])} has the nodes {_listed(nodes)}; expected two"
            )
            reading.refuse(rows[0], "at_m", message)
            continue
        for row in rows:
            source(row).share = nodes.index(source(row).node)
            if applied and source(row).share:
                row.values |= {key: -row.values[key] for key in FORCES if row.values.get(key)}


def settle_coordinates(reading: Reading) -> None:
    """Beside Y or Z, an X is a node's place in the model, and not a distance along its member."""
    others = [key for key in ("y", "z") if key in reading.matches]
    along = ""
    if others and reading.matches["at_m"] == column_headed(reading, "x"):
        question = f"Column {reading.place('at_m')} looks like a coordinate of a node. What is it?"
        along = reading.ask("along", question, _ALONG)
    for rows in _by_element(reading).values() if along == "coordinates" else ():
        points = [[row.values[key] for key in ("at_m", *others)] for row in rows]
        for row, point in zip(rows, points, strict=True):
            if None in (*point, *points[0]) or source(row).units.get("at_m"):
                reading.refuse(row, "at_m", "expected X, Y and Z as bare numbers, in one unit")
            else:
                row.values["at_m"] = math.dist(point, points[0])
    for row in reading.rows:
        for key in others:
            del row.values[key]


def _elements(text: str, known: dict[str, list[Row]]) -> Iterator[str]:
    """Those in a list such as “1 to 10, 14”, in its order."""
    spellings = {folded(name): name for name in known}
    for item in filter(None, map(str.strip, text.split(","))):
        names = [item]
        if folded(item) not in spellings and (found := _RANGE.fullmatch(item)):
            first, last = int(found[2]), int(found[3])
            step = 1 if last >= first else -1
            names = [f"{found[1]}{n}" for n in range(first, last + step, step)[: MAX_EFFECTS + 1]]
        for name in names:
            if folded(name) not in spellings:
                raise numbers.BadCell(f"the table has no element {quoted(name)}")
            yield spellings[folded(name)]


def metres(text: str) -> float:
    if (length := read_figure(text, "m").value) <= 0:
        raise numbers.BadCell(f"{quoted(text)} is not a length, such as 1.25 m")
    return length


def _lengths(reading: Reading, elements: dict[str, list[Row]], joined: set[str]) -> dict[str, float]:
    """Typed, or else the model's for a whole member. Where the table gives distances, the greatest will do."""
    held = {folded(name): length for name, length in reading.choices.lengths.items()}
    lengths, needed = {}, []
    for name, rows in elements.items():
        distances = [row.values["at_m"] for row in rows]
        if any(source(row).share is not None for row in rows):
            needed.append(name)
            if name not in joined and folded(name) in held:
                lengths[name] = held[folded(name)]
        elif name in joined and min(distances) <= SAME_POSITION < max(distances):
            lengths[name] = max(distances)
        elif name in joined:
            needed.append(name)
    typed, fault = reading.choices.answers.get("lengths", "").strip(), ""
    if not (needed or (typed and joined)):
        return lengths
    try:
        # A length for all comes first, so that one for a named element overrides it.
        for part in sorted(filter(str.strip, typed.split(";")), key=lambda each: ":" in each):
            names, _, length = part.rpartition(":")
            lengths |= dict.fromkeys(_elements(names, elements) if names else needed, metres(length))
    except numbers.BadCell as error:
        fault = f"In the lengths, {error}. "
    missing = [name for name in needed if name not in lengths]
    question = (
        f"{fault}The table does not say how long these elements are: {_listed(missing or needed)}. Give one "
        "length for all, as “8 m”, or list them, as “1 to 10: 0.8 m; 11, 12: 1.2 m”."
    )
    if not (typed or missing):
        typed = "; ".join(f"{name}: {lengths[name]:.10g} m" for name in needed)
        reading.note("Positions were worked out from the lengths of the model's members.")
    reading.ask_in_words("lengths", question, "" if fault or missing else typed)
    return lengths


def _members(reading: Reading, elements: dict[str, list[Row]]) -> dict[str, list[str]]:
    """The elements of each member that the user has joined, from its start."""
    members: dict[str, list[str]] = {}
    for part in filter(str.strip, reading.choices.answers.get("members", "").split(";")):
        name, _, listed = (each.strip() for each in part.partition(":"))
        if not (name and listed.strip(", ")) or name in members:
            raise numbers.BadCell(f"{quoted(part)} is not a new member with its elements, as “Deck: 1 to 10”")
        members[name] = list(_elements(listed, elements))
    used = [each for listed in members.values() for each in listed]
    if len(set(used)) < len(used):
        raise numbers.BadCell(f"element {quoted(next(e for e in used if used.count(e) > 1))} is listed twice")
    if clash := members.keys() & (elements.keys() - set(used)):
        raise numbers.BadCell(f"{quoted(min(clash))} is also the name of an element that is not joined")
    return members


def _node_at(rows: list[Row], distance: float) -> str:
    near = (row for row in rows if abs(row.values["at_m"] - distance) <= SAME_POSITION)
    return next(filter(None, (source(row).node for row in near)), "")


def _join(reading: Reading, name: str, parts: list[tuple[list[Row], float]]) -> None:
    start, reached = 0.0, ""
    for rows, length in parts:
        if reached and (node := _node_at(rows, 0)) not in ("", reached):
            reading.refuse(
                rows[0],
                "member",
                f"in {quoted(name)}, this element starts at node {quoted(node)}, but the one before it ends at "
                f"{quoted(reached)}; list them in order, and draw them all the same way",
            )
        reached = _node_at(rows, length)
        for row in rows:
            row.values |= {"member": name, "at_m": round(start + row.values["at_m"], 6)}
        start += length
    reading.lengths[name] = round(start, 6)
    reading.note(f"{quoted(name)} joins {len(parts)} elements end to end, and is {start:.6g} m long.")


def settle_distances(reading: Reading) -> None:
    elements = _by_element(reading)
    try:
        members = _members(reading, elements)
    except numbers.BadCell as error:
        reading.refuse(None, "", f"in the members to join, {error}")
        return
    joined = {each for listed in members.values() for each in listed}
    lengths = _lengths(reading, elements, joined)
    if not all(each.answer for each in reading.questions if each.key in ("lengths", "unit.at_m", "along")):
        return
    for name, length in lengths.items():
        for row in elements[name]:
            if (share := source(row).share) is not None:
                row.values["at_m"] = round(share * length, 6)
                if name not in joined:
                    reading.lengths[name] = length
            if not 0 <= row.values["at_m"] <= length + SAME_POSITION:
                reading.refuse(row, "at_m", f"it is off its element, which is {length:g} m long")
    for name, listed in members.items():
        _join(reading, name, [(elements[each], lengths[each]) for each in listed])
