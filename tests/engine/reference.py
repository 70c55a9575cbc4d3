"""A slow, separate assessment of a prismatic continuous beam, written from the standard to test the engine.

It shares no code with the engine: three-moment equations, a list of load cases, and a yes or no for each.
Concrete is 30 MPa and steel 250 MPa, both characteristic. It is model-written.
"""

import itertools
from dataclasses import dataclass

import numpy as np

FCU, FYD, WIDTH, DEPTH, D = 30, 250 / 1.15, 400, 800, 740


def ordinates(spans, x, at):
    """Moment and shear at `x` for a unit load at each of `at`."""
    spans, at = np.array(spans, float), np.asarray(at, float)
    supports = np.concatenate([[0], np.cumsum(spans)])
    count = len(spans)
    matrix, right = np.eye(count + 1), np.zeros((count + 1, at.size))
    a = at.ravel() - supports[:-1, None]
    on = (a >= 0) & (a < spans[:, None])
    b = spans[:, None] - a
    for i in range(1, count):
        matrix[i, i - 1 : i + 2] = spans[i - 1], 2 * (spans[i - 1] + spans[i]), spans[i]
        right[i] -= on[i - 1] * a[i - 1] * (spans[i - 1] ** 2 - a[i - 1] ** 2) / spans[i - 1]
        right[i] -= on[i] * b[i] * (spans[i] ** 2 - b[i] ** 2) / spans[i]
    ends = np.linalg.solve(matrix, right)
    k = int(np.searchsorted(supports, x)) - 1
    u, span = x - supports[k], spans[k]
    shear = on[k] * (b[k] / span - (a[k] < u)) + (ends[k + 1] - ends[k]) / span
    moment = (
        on[k] * (b[k] / span * u - np.maximum(u - a[k], 0)) + ends[k] + (ends[k + 1] - ends[k]) * u / span
    )
    return moment.reshape(at.shape), shear.reshape(at.shape)


