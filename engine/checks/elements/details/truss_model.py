"""The statics of a strut-and-tie model: its members, its forces for each load, and the widths that count."""

import itertools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from engine.bridge.elements.strut_and_tie import Strut, StrutAndTie, Tie, TieEnd
from engine.bridge.explain import suggestion
from engine.bridge.outline import crossings
from engine.cs455.strut_and_tie import LEAST_ANGLE
from engine.errors import InputError, Path, Problem
from engine.mechanics.arrays import Floats
from engine.mechanics.truss import Truss

_AXES = {"free": (), "horizontal": (0,), "vertical": (1,), "pinned": (0, 1)}
#: Nodes that are closer than this, in mm, are in one place.
APART = 10
_SHRINKINGS = 40
_LEAST_SINE = math.sin(math.radians(LEAST_ANGLE))


@dataclass(frozen=True)
class Member:
    given: Strut | Tie
    path: Path
    #: The indices of its nodes.
    ends: tuple[int, int]

    @property
    def is_tie(self) -> bool:
        return isinstance(self.given, Tie)

    @property
    def sign(self) -> int:
        """That of the force which it can carry, with tension positive."""
        return 1 if self.is_tie else -1

    @property
    def title(self) -> str:
        return f"{'tie' if self.is_tie else 'strut'} {self.given.start_node}–{self.given.end_node}"


def refuse(problems: Iterable[Problem]) -> None:
    if found := list(problems):
        raise InputError(found)


def _naming_faults(given: StrutAndTie) -> Iterator[Problem]:
    names = [each.name for each in given.nodes]
    for index, node in enumerate(given.nodes):
        if node.name in names[:index]:
            yield Problem("another node has that name", ("nodes", index, "name"))
        if any(math.hypot(node.x_mm - e.x_mm, node.y_mm - e.y_mm) < APART for e in given.nodes[:index]):
            yield Problem(f"it is within {APART} mm of another node", ("nodes", index))
    references: list[tuple[Path, str]] = []
    for key in ("struts", "ties"):
        for index, member in enumerate(getattr(given, key)):
            references += [((key, index, end), getattr(member, end)) for end in ("start_node", "end_node")]
            if member.start_node == member.end_node:
                yield Problem("expected two different nodes", (key, index, "end_node"))
    for index, force in enumerate(given.forces):
        references += [(("forces", index, "nodes", n), name) for n, name in enumerate(force.nodes)]
    for path, name in references:
        if name not in names:
            yield Problem(f"there is no node named {name}; {suggestion(name, names)}", path)


