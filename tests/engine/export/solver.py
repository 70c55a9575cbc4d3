"""Read a SAF workbook and solve it, knowing nothing of the engine. Units are kN and m, and Z is up."""

import io
from collections import defaultdict

import numpy as np
import shapely
from numpy.polynomial import legendre
from python_calamine import CalamineWorkbook
from scipy import sparse
from scipy.sparse.linalg import splu

FREEDOMS = "ux", "uy", "uz", "fix", "fiy", "fiz"
XYZ = "Coordinate X [m]", "Coordinate Y [m]", "Coordinate Z [m]"


def cells(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


class Saf:
    def __init__(self, content):
        self.cells = cells(content)
        self.rows = defaultdict(list)
        for name, (headings, *rows) in self.cells.items():
            self.rows[name] = [dict(zip(headings, row, strict=True)) for row in rows]
        self.nodes = {
            e["Name"]: np.array([e[k] for k in XYZ]) for e in self.rows["StructuralPointConnection"]
        }
        self.cases = self.named("StructuralLoadCase")

    def named(self, sheet):
        return {each["Name"]: each for each in self.rows[sheet]}

    def factors(self, kind):
        """Those of the combination, for the cases that are `Permanent` or `Variable`."""
        (row,) = self.rows["StructuralLoadCombination"]
        numbers = range(1, len(self.cases) + 1)
        found = {
            row[f"Load case name {n}"]: row[f"Load factor {n}"] * row[f"Multiplier {n}"] for n in numbers
        }
        return {name: each for name, each in found.items() if self.cases[name]["Action type"] == kind}

    def unfactored(self):
        return dict.fromkeys(self.factors("Permanent"), 1)

    def loads(self, sheet, factors):
        return [(e, factors[e["Load case"]]) for e in self.rows[sheet] if e["Load case"] in factors]


class Bar:
    def __init__(self, saf, row, numbers, release):
        section = saf.named("StructuralCrossSection")[row["Cross section"]]
        material = saf.named("StructuralMaterial")[section["Material"]]
        names = row["Nodes"].split("; ")
        self.start, self.end = (saf.nodes[each] for each in names)
        self.member, self.size = row["Layer"], np.linalg.norm(self.end - self.start)
        x, vector, size = (self.end - self.start) / self.size, np.array([row[k] for k in XYZ]), self.size
        y = vector if row["LCS"] == "y by vector" else np.cross(vector, x)
        self.axes = np.array([x, y, np.cross(x, y)])
        self.turn = np.kron(np.eye(4), self.axes)
        self.freedoms = np.concatenate([6 * numbers[each] + np.arange(6) for each in names])
        e, g = 1e3 * material["E modulus [MPa]"], 1e3 * material["G modulus [MPa]"]
        depth, breadth = (float(each) / 1e3 for each in section["Parameters [mm]"].split(";"))
        inertia = section["Iy [m4]"]
        assert np.isclose(breadth * depth**3 / 12, inertia, rtol=2e-3)
        k, pair = np.zeros((12, 12)), np.array([[1, -1], [-1, 1]]) / size
        k[0::6, 0::6], k[3::6, 3::6] = (
            e * section["A [m2]"] * pair,
            g * (section["It [m4]"] or inertia) * pair,
        )
        bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) / size**3
        for own, sign in (([1, 5, 7, 11], 1), ([2, 4, 8, 10], -1)):
            scale = np.array([1, sign * size, 1, sign * size])
            k[np.ix_(own, own)] = e * inertia * bending * np.outer(scale, scale)
        free = [i for i, each in enumerate(FREEDOMS) if release.get(each) == "Free"]
        self.condensed = np.eye(12)
        self.condensed[:, free] -= k[:, free] @ np.linalg.inv(k[np.ix_(free, free)])
        self.stiffness = self.condensed @ k

    def on_ends(self, at, force):
        u, size = at / self.size, self.size
        shape = np.array(
            [1 - 3 * u**2 + 2 * u**3, size * u * (1 - u) ** 2, 3 * u**2 - 2 * u**3, -size * u**2 * (1 - u)]
        )
        found = np.zeros(12)
        found[[0, 6]], found[[2, 4, 8, 10]] = (
            force[0] * np.array([1 - u, u]),
            force[2] * shape * [1, -1, 1, -1],
        )
        return self.condensed @ found


