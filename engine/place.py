"""Where in a bridge a check is made. Words are made from a place, and never read back."""

from dataclasses import dataclass
from enum import Enum, auto


class MemberKind(Enum):
    #: A span or a cantilever of a line beam.
    SPAN = auto()
    BEAM = auto()
    #: A longitudinal strip of a slab.
    STRIP = auto()
    #: The slab between beams.
    DECK_SLAB = auto()
    #: What joins the strips of a slab.
    ACROSS = auto()
    DIAPHRAGM = auto()
    EDGE_CANTILEVER = auto()
    PLATE = auto()
    IMPORTED = auto()
    #: The roof, base or arch of a frame.
    FRAME = auto()
    WALL = auto()
    ELEMENT = auto()


@dataclass(frozen=True)
class Place:
    member: str
    kind: MemberKind
    #: In m, from the left end of the deck or the start of a frame's or an imported member.
    along: float = 0.0
    #: In m, from the near edge of a grillage.
    across: float | None = None
    #: Within an element, such as "at its foot".
    part: str = ""
    #: Which deck, where a bridge has several.
    deck: str = ""

    @property
    def words(self) -> str:
        return ": ".join(filter(None, (self.deck, self._within)))

    @property
    def _within(self) -> str:
        if self.kind is MemberKind.ELEMENT:
            return ", ".join(filter(None, (self.member, self.part)))
        if self.kind is MemberKind.IMPORTED:
            return f"{self.member}, {self.along:.2f} m from its start"
        if self.kind in (MemberKind.FRAME, MemberKind.WALL):
            start = "foot" if self.kind is MemberKind.WALL else "left end"
            return f"{self.member}, {self.along:.2f} m from its {start}"
        text = f"{self.member}, {self.along:.2f} m from the left end"
        if self.kind in (MemberKind.SPAN, MemberKind.BEAM, MemberKind.STRIP):
            return text
        return f"{text}, {self.across:.2f} m across"


NOWHERE = Place("", MemberKind.ELEMENT)