@dataclass
class Deck:
    spans: list
    bottom: float
    top: float
    link_spacing: float | None
    anchorage: float
    share: float

    def data(self):
        section = {
            "member": "beam",
            "shape": {"type": "rectangle", "width_mm": WIDTH, "depth_mm": DEPTH},
            "concrete": "c",
            "bars": [
                {"name": "top", "area_mm2": self.top, "depth_mm": DEPTH - D, "steel": "s"},
                {"name": "bottom", "area_mm2": self.bottom, "depth_mm": D, "steel": "s"},
            ],
        }
        if self.link_spacing:
            section["links"] = {
                "name": "l",
                "diameter_mm": 10,
                "legs": 2,
                "spacing_mm": self.link_spacing,
                "steel": "s",
            }
        return {
            "format": 1,
            "year_built": 1970,
            "materials": {
                "c": {"type": "concrete", "fcu_mpa": FCU, "basis": "characteristic"},
                "s": {"type": "reinforcement", "fy_mpa": 250, "basis": "characteristic"},
            },
            "sections": {"beam": section},
            "deck": {
                "analysis": "line_beam",
                "spans_m": self.spans,
                "lane_share": self.share,
                "moment_method": "formula",
                "regions": [{"from_m": 0, "to_m": sum(self.spans), "section": "beam"}],
                "end_supports": {"anchorage_force_kn": self.anchorage},
                "permanent_loads": [
                    {"type": "self_weight", "unit_weight_kn_m3": 24},
                    {"type": "surfacing", "load_kn_m": 2},
                ],
            },
        }

    def supports(self):
        return list(itertools.accumulate(self.spans, initial=0))

    def permanent(self, x):
        """The greatest moment and shear in each sense, as {sign: (moment, shear)}."""
        weight = 24 * WIDTH * DEPTH / 1e6
        nodes, weights = np.polynomial.legendre.leggauss(3)
        areas = []
        for start, end in itertools.pairwise(self.supports()):
            cut = min(max(x, start), end)
            parts = [(start, cut), (cut, end)]
            areas.append(
                sum(
                    np.array(ordinates(self.spans, x, (a + b + (b - a) * nodes) / 2)) @ weights * (b - a) / 2
                    for a, b in parts
                )
            )
        effects = {s: s * np.array(areas) for s in (1, -1)}
        return {
            s: 1.1 * (e * np.where(e > 0, 1.15 * weight + 1.75 * 2, weight + 2)).sum(axis=0)
            for s, e in effects.items()
        }

    def _shear_resistance(self, x, face, sign, area, z, linked):
        stress = 0.24 / 1.25 * (500 / D) ** 0.25 * FCU ** (1 / 3) * WIDTH * D / 1e3
        concrete = stress * min(max(100 * area / WIDTH / D, 0.15), 3) ** (1 / 3)
        links = D * 2 * np.pi * 25 / self.link_spacing * FYD / 1e3 if linked else 0
        supports = self.supports()
        k = int(np.searchsorted(supports, x)) - 1
        options = []
        for index in (k, k + 1):
            distance, toward = abs(x - supports[index]) * 1e3, index == (k if sign > 0 else k + 1)
            end = index in (0, len(self.spans))
            if distance <= 3 * D and (toward or end):
                force = min(self.anchorage, area * FYD / 1e3) if face > 0 else 0
                gamma = min(np.sqrt(z / 3 / D * force / concrete), 1) if end else 1
                enhanced = 3 * D / max(distance, D) * concrete
                with_links = linked and (face > 0 or not end)
                options.append(
                    gamma * (enhanced + links)
                    if with_links
                    else max(gamma * enhanced, stress * 0.15 ** (1 / 3))
                )
            elif toward:
                options.append(concrete + links)
        return min(*options, 0.36 * (0.7 - FCU / 250) * FCU / 1.5 * WIDTH * D / 1e3), concrete

    def fails(self, x, moment, shear, slack=0):
        """For factored traffic effects. `slack`, in kNm, blurs which face is in tension and when links are lost."""
        permanent, failed = self.permanent(x), np.zeros(np.shape(moment), bool)
        for face, area in ((1, self.bottom), (-1, self.top)):
            force = area * FYD
            z = min(1 - 0.84 * force / (FCU / 1.5 * WIDTH * D), 0.95) * D
            m = permanent[face][0] + face * moment
            failed |= m > min(force * z, 0.225 * FCU / 1.5 * WIDTH * D**2) / 1e6
            for sign in (1, -1):
                v = permanent[sign][1] + sign * shear
                resistance, concrete = self._shear_resistance(x, face, sign, area, z, bool(self.link_spacing))
                failed |= (m + slack > 0) & (v > resistance)
                if self.link_spacing and min(x, sum(self.spans) - x) * 1e3 > 3 * D:
                    lost = (m + slack) / z * 1e3 + (v - concrete) / 2 > force / 1e3
                    failed |= lost & (v > self._shear_resistance(x, face, sign, area, z, False)[0])
        return failed

    def traffic(self, x, vehicles, random):
        """Factored moment and shear of single vehicles, tight convoys and loose ones, all over the deck."""
        found, length = [], sum(self.spans)
        for axles, spacings, overhang in vehicles:
            for direction in (1, -1):
                offsets, loads = direction * np.cumsum([0, *spacings]), np.array(axles)
                pitch = sum(spacings) + 2 * overhang + 1
                fronts = np.concatenate(
                    [np.arange(-pitch, length + pitch, 0.1), x - offsets + 1e-8, x - offsets - 1e-8]
                )
                each = np.array(ordinates(self.spans, x, fronts[:, None] + offsets)) * loads
                found.append((each.sum(axis=2, keepdims=True) + 0.8 * each).reshape(2, -1))
                anchors = np.concatenate([fronts[-2 * len(axles) :].repeat(12), random.choice(fronts, 60)])[
                    :, None
                ]
                gaps = pitch + random.exponential(4, (2, len(anchors), 5)) * (
                    random.random((2, len(anchors), 5)) < 0.3
                )
                gaps[random.random(gaps.shape) < 0.15] = 1e3
                convoy = np.hstack(
                    [anchors, anchors + gaps[0].cumsum(axis=1), anchors - gaps[1].cumsum(axis=1)]
                )
                found.append(
                    (np.array(ordinates(self.spans, x, convoy[..., None] + offsets)) * loads).sum(axis=(2, 3))
                )
        return 1.5 * 1.1 * self.share * np.hstack(found)

    def sections(self, random):
        supports = self.supports()
        places = [
            s + side * 3 * D / 1e3 * far + nudge
            for s in supports
            for side in (1, -1)
            for far in (0, 1)
            for nudge in (1e-5, -1e-5)
        ]
        places += random.uniform(0, supports[-1], 14 * len(self.spans)).tolist()
        return sorted({x for x in places if 0 < x < supports[-1]})


def random_deck(seed):
    random = np.random.default_rng(seed)
    spans = random.uniform(5, 18, random.integers(1, 4)).round(1).tolist()
    needed = 22 * max(spans) ** 2
    bottom, top = (float(np.clip(needed * random.uniform(0.7, 1.8), 900, 7000).round()) for _ in range(2))
    spacing = [None, 100, 150, 300][random.integers(4)]
    return Deck(
        spans, bottom, top, spacing, float(random.choice([30, 150, 900])), round(random.uniform(0.1, 0.3), 2)
    ), random