class Bars:
    """A space frame, by the stiffness method."""

    def __init__(self, saf, factors):
        numbers = {name: index for index, name in enumerate(saf.nodes)}
        releases = {each["Member"]: each for each in saf.rows["RelConnectsStructuralMember"]}
        assert all(each["Position"] == "Begin" for each in releases.values())
        members = saf.named("StructuralCurveMember")
        self.bars = {name: Bar(saf, row, numbers, releases.get(name, {})) for name, row in members.items()}
        self.on_bars, forces = defaultdict(list), np.zeros(6 * len(numbers))
        for row, factor in saf.loads("StructuralPointAction", factors):
            force = factor * row["Value [kN]"] * np.eye(3)["XYZ".index(row["Direction"])]
            if row["Force action"] == "In node":
                forces[6 * numbers[row["Reference node"]] + np.arange(3)] += force
            else:
                self.on_bars[self.bars[row["Reference member"]]].append((*[row["Position x [m]"]] * 2, force))
        for row, factor in saf.loads("StructuralPointMoment", factors):
            freedom = 3 + ("Mx", "My", "Mz").index(row["Direction"])
            forces[6 * numbers[row["Reference node"]] + freedom] += factor * row["Value [kNm]"]
        for row, factor in saf.loads("StructuralCurveAction", factors):
            start, end = row["Start point [m]"], row["End point [m]"]
            force = factor * row["Value 1 [kN/m]"] * (end - start) * np.eye(3)["XYZ".index(row["Direction"])]
            self.on_bars[self.bars[row["Member"]]].append((start, end, force))
        self.fixed, matrix = {}, np.zeros((len(self.bars), 3, 12, 12))
        for own, bar in zip(matrix, self.bars.values(), strict=True):
            self.fixed[bar] = np.zeros(12)
            for start, end, force in self.on_bars[bar]:
                assert 0 <= start <= end <= bar.size + 1e-6
                for point in legendre.leggauss(2)[0]:
                    self.fixed[bar] += bar.on_ends(
                        start + (end - start) * (1 + point) / 2, bar.axes @ force / 2
                    )
            forces[bar.freedoms] += bar.turn.T @ self.fixed[bar]
            own[0], own[1], own[2] = (
                bar.turn.T @ bar.stiffness @ bar.turn,
                bar.freedoms[:, None],
                bar.freedoms,
            )
        values, rows, columns = matrix.swapaxes(0, 1).reshape(3, -1)
        stiffness = sparse.csc_array((values, (rows.astype(int), columns.astype(int))))
        springs = np.zeros(len(forces))
        for row in saf.rows["StructuralPointSupport"]:
            for index, name in enumerate(FREEDOMS):
                flexible = row[name] == "Flexible" and 1e3 * row[f"Stiffness {'XYZ'[index]} [MN/m]"]
                springs[6 * numbers[row["Node"]] + index] = np.inf if row[name] == "Rigid" else flexible
        free, self.moved = np.flatnonzero(np.isfinite(springs)), np.zeros(len(forces))
        held = stiffness[free][:, free] + sparse.diags_array(springs[free])
        self.moved[free] = splu(held.tocsc()).solve(forces[free])
        upward = (stiffness @ self.moved - forces)[2::6]
        #: By the place of each support.
        self.reactions = {
            tuple(saf.nodes[e["Node"]]): upward[numbers[e["Node"]]]
            for e in saf.rows["StructuralPointSupport"]
        }

    def effects(self, member, along):
        """The moment that stretches the side of −z, and its slope, at a distance along some bars end to end."""
        for bar in (each for each in self.bars.values() if each.member in member):
            if along <= bar.size + 1e-9:
                break
            along -= bar.size
        ends = bar.stiffness @ bar.turn @ self.moved[bar.freedoms] - self.fixed[bar]
        moment, shear = ends[4] + ends[2] * along, ends[2]
        for start, end, force in self.on_bars[bar]:
            if start < along:
                reach = min(end, along)
                passed = (bar.axes @ force)[2] * ((reach - start) / (end - start) if end > start else 1)
                moment, shear = moment + passed * (along - (start + reach) / 2), shear + passed
        return moment, shear


