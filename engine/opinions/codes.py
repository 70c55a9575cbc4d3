"""The three codes, and what must be said wherever each is quoted."""

from collections.abc import Sequence

from engine.ec2.national import NO_ANNEX
from engine.opinions.case import Code
from engine.opinions.eurocode import Eurocode
from engine.opinions.hong_kong import HongKong
from engine.opinions.model_code import ModelCode
from engine.record import Notice

CODES: dict[str, type[Code]] = {"ec2": Eurocode, "mc90": ModelCode, "hk2013": HongKong}

_STANDING = Notice(
    key="second-opinions",
    title="Second opinions are not ratings",
    text="They never alter the CS 455 result. Each code takes the same section and strengths, with its own partial "
    "factors for new design and a cylinder strength of 0.8 f_cu. A worst credible strength is treated as "
    "characteristic. Load effects stay those of the assessment, and of the detailing rules only those for shear "
    "reinforcement are checked.",
)
_OWN = {
    "ec2": NO_ANNEX,
    "mc90": Notice(
        key="mc90-readings",
        title="Readings of Model Code 1990",
        text="The text to hand is damaged in places. The links' ratio of Equation 6.3-2 is taken on f_ctm, the "
        "punching stress is that of Equation 6.4-29, punching reinforcement is limited to 300 MPa, and the reduced "
        "perimeters at edges are those that Eurocode 2 later adopted.",
    ),
    "hk2013": Notice(
        key="hk2013-scope",
        title="The Hong Kong code is for buildings",
        text="It refers bridges to another manual, and leaves out particular aspects of viaducts. Its v_c is reduced "
        "below grade 25 and below 0.15% of steel, and its lost curve for tendons is taken to be that of CS 455.",
        clause="HK 1.1",
    ),
}


def notices(codes: Sequence[str]) -> tuple[Notice, ...]:
    return _STANDING, *(_OWN[each] for each in codes)
