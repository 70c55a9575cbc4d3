"""What a set of cores or steel tests shows."""

from engine.record import Calculation, Frozen, Notice


class Specimen(Frozen):
    label: str
    #: After any correction. None for a core that cannot be corrected.
    strength_mpa: float | None
    measured_mpa: float | None = None
    used: bool = True
    #: The assessor's reason, or why the specimen is rejected.
    exclusion: str = ""
    outlier: bool = False


class Estimate(Frozen):
    """One method's worst credible strength, or why it gives none."""

    method: str
    title: str
    clause: str
    strength_mpa: float | None
    unavailable: str = ""
    working: Calculation | None = None


class Statistics(Frozen):
    """Counts and moments are of the specimens used."""

    specimens: tuple[Specimen, ...]
    count: int
    mean_mpa: float | None
    deviation_mpa: float | None
    cov: float | None
    estimates: tuple[Estimate, ...]
    #: How each measured strength was corrected.
    corrections: Calculation | None = None
    warnings: tuple[Notice, ...] = ()
