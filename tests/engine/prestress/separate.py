"""A slow, separate assessment of a post-tensioned rectangular beam, written from the standard to test the engine.

It shares no code with the engine: fibres, a closed form for the secondary moment, and each clause as printed.
Concrete is 50 MPa, bars 250 MPa and strand 1700 MPa, all characteristic. It is model-written.
"""

from dataclasses import dataclass

import numpy as np

from tests.engine.reference import DEPTH as H
from tests.engine.reference import FYD, D, Deck
from tests.engine.reference import WIDTH as B

FCD, FPD, DUCT = 50 / 1.5, 1700 / 1.15, 60
INERTIA = B * H**3 / 12


@dataclass
class Beam(Deck):
    """One span, or two that are equal. In each the tendon is a parabola, `sag` below the line of its ends."""

    area: float = 1000
    stress: float = 1000
    sag: float = 250
    #: Above mid-depth, over an internal support.
    rise: float = 200

    def tendon(self, x):
        """Depth and slope."""
        span = self.spans[0]
        side = 1 if x <= span else -1
        u, rise = (x if side > 0 else 2 * span - x) / span, self.rise * (len(self.spans) - 1)
        slope = side * (4 * self.sag * (1 - 2 * u) - rise) / span / 1e3
        return H / 2 + 4 * self.sag * u * (1 - u) - rise * u, slope

    def data(self):
        data, span = super().data(), self.spans[0]
        data["materials"]["c"]["fcu_mpa"] = 50
        data["materials"]["p"] = {"type": "prestressing", "fpu_mpa": 1700, "basis": "characteristic"}
        tendon = {"name": "cable", "area_mm2": self.area, "depth_mm": 600, "steel": "p", "count": 1}
        tendon |= {"system": "post_tensioned", "prestress_mpa": self.stress, "duct_mm": DUCT}
        data["sections"]["beam"]["tendons"] = [tendon]
        data["deck"]["moment_method"] = "strain_compatibility"
        low = span * (0.5 - self.rise * (len(self.spans) - 1) / 8 / self.sag)
        places = [0, low, span, 2 * span - low, 2 * span][: 1 + 2 * len(self.spans)]
        profile = [
            {"at_m": x, "depth_mm": self.tendon(x)[0], "level": i % 2 == 1} for i, x in enumerate(places)
        ]
        data["prestress"] = {
            "runs": [{"tendons": "cable", "from_m": 0, "to_m": places[-1], "profile": profile}]
        }
        return data

    def permanent(self, x):
        """Over the support of two spans the secondary moment is P (sag − rise)."""
        span = self.spans[0]
        peak = self.area * self.stress * (self.sag - self.rise) / 1e6 * (len(self.spans) - 1)
        secondary = 1.1 * peak * np.array([min(x, 2 * span - x), 1 if x < span else -1]) / span
        return {sign: effects + sign * secondary for sign, effects in super().permanent(x).items()}

    def moment(self, bars, depth):
        fibres = (np.arange(1600) + 0.5) * H / 1600
        low, high = 1, H
        for _ in range(30):
            x = (low + high) / 2
            strain = np.clip(0.0035 * (1 - fibres / x), 0, None)
            curve = 5500 * FCD**0.5 * strain - 5500**2 / 2.68 * strain**2
            concrete = np.where(strain > 2.44e-4 * FCD**0.5, 0.67 * FCD, curve) * B * H / 1600
            forces = []
            for area, at, design, offset, before in (
                (bars[0], D, FYD, 0.002, 0),
                (bars[1], H - D, FYD, 0.002, 0),
                (self.area, depth, FPD, 0.005, self.stress / 2e5),
            ):
                knees = [0, 0.8 * design / 2e5, offset + design / 2e5], [0, 0.8 * design, design]
                stress = np.interp(before + 0.0035 * (at / x - 1), *knees)
                displaced = np.interp(at, fibres, concrete) / (B * H / 1600) * (stress > 0)
                forces.append((area * (stress + displaced), at))
            low, high = (x, high) if concrete.sum() < sum(f for f, _ in forces) else (low, x)
        return max(sum(f * at for f, at in forces) - concrete @ fibres, 0) / 1e6

    def shear(self, bars, d, lift, m, v):
        """The resistance in kN under moments and shears in kNm and kN."""
        m, v, b, force, root = (
            m * 1e6,
            np.maximum(v * 1e3, 1e-6),
            B - 2 / 3 * DUCT,
            self.area * self.stress,
            FCD**0.5,
        )

        def factored(value):
            return value * (0.87 if value > 0 else 1.15)

        def pressed(depth):
            return factored(force / B / H + force * (d - H / 2) * (depth - H / 2) / INERTIA)

        def v_uc(area):
            ratio = np.clip(100 * area / b / d_s, 0.15, 3)
            return 0.24 / 1.25 * max((500 / d_s) ** 0.25, 0.7) * (ratio * 50) ** (1 / 3) * b * d_s

        def cracked(base, moment, depth):
            arm = m / v - depth / 2
            value = np.where(arm > 0, base + moment / np.maximum(arm, 1e-9), np.inf if moment else base)
            return np.maximum(value, 0.12 * b * depth * root)

        counted = self.area * np.clip(2 * d / min(2 * self.area * FPD / (0.6 * FCD * B), H / 2) - 1, 0, 1)
        d_s = (bars * D + counted * d) / (bars + counted)
        f_t = 0.32 * root
        v_co = 0.67 * b * H * (f_t**2 + factored(force / B / H) * f_t) ** 0.5 + factored(lift)
        m_cr = max(0.49 * root + pressed(H), 0) * INERTIA / (H / 2)
        v_cr = cracked(0.045 * b * d * root, m_cr, d)
        ratio = 0.87 * counted * self.stress / (counted * 1700 + bars * 250)
        if ratio < 0.6:
            zeros = [pressed(e) * INERTIA / max(e - H / 2, 1e-6) for e in ((d, d_s) if d > H / 2 else (d_s,))]
            m_0 = min(max(min(zeros), 0), m_cr)
            v_cr = np.maximum(v_cr, cracked((1 - 0.55 * ratio) * v_uc(bars + counted), m_0, d_s))
        links = 2 * np.pi * 25 * FYD / self.link_spacing * max(D, d) if self.link_spacing else 0
        links *= links / max(D, d) / B >= 0.2
        links *= m / (0.9 * d_s) + (v - v_uc(bars)) / 2 <= bars * FYD + counted * FPD
        crushing = 0.36 * (0.7 - 50 / 250) * FCD * b * np.where(m >= m_cr, d_s, max(D, d)) + factored(lift)
        return np.minimum(np.where(m >= m_cr, np.minimum(v_co, v_cr), v_co) + links, crushing) / 1e3

    def fails(self, x, moment, shear, effects=("moment", "shear")):
        permanent, failed, (depth, slope) = (
            self.permanent(x),
            np.zeros(np.shape(moment), bool),
            self.tendon(x),
        )
        for face, bars, d in ((1, (self.bottom, self.top), depth), (-1, (self.top, self.bottom), H - depth)):
            m = permanent[face][0] + face * moment
            if "moment" in effects:
                failed |= m > self.moment(bars, d)
            for sign in (1, -1) if "shear" in effects else ():
                v = permanent[sign][1] + sign * shear
                lift = sign * self.area * self.stress * np.sin(np.arctan(slope))
                failed |= (m > 0) & (v > self.shear(bars[0], d, lift, m, v))
        return failed


def random_beam(seed):
    random = np.random.default_rng(seed)
    span = round(random.uniform(7, 15), 1)
    beam = Beam(
        [span] * (1 + seed % 2),
        bottom=float(random.choice([400, 1500, 4000])),
        top=float(random.choice([400, 1500, 4000])),
        link_spacing=[None, 150, 300][random.integers(3)],
        anchorage=0,
        share=round(random.uniform(0.2, 0.5), 2),
        area=round(random.uniform(900, 2200)),
        stress=float(random.choice([800, 1000, 1250])),
        sag=round(random.uniform(200, 290)),
        rise=round(random.uniform(120, 280)),
    )
    return beam, random
