"""Partial factors for materials at the ultimate limit state (2.13, Table 2.13a)."""

from engine.bridge.materials import Basis

_CONCRETE = {
    "characteristic": {"gamma_mc": 1.50, "gamma_mv": 1.25, "gamma_mb": 1.40},
    "worst_credible": {"gamma_mc": 1.20, "gamma_mv": 1.15, "gamma_mb": 1.25},
}


def concrete_factors(basis: Basis) -> dict[str, float]:
    """For concrete, shear in concrete, and bond."""
    return dict(_CONCRETE[basis])


def steel_factor(basis: Basis, *, grade_460: bool, depth_measured: bool) -> float:
    if grade_460:
        return 1.05
    if basis == "characteristic":
        return 1.15
    return 1.05 if depth_measured else 1.10
