"""The kinds of element for details, and for results that were found elsewhere."""

from engine.bridge.elements.external import External
from engine.bridge.elements.half_joint import HalfJoint
from engine.bridge.elements.in_plane import InPlane
from engine.bridge.elements.punching import ColumnPunching, WheelPunching
from engine.bridge.elements.strut_and_tie import Corbel, StrutAndTie

Detail = WheelPunching | ColumnPunching | InPlane | StrutAndTie | Corbel | HalfJoint | External
