"""The ways of failing beyond bending, additive shear and overturning, in the order that they fill the table."""

from engine.rating.beams.planes import PlaneWay
from engine.rating.beams.truss_way import TrussWay
from engine.rating.prestress.shear import AdditiveShear, JointShear
from engine.rating.prestress.standing import StandingChecks
from engine.rating.prestress.truss_shear import TrussShear
from engine.rating.ways import Way

WAYS: tuple[type[Way], ...] = (TrussWay, PlaneWay, AdditiveShear, TrussShear, JointShear, StandingChecks)