def _quadrature(corners):
    """Places and areas, over a polygon."""
    points, weights = legendre.leggauss(16)
    u, v = (each.ravel() for each in np.meshgrid((1 + points) / 2, (1 + points) / 2))
    for part in shapely.constrained_delaunay_triangles(shapely.Polygon(corners)).geoms:
        a, b, c = np.array(part.exterior.coords[:3])
        places = a + np.outer(u, b - a) + np.outer(u * v, c - b)
        yield places, np.outer(weights, weights).ravel() * u * part.area / 2


class Plate:
    """A thin plate, by Ritz's method, with polynomials over a parallelogram and stiff springs for supports."""

    DEGREE = 12

    def __init__(self, saf, factors, slope):
        places = np.array([each[:2] for each in saf.nodes.values()])
        self.slope, skewed = slope, places @ [[1, 0], [-slope, 1]]
        self.middle, self.half = (skewed.max(0) + skewed.min(0)) / 2, np.ptp(skewed, axis=0) / 2
        stiffness, forces = 0, 0
        for row in saf.rows["StructuralSurfaceMember"]:
            material = saf.named("StructuralMaterial")[row["Material"]]
            nu, thickness = material["Poisson Coefficient"], row["Thickness [mm]"] / 1e3
            rigidity = 1e3 * material["E modulus [MPa]"] * thickness**3 / 12 / (1 - nu**2)
            self.law = rigidity * np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])
            for at, areas in _quadrature([saf.nodes[each][:2] for each in row["Nodes"].split("; ")]):
                curved = self._curvatures(at)
                stiffness += np.einsum("p,ipa,ij,jpb->ab", areas, curved, self.law, curved, optimize=True)

        def listed(row):
            return np.transpose([[float(each) for each in row[k].split(";")] for k in XYZ[:2]])

        for row, factor in saf.loads("StructuralSurfaceActionFree", factors):
            forces += sum(
                factor * row["q [kN/m2]"] * areas @ self._terms(at) for at, areas in _quadrature(listed(row))
            )
        for row, factor in saf.loads("StructuralCurveActionFree", factors):
            (start, end), (points, weights) = listed(row), legendre.leggauss(16)
            weight = factor * row["Value 1 [kN/m]"] * np.linalg.norm(end - start)
            forces += weight * weights / 2 @ self._terms(start + np.outer((1 + points) / 2, end - start))
        for row, factor in saf.loads("StructuralPointActionFree", factors):
            forces += factor * row["Value [kN]"] * self._terms(np.array([[row[k] for k in XYZ[:2]]]))[0]
        assert all(each["uz"] == "Rigid" for each in saf.rows["StructuralPointSupport"])
        self.supports = np.array([saf.nodes[each["Node"]][:2] for each in saf.rows["StructuralPointSupport"]])
        held, spring = self._terms(self.supports), 1e5 * rigidity
        self.shape = np.linalg.solve(stiffness + spring * held.T @ held, forces)
        self.reactions = -spring * held @ self.shape

    def _terms(self, places, *orders):
        scaled, found = (places @ [[1, 0], [-self.slope, 1]] - self.middle) / self.half, []
        for values, order, half in zip(scaled.T, orders or (0, 0), self.half, strict=True):
            found.append(
                legendre.legval(values, legendre.legder(np.eye(self.DEGREE + 1), order)).T / half**order
            )
        return (found[0][:, :, None] * found[1][:, None]).reshape(len(places), -1)

    def _curvatures(self, places):
        (aa, ab, bb), s = (self._terms(places, 2 - each, each) for each in range(3)), self.slope
        return np.array([aa, bb - 2 * s * ab + s * s * aa, 2 * (ab - s * aa)])

    def moments(self, x, y):
        """Sagging M_x and M_y."""
        return (self.law @ (self._curvatures(np.array([[x, y]]))[:, 0] @ self.shape))[:2]
