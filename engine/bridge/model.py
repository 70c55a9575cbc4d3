"""The top of the bridge file."""

from typing import Annotated, Literal, Protocol

from pydantic import Field

from engine.bridge.base import FROM_TEXT, Line, Name, Part, Year
from engine.bridge.deck import LineBeam
from engine.bridge.deterioration import Deterioration
from engine.bridge.elements import Element
from engine.bridge.eurocode import NationalValues
from engine.bridge.frame import Frame
from engine.bridge.grillage import Grillage
from engine.bridge.imported import Imported
from engine.bridge.materials import Material
from engine.bridge.opinions import SecondOpinions
from engine.bridge.plate import Plate
from engine.bridge.prestress import Prestressed
from engine.bridge.sections import Check, Section
from engine.bridge.traffic import Traffic
from engine.bridge.unit_rules import FIRST_DECK

Deck = Annotated[LineBeam | Grillage | Plate | Frame | Imported, Field(discriminator="analysis")]


class OtherDeck(Part):
    """It shares the file's materials, sections and traffic, and its positions count from its own left end."""

    name: Name = Field(title="Name")
    deck: Annotated[LineBeam | Grillage | Plate | Frame, Field(discriminator="analysis", title="Deck")]
    prestress: Prestressed = Field(Prestressed(), title="Prestress")


class NamesADeck(Protocol):
    @property
    def deck(self) -> str | None: ...


class Bridge(Part):
    """A Spanrate bridge file."""

    format: Annotated[Literal[1], FROM_TEXT]
    reference: Line = Field("", title="Reference")
    name: Line = Field("", title="Name")
    year_built: Year | None = Field(None, title="Year built")
    traffic: Traffic = Field(Traffic(), title="Traffic")
    materials: dict[Name, Material] = Field(min_length=1, max_length=100, title="Materials")
    sections: dict[Name, Section] = Field({}, max_length=200, title="Sections")
    deck: Deck | None = Field(None, title="Deck")
    prestress: Prestressed = Field(Prestressed(), title="Prestress")
    deck_name: Name = Field(FIRST_DECK, title="Name of the first deck")
    other_decks: tuple[OtherDeck, ...] = Field(
        (), max_length=7, title="Other decks", description="Each is rated too, and the least governs."
    )
    deterioration: tuple[Deterioration, ...] = Field((), max_length=100, title="Deterioration")
    elements: tuple[Element, ...] = Field((), max_length=40, title="Elements")
    checks: tuple[Check, ...] = Field((), max_length=2_000, title="Section checks")
    eurocode: NationalValues = Field(NationalValues(), title="Eurocode 2: nationally determined values")
    second_opinions: SecondOpinions = Field(SecondOpinions(), title="Second opinions")
    as_drawn: dict[Annotated[str, Field(max_length=400)], Line] = Field(
        {},
        max_length=20_000,
        title="As drawn",
        description="Written for you: what was typed at each place. The rating does not read it.",
    )

    def deck_of(self, *parts: NamesADeck) -> str:
        """The name of the deck that the first of these parts to name one names, or else of the first deck."""
        return next((each.deck for each in parts if each.deck), self.deck_name)


def analysis_of(deck: Deck | None) -> str:
    """A plate that is described by its spans is kept as a grillage, but is not analysed as one."""
    if isinstance(deck, Grillage) and deck.as_plate:
        return "plate"
    return deck.analysis if deck else ""
