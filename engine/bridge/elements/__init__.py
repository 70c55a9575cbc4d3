"""Elements: parts of a bridge that are rated beside its deck, each kind under its own `type`."""

from typing import Annotated

from pydantic import Field

from engine.bridge.elements.bearing import BearingStress
from engine.bridge.elements.plain_wall import PlainWall

Element = Annotated[BearingStress | PlainWall, Field(discriminator="type")]
