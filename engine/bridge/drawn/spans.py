"""Spans from clear openings, bar ends from the faces of the supports, and the ends of what fills the deck."""

import itertools
import math
from collections.abc import Iterator

from engine.bridge.deck import BarRun, LineBeam, supports_of
from engine.bridge.drawn.working import Data, Unsound, Working, figure, read, refuse_both
from engine.bridge.frame import Frame
from engine.bridge.raw import attempt, entries, mapping
from engine.bridge.shapes import Shape
from engine.errors import InputError, Path

_IN_REGIONS = ("line_beam", "grillage")
_ENDS = ("end_supports", "right_support", "joint_supports")


def _decks(data: Data) -> Iterator[tuple[Path, Data]]:
    """Each deck's holder, which has its prestress too."""
    for path, holder in (((), data), *entries(data.get("other_decks"), ("other_decks",))):
        if isinstance(holder.get("deck"), dict):
            yield path, holder


def _centres(work: Working, deck: Data, path: Path, widths: list[float], what: str) -> None:
    """`widths` are those of the supports, in mm."""
    clear = [float(each) for each in deck.pop("clear_spans_m")]
    deck["spans_m"] = [
        work.give(
            (*path, "spans_m", index),
            span + (left + right) / 2e3,
            (*path, "clear_spans_m", index),
            f"{figure(span)} clear + ({figure(left / 1e3)} + {figure(right / 1e3)}) / 2 {what}",
        )
        for index, (span, (left, right)) in enumerate(zip(clear, itertools.pairwise(widths), strict=True))
    ]
    work.origins[(*path, "spans_m")] = (*path, "clear_spans_m"), ""


def _depth_of(data: Data, name: object) -> float:
    if not (
        shape := attempt(Shape, mapping(mapping(data.get("sections")).get(str(name).strip())).get("shape"))
    ):
        raise Unsound
    return float(shape.overall_depth())


def _depth(data: Data, deck: Data) -> float:
    """That of its deepest section."""
    members = (deck, *(each for _, each in entries(deck.get("other_members"), ())))
    regions = [row for each in members for _, row in entries(each.get("regions"), ())]
    names = [row[key] for row in regions for key in ("section", "to_section") if row.get(key)]
    return max((_depth_of(data, each) for each in names), default=math.inf)


def _on_supports(work: Working, deck: Data, path: Path) -> None:
    """To the middle of each support (CS 455 4.15.1). At a joint, each span has a bearing of its own."""
    count, joints = (
        len(read(LineBeam, deck, "clear_spans_m")),
        read(LineBeam, deck, "joints_at_supports") or (),
    )
    bearing, pier = (read(LineBeam, deck, key) for key in ("bearing_width_mm", "pier_width_mm"))
    continuous = [number for number in range(2, count + 1) if number not in joints]
    if bearing is None:
        message = "missing; a clear span needs the width on which each end bears"
        raise InputError(message, ("bearing_width_mm",))
    if continuous and pier is None:
        message = "missing; clear spans that are continuous need the width of the supports between them"
        raise InputError(message, ("pier_width_mm",))
    # A simple span reaches half its depth into a wide abutment, as a cantilever reaches half of d (4.15.3).
    seat = bearing if continuous else min(bearing, _depth(work.data, deck))
    edges = {key: ("bearing_width_mm", seat) for key in _ENDS if key == _ENDS[0] or deck.get(key) is not None}
    edges |= {"internal_supports": ("pier_width_mm", pier)} if continuous else {}
    for key in edges:
        if not isinstance(deck.get(key) or {}, dict):
            raise Unsound
        if mapping(deck.get(key)).get("bearing_edge_mm") is not None:
            message = "clear spans put the edge at the support's face; for any other, give effective spans"
            raise InputError(message, (key, "bearing_edge_mm"))
    _centres(
        work,
        deck,
        path,
        [pier if n in continuous else seat for n in range(1, count + 2)],
        "supports" if seat == bearing else "bearing, taken as no more than the depth",
    )
    for key, (source, width) in edges.items():
        edge = work.give((*path, key, "bearing_edge_mm"), width / 2, (*path, source), f"{figure(width)} / 2")
        deck[key] = mapping(deck.get(key)) | {"bearing_edge_mm": edge}
    del deck["bearing_width_mm"]
    deck.pop("pier_width_mm", None)


def _thickness(data: Data, deck: Data, member: str, key: str) -> float:
    given = mapping(deck.get(member))
    if given.get("regions") or given.get("haunch"):
        raise InputError(f"the {member} must be of one thickness; else give centre lines", (key,))
    return _depth_of(data, given.get("section"))


def _between_walls(work: Working, deck: Data, path: Path) -> None:
    if deck.get("form") == "arch":
        raise InputError("an arch is given by its centre line; give spans_m", ("clear_spans_m",))
    count = len(read(Frame, deck, "clear_spans_m"))
    outer = _thickness(work.data, deck, "walls", "clear_spans_m")
    inner = _thickness(work.data, deck, "inner_walls", "clear_spans_m") if deck.get("inner_walls") else outer
    _centres(work, deck, path, [outer, *[inner] * (count - 1), outer], "walls")


