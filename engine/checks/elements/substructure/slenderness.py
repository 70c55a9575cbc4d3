"""Whether a column or wall is slender, and the rules by which its moments are then found (7.2, 7.7, 7.9)."""

from dataclasses import dataclass

from engine.bridge.elements.column import Buckling, Wall
from engine.checks.elements.substructure.column_section import ColumnSection
from engine.cs455 import columns
from engine.errors import InputError
from engine.record import Sheet, Term, greatest

#: A moment about one axis bends the column along the other.
ACROSS = {"x": "y", "y": "x"}


@dataclass(frozen=True)
class Rule:
    """One way of finding the moments. Its mappings are by the axis that a moment is about."""

    clause: str
    title: str
    #: The equation and the additional eccentricity, for each axis that has one.
    added: dict[str, tuple[str, Term]]
    #: The one axis that is checked, if not both.
    axis: str | None = None


class Slenderness:
    def __init__(self, section: ColumnSection) -> None:
        self.section, self.given, self.sheet = section, section.plan.given, Sheet()
        given, sheet = self.given, self.sheet
        self.wall = isinstance(given, Wall)
        self.depths = {a: Term(f"h_{a}", size) for a, size in zip("xy", section.sizes, strict=True)}
        #: The stiffness that each plane's fixed ends are taken to have, in kNm/rad.
        self.assumed: dict[str, float] = {}
        self.heights = {a: self._height(a, plane) for a, plane in zip("xy", given.planes(), strict=False)}
        self.ratios = {
            a: columns.slenderness(sheet, f"Slenderness along {a}", f"lambda_{a}", height, self.depths[a])
            for a, height in self.heights.items()
        }
        most = max(map(float, self.ratios.values()))
        self.short = columns.is_short(sheet, most, section.concrete, wall=self.wall)
        built = dict(zip("xy", section.plan.sizes, strict=True))
        #: Along which the column is thinnest; both, if they are alike.
        self.thin = ["x"] if self.wall else [a for a in "xy" if built[a] <= built[ACROSS[a]]]
        #: By the axis that a moment is about.
        self.tolerances = {ACROSS[a]: self._tolerance(a, built[a]) for a in "xy"}
        self.ends = Rule("7.7", "Axial load and bending", {})
        self.minor = [] if self.short else [self._minor(a) for a in self.thin]
        self.major = None if self.short or self.wall else self._major()
        self.both = None if self.short else self._both()

    def _height(self, axis: str, plane: Buckling) -> Term:
        sheet, clear = self.sheet, Term("l_o", self.given.height_m * 1e3)
        if plane.case is None:
            title, height = (
                f"Effective height for buckling along {axis}",
                (plane.effective_height_m or 0) * 1e3,
            )
            return sheet.given("7.3", title, f"l_e{axis}", height, "mm", "As entered.")
        if plane.case != 3:
            inertia = Term("I", self.section.towards(*((1, 0) if axis == "x" else (0, 1))).profile.inertia)
            modulus = Term("E_cm", self.section.concrete.modulus)
            needed = (
                float(columns.fixed_end_stiffness(sheet, axis, plane.case, modulus, inertia, clear)) / 1e6
            )
            if plane.end_stiffness_knm_rad is None:
                self.assumed[axis] = needed
            elif plane.end_stiffness_knm_rad <= needed:
                raise InputError(
                    f"CS 455 7.2.1 needs over {needed:,.0f} kNm/rad for a fixed end in case {plane.case}; give "
                    "effective_height_m from first principles (7.3)",
                    (f"buckling_{axis}", "end_stiffness_knm_rad"),
                )
        return columns.effective_height(sheet, axis, plane.case, clear)

    def _tolerance(self, axis: str, depth: float) -> Term:
        if (measured := getattr(self.given, f"eccentricity_{axis}_mm", None)) is not None:
            return self.sheet.given(
                "7.7.1 (1)", f"Measured eccentricity along {axis}", f"e_{axis}", measured, "mm"
            )
        return columns.construction_eccentricity(
            self.sheet, axis, Term(f"h_{axis}", depth), minor=axis in self.thin
        )

    def _added(self, clause: str, along: str, ratio: Term) -> dict[str, tuple[str, Term]]:
        about, concrete = ACROSS[along], self.section.concrete
        found = columns.additional_eccentricity(
            self.sheet, clause, about, concrete, self.depths[along], ratio
        )
        return {about: (clause, found)}

    def _greatest_ratio(self, thin: str) -> Term:
        if self.wall:
            return self.ratios["x"]
        height = greatest(*self.heights.values())
        return columns.slenderness(
            self.sheet, "Greater effective height over the width", "lambda_m", height, self.depths[thin]
        )

    def _minor(self, along: str) -> Rule:
        added = self._added("Eq 7.9.1", along, self._greatest_ratio(along))
        return Rule("Eq 7.9.1", "Slender bending about the minor axis", added, ACROSS[along])

    def _major(self) -> Rule | None:
        thin, wide = self.thin[0], ACROSS[self.thin[0]]
        built = dict(zip("xy", self.section.plan.sizes, strict=True))
        if len(self.thin) > 1:
            return None
        if built[wide] >= 3 * built[thin]:
            self.sheet.remark(
                "7.9.4",
                "Bending about the major axis",
                "The depth is at least three times the width, so it is biaxial.",
            )
            return None
        added = self._added("Eq 7.9.3", wide, self._greatest_ratio(thin))
        return Rule("Eq 7.9.3", "Slender bending about the major axis", added, thin)

    def _both(self) -> Rule:
        """Where the sides are equal, both axes take the form for a major axis, which gives more."""
        added: dict[str, tuple[str, Term]] = {}
        for along, ratio in self.ratios.items():
            added |= self._added("Eq 7.9.5b" if self.thin == [along] else "Eq 7.9.5a", along, ratio)
        return Rule("Eq 7.9.5", "Slender biaxial bending", added)

    def rules(self, bent: set[str]) -> list[Rule]:
        """`bent` holds the axes about which the loads have any moment."""
        found = [self.ends, *self.minor]
        about_major = len(self.thin) == 1 and self.thin[0] in bent
        found += [self.major] if self.major and about_major else []
        if self.both and (len(bent) == 2 or (about_major and not self.major)):
            found.append(self.both)
        return found

    def eccentricities(self, bent: set[str]) -> dict[str, float]:
        """The most that any rule adds to the eccentricity, by the axis that the moment is about."""
        found = {}
        for axis, tolerance in self.tolerances.items():
            least = (
                0.05
                * self.section.plan.sizes[0]
                * (self.wall and axis == "y" and self.given.eccentricity_x_mm is None)
            )
            found[axis] = max(
                max(float(tolerance), least, columns.LEAST_ECCENTRICITY * (rule.axis == axis))
                + (float(rule.added[axis][1]) if axis in rule.added else 0)
                for rule in self.rules(bent)
            )
        return found
