"""Elements: parts of a bridge that are rated beside its deck, each kind under its own `type`."""

from typing import Annotated

from pydantic import Field

from engine.bridge.elements.bearing import BearingStress
from engine.bridge.elements.column import Column, Wall
from engine.bridge.elements.crosshead import Crosshead
from engine.bridge.elements.details import Detail
from engine.bridge.elements.foundation import PileCap, SpreadBase
from engine.bridge.elements.plain_wall import PlainWall
from engine.bridge.elements.tie import TensionMember

Element = Annotated[
    Column | Crosshead | Wall | PlainWall | SpreadBase | PileCap | BearingStress | TensionMember | Detail,
    Field(discriminator="type"),
]