def _height(work: Working, deck: Data, path: Path) -> None:
    key = "clear_height_m"
    refuse_both(deck, key, ["height_m"])
    if deck.get("form") == "arch":
        raise InputError("an arch is given by its centre line; give height_m", (key,))
    clear, slabs = read(Frame, deck, key), ("roof", "base") if deck.get("form") == "box" else ("roof",)
    depths = {each: _thickness(work.data, deck, each, key) / 1e3 for each in slabs}
    how = " + ".join([f"{figure(clear)} clear", *(f"{figure(d)} / 2 {name}" for name, d in depths.items())])
    deck["height_m"] = work.give((*path, "height_m"), clear + sum(depths.values()) / 2, (*path, key), how)
    del deck[key]


def _bar_ends(
    work: Working, deck: Data, run: Data, path: Path, rows: list[Data], bearing: float | None
) -> None:
    """The bars run from end to end, and past the face of each end support. Each joint starts another row."""
    key = "past_face_mm"
    refuse_both(run, key, ["from_m", "to_m", "start_bend", "end_bend"])
    past, _ = read(BarRun, run, key) / 1e3, read(BarRun, run, "bend")
    if not (sound := supports_of(deck)):
        raise Unsound
    if sound.cantilevers_m.left or sound.cantilevers_m.right:
        raise InputError("the deck has a cantilever, so give from_m and to_m", (key,))
    if bearing and past > bearing / 1e3:
        message = (
            f"the deck runs only {bearing:g} mm on to its supports; if it runs further, give from_m and to_m"
        )
        raise InputError(message, (key,))
    if sound.joints() and run.get("laps"):
        raise InputError("with laps and joints, give from_m and to_m for each span", (key,))
    usual, right, joint = (mapping(deck.get(each)) if deck.get(each) is not None else None for each in _ENDS)
    ends = [
        usual,
        *[usual if joint is None else joint] * len(sound.joints()),
        usual if right is None else right,
    ]
    edges = [(attempt(float, mapping(each).get("bearing_edge_mm")) or 0) / 1e3 for each in ends]
    places = [0, *sound.joints(), sound.supports()[-1]]
    bend = run.pop("bend", None)
    del run[key]
    run |= {"start_bend": bend, "end_bend": bend} if bend else {}
    for index in range(len(places) - 1):
        row, at = (dict(run), (*path[:-1], len(rows))) if index else (run, path)
        rows += [row] if index else []
        for name, side, way in (("from_m", index, 1), ("to_m", index + 1, -1)):
            first, second = "+−" if way > 0 else "−+"
            how = f"{figure(places[side])} {first} {figure(edges[side])} to the face {second} {figure(past)} past it"
            row[name] = work.give((*at, name), places[side] + way * (edges[side] - past), (*path, key), how)


def work_spans(work: Working) -> None:
    for start, holder in _decks(work.data):
        deck, path = holder["deck"], (*start, "deck")
        frame, bearing = deck.get("analysis") == "frame", attempt(float, deck.get("bearing_width_mm"))
        if deck.get("clear_spans_m"):
            with work.deriving(path, "spans_m"):
                refuse_both(deck, "clear_spans_m", ["spans_m"])
                (_between_walls if frame else _on_supports)(work, deck, path)
        elif not frame:
            for key in (key for key in ("bearing_width_mm", "pier_width_mm") if deck.get(key) is not None):
                with work.deriving((*path, key)):
                    raise InputError(
                        "this goes with clear_spans_m; with effective spans, give bearing_edge_mm"
                    )
        if frame and deck.get("clear_height_m") is not None:
            with work.deriving(path, "height_m"):
                _height(work, deck, path)
        for at, run in [*entries(deck.get("detailing"), (*path, "detailing"))]:
            if run.get("past_face_mm") is not None and isinstance(deck["detailing"], list):
                with work.deriving(at, "from_m", "to_m"):
                    _bar_ends(work, deck, run, at, deck["detailing"], bearing)


def follow_on(work: Working) -> None:
    """A region with no start follows the one above, and the last reaches the end. A tendon runs the whole deck."""
    for start, holder in _decks(work.data):
        deck, path = holder["deck"], (*start, "deck")
        if deck.get("analysis") not in _IN_REGIONS:
            continue
        members = ((path, deck), *entries(deck.get("other_members"), (*path, "other_members")))
        lists = [[*entries(each.get("regions"), (*at, "regions"))] for at, each in members]
        runs = entries(mapping(holder.get("prestress")).get("runs"), (*start, "prestress", "runs"))
        for rows in filter(None, (*lists, *([each] for each in runs))):
            reached: object = 0
            for at, row in rows:
                if row.get("from_m") is None:
                    row["from_m"] = reached
                    work.unknown |= {(*at, "from_m")} if attempt(float, reached) is None else set()
                reached = row.get("to_m")
            at, last = rows[-1]
            if last.get("to_m") is None:
                if sound := supports_of(deck):
                    last["to_m"] = sound.length()
                else:
                    work.unknown.add((*at, "to_m"))


def let_follow(data: Data) -> None:
    """Take out the end of each last region, and the start of an only one, so that they follow a change of span."""
    for _, holder in _decks(data):
        deck = holder["deck"]
        sound = supports_of(deck) if deck.get("analysis") in _IN_REGIONS else None
        for _, member in (((), deck), *entries(deck.get("other_members"), ())) if sound else ():
            rows = [row for _, row in entries(member.get("regions"), ())]
            if sound and rows and rows[-1].get("to_m") == sound.length():
                del rows[-1]["to_m"]
                if len(rows) == 1:
                    rows[0].pop("from_m", None)