class TrussModel:
    """Its load vector has the downward and the rightward force of each of the file's `forces`, in turn.

    If it is statically indeterminate, the multiple of each state of self-stress follows: these are the redundants.
    """

    def __init__(self, given: StrutAndTie) -> None:
        refuse(_naming_faults(given))
        self.given, self.nodes = given, given.nodes
        self.points = [(each.x_mm, each.y_mm) for each in given.nodes]
        self.index = index = {each.name: number for number, each in enumerate(given.nodes)}
        self.members = [
            Member(each, (key, number), (index[each.start_node], index[each.end_node]))
            for key in ("struts", "ties")
            for number, each in enumerate(getattr(given, key))
        ]
        self.restraints = [(n, axis) for n, each in enumerate(given.nodes) for axis in _AXES[each.support]]
        self.truss = Truss(self.points, [each.ends for each in self.members], self.restraints)
        solutions = [self._solved(*each) for each in itertools.product(range(len(given.forces)), (1, 0))]
        unknowns, loads = (np.stack(each, axis=-1) for each in zip(*solutions, strict=True))
        #: The length of the load vector without the redundants.
        self.entries, states = 2 * len(given.forces), self.truss.self_stresses()
        unknowns = np.hstack([unknowns, states.T])
        loads = np.pad(loads, ((0, 0), (0, 0), (0, len(states))))
        #: Each member's tension, by member and entry of the load vector.
        self.tensions: Floats = unknowns[: len(self.members)]
        #: By node, axis and entry of the load vector.
        self.applied: Floats = loads
        self.reactions: Floats = np.zeros_like(loads)
        for row, place in enumerate(self.restraints, len(self.members)):
            self.reactions[place] = unknowns[row]
        refuse(self._wrong_senses())
        #: By member and node.
        self.widths = {
            key: width for n in range(len(self.nodes)) for key, width in self._widths_at(n).items()
        }

    def sharing(self) -> list[int]:
        """The members whose forces equilibrium does not fix."""
        return np.flatnonzero(self.tensions[:, self.entries :].any(axis=1)).tolist()

    def _solved(self, number: int, axis: int) -> tuple[Floats, Floats]:
        force, loads = self.given.forces[number], np.zeros((len(self.nodes), 2))
        if axis or any(each.vx_kn for each in force.loads.effects):
            loads[[self.index[name] for name in force.nodes]] = (
                (force.horizontal_ratio, -1) if axis else (1, 0)
            )
        found, loose = self.truss.solve(loads)
        if loose:
            raise InputError(
                f"the model is a mechanism under this {'load' if axis else 'horizontal load'}: it is out of balance "
                f"at {', '.join(self.nodes[each].name for each in loose)}. Add a member or a support, or move a node",
                ("forces", number),
            )
        if axis and not found[: len(self.members)].any():
            raise InputError(
                "it goes straight into a support, so nothing is checked for it", ("forces", number)
            )
        return found, loads

    def _wrong_senses(self) -> Iterator[Problem]:
        for member, row in zip(self.members, self.tensions, strict=True):
            downward = member.sign * row[::2]
            if (
                downward.min() < 0
                and downward.max() <= 0
                and not (row[1::2].any() or row[self.entries :].any())
            ):
                state, other = ("compression", "strut") if member.is_tie else ("tension", "tie")
                yield Problem(f"the loads put {member.title} in {state}; make it a {other}", member.path)

    def meeting(self, node: int) -> list[tuple[int, Floats]]:
        """Each member at a node, with its direction away from the node."""
        return [
            (number, self.truss.directions[number] * (1 if member.ends[0] == node else -1))
            for number, member in enumerate(self.members)
            if node in member.ends
        ]

    def is_borne(self, node: int, axis: int) -> bool:
        """Whether a load or a reaction acts on the node along that axis."""
        return bool(self.applied[node, axis].any() or self.reactions[node, axis].any())

    def faces(self, node: int) -> tuple[float, float]:
        """The bearing faces that take a force along x and along y. One that takes none counts as nothing."""
        given = self.nodes[node].side_bearing_mm, self.nodes[node].bearing_mm
        along_x, along_y = ((face or 0) * self.is_borne(node, axis) for axis, face in enumerate(given))
        return along_x, along_y

    def breadth(self, node: int) -> float:
        return min(self.nodes[node].bearing_breadth_mm or math.inf, self.given.thickness_mm)

    def is_bonded(self, number: int, name: str, end: TieEnd) -> bool:
        """Bars cannot run on from a free tip: a level bearing, with no tie or upright face to carry them on."""
        if end.held_by != "running_on":
            return end.held_by == "bond"
        node = self.index[name]
        ways = dict(self.meeting(node))
        onward = (way @ ways[number] < -0.9 for other, way in ways.items() if self.members[other].is_tie)
        side, level = self.faces(node)
        return bool(level) and not side and not any(onward)

    def anchorage_room(self, number: int, node: int) -> float:
        """The length of concrete from where a tie enters a node, on through the node to the outline.

        It enters at the edge of a bearing or a strut. If no strut meets it, it enters past the nearest node.
        """
        ways, point = dict(self.meeting(node)), np.array(self.points[node])
        inward = ways[number]

        def half_face(each: int) -> float:
            return float(np.abs(inward[::-1]) @ self.faces(each)) / 2

        entries = [
            self.widths[other, node] / 2 / max(math.sqrt(max(1 - float(way @ inward) ** 2, 0)), _LEAST_SINE)
            for other, way in ways.items()
            if not self.members[other].is_tie
        ]
        if not entries:
            ahead = [(float((each - point) @ inward), n) for n, each in enumerate(np.array(self.points))]
            distance, nearest = min(each for each in ahead if each[0] >= APART / 2)
            entries = [distance + half_face(nearest)]
        turned = (np.array(self.given.outline()) - point) @ np.array([-inward, [-inward[1], inward[0]]]).T
        beyond = min((x for x in crossings(turned.tolist(), 0) if x > 0), default=0)
        # An inclined load bears on the face of the tie's band, a little to one side of the node.
        ratios = [each.horizontal_ratio for each in self.given.forces if self.nodes[node].name in each.nodes]
        aside = min((-e * float(inward[0]) for e in ratios), default=0) * self.widths[number, node] / 2
        return max(half_face(node) + aside, *entries) + beyond

    def tie_directions(self, node: int) -> int:
        ways = [way for number, way in self.meeting(node) if self.members[number].is_tie]
        return len(ways) and 1 + any(abs(ways[0] @ each) < math.cos(math.radians(1)) for each in ways)

    def _widths_at(self, node: int) -> dict[tuple[int, int], float]:
        """The struts on one side of a node are together no wider than the faces that oppose them."""
        if not (meeting := self.meeting(node)):
            raise InputError("no strut or tie meets it", ("nodes", node))
        members = [self.members[number] for number, _ in meeting]
        pulls = np.array([member.sign * way for member, (_, way) in zip(members, meeting, strict=True)])
        struts, widths = (
            np.array([not e.is_tie for e in members]),
            np.array([e.given.width_mm for e in members]),
        )
        alike, borne = pulls @ pulls.T, np.abs(pulls) @ self.faces(node)
        for _ in range(_SHRINKINGS):
            opposed, abreast = (-alike).clip(0) @ widths + borne, alike.clip(0) @ (widths * struts)
            shares = np.where(struts, np.minimum(opposed / np.maximum(abreast, 1e-9), 1), 1)
            widths = widths * shares
            if shares.min() > 1 - 1e-9:
                break
        return {(number, node): float(width) for (number, _), width in zip(meeting, widths, strict=True)}
