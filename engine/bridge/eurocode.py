"""The values that EN 1992 leaves to each country. Every default is the recommended one, not the UK annex's."""

from typing import Self

from pydantic import Field, model_validator

from engine.bridge.base import Part


class NationalValues(Part):
    """Nationally determined values for Eurocode 2. The defaults are the recommended ones, not the UK annex's."""

    gamma_c: float = Field(1.5, ge=1, le=2, title="Partial factor for concrete, γc")
    gamma_s: float = Field(1.15, ge=1, le=2, title="Partial factor for bars and tendons, γs")
    alpha_cc: float = Field(1.0, ge=0.7, le=1, title="Long-term factor on compressive strength, αcc")
    alpha_ct: float = Field(1.0, ge=0.7, le=1, title="Long-term factor on tensile strength, αct")
    shear_coefficient: float = Field(0.18, ge=0.1, le=0.2, title="Shear coefficient, CRd,c × γc")
    least_shear_coefficient: float = Field(0.035, ge=0, le=0.06, title="Coefficient of the least shear, vmin")
    shear_axial_factor: float = Field(0.15, ge=0, le=0.2, title="Factor on axial stress in shear, k1")
    shear_fck_limit_mpa: float = Field(
        90, ge=30, le=90, title="Greatest cylinder strength that counts in shear"
    )
    strut_factor: float = Field(0.6, ge=0.3, le=0.75, title="Coefficient of the strut's strength, ν")
    cot_theta_min: float = Field(1.0, ge=1, le=3, title="Least cot θ of the struts")
    cot_theta_max: float = Field(2.5, ge=1, le=3, title="Greatest cot θ of the struts")
    punching_axial_factor: float = Field(0.1, ge=0, le=0.2, title="Factor on axial stress in punching, k1")
    punching_crushing_factor: float = Field(
        0.5, ge=0.2, le=0.5, title="Punching stress at the face, over ν fcd"
    )
    beta_interior: float = Field(1.15, ge=1, le=2, title="Punching factor β for an interior column")
    beta_edge: float = Field(1.4, ge=1, le=2, title="Punching factor β for an edge column")
    beta_corner: float = Field(1.5, ge=1, le=2, title="Punching factor β for a corner column")
    crack_cover_factor: float = Field(3.4, ge=0, le=5, title="Crack spacing factor on cover, k3")
    crack_bar_factor: float = Field(0.425, ge=0.1, le=1, title="Crack spacing factor on the bar, k4")
    unbonded_increase_mpa: float = Field(100, ge=0, le=200, title="Stress increase in unbonded tendons")

    @model_validator(mode="after")
    def _angles_in_order(self) -> Self:
        if self.cot_theta_min > self.cot_theta_max:
            raise ValueError(
                f"cot_theta_min ({self.cot_theta_min:g}) must not exceed cot_theta_max ({self.cot_theta_max:g})"
            )
        return self
