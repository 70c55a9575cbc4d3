"""What a rating says about prestress. Stresses are positive in compression, unless named tension."""

from typing import Literal

from engine.record import Frozen, Table

#: `none` is beyond class 3. Unbonded tendons need no check of cracking, and mixed ones need crack widths.
ServiceClass = Literal["1", "2", "3", "not required", "not assessed", "none"]
CLASS_TITLES: dict[ServiceClass, str] = {
    "1": "Class 1",
    "2": "Class 2",
    "3": "Class 3",
    "not required": "Beyond class 2; unbonded, so cracking need not be checked",
    "not assessed": "Beyond class 2; crack widths are not assessed",
    "none": "Does not meet class 1, 2 or 3",
}


class TendonResult(Frozen):
    """One run of tendons, before any defect."""

    name: str
    #: On a grillage or with imported effects, the members that it is in.
    members: str = ""
    description: str
    from_m: float
    to_m: float
    area_mm2: float
    jacking_mpa: float | None
    #: After losses, where it is all transmitted: the least and the greatest.
    prestress_mpa: tuple[float, float]
    transmission_length_mm: float | None
    #: The force after losses, transmission and defects.
    positions_m: tuple[float, ...]
    force_kn: tuple[float, ...]
    losses: Table | None
    #: A key of `RatingResult.calculations`.
    working: str


class ServiceResult(Frozen):
    """The SLS class under one level of traffic, at the place that decides it."""

    sls_class: ServiceClass
    place: str
    fibre: str
    #: The greatest there; negative if the fibre stays in compression.
    tension_mpa: float
    class_2_limit_mpa: float
    class_3_limit_mpa: float | None
    #: The greatest share of its limit that compression takes anywhere, under permanent load.
    compression_mpa: float
    compression_limit_mpa: float
    #: The least compression at an unreinforced joint, its limit and its place.
    joint_mpa: tuple[float, float, float] | None = None
    working: str


class ServiceStresses(Frozen):
    """The least stress at the top and the soffit of the prestressed concrete, along one member."""

    member: str
    level: str
    positions_m: tuple[float, ...]
    permanent_top_mpa: tuple[float, ...]
    permanent_soffit_mpa: tuple[float, ...]
    top_mpa: tuple[float, ...]
    soffit_mpa: tuple[float, ...]
    class_2_limit_mpa: tuple[float, ...]


class TrafficFreeResult(Frozen):
    """A check that takes no traffic. If it fails, every capacity factor is nil."""

    title: str
    clause: str
    position_m: float
    effect: float
    resistance: float
    unit: str
    verdict: Literal["pass", "fail"]
    working: str


class PrestressResult(Frozen):
    tendons: tuple[TendonResult, ...]
    #: The secondary moment at each support of a continuous member, in kNm, sagging and with no factor.
    secondary_moments_knm: tuple[float, ...] = ()
    #: By level. Empty where the effects at the serviceability limit state are not known.
    service: dict[str, ServiceResult] = {}
    stresses: ServiceStresses | None = None
    checks: tuple[TrafficFreeResult, ...] = ()
