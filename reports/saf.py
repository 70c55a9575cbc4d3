"""An analysis model as the sheets of a workbook in the Structural Analysis Format (SAF)."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from engine.export.model import RIGID, RX, AtNode, Bar, Model, OnBar, OnSlab, Panel, Section

Row = dict[str, Any]
VERSION = "2.1.0"
_FREEDOMS = "ux", "uy", "uz", "fix", "fiy", "fiz"
_COORDINATES = "Coordinate X [m]", "Coordinate Y [m]", "Coordinate Z [m]"
_FROM_START = {"Coordinate definition": "Absolute", "Origin": "From start"}


def _listed(items: Iterable[object]) -> str:
    return "; ".join(f"{round(each, 6) + 0:.10g}" if isinstance(each, float) else str(each) for each in items)


def _nodes(*indices: int) -> str:
    return _listed(f"N{each + 1}" for each in indices)


def _releases(released: tuple[int, ...]) -> Row:
    return {name: "Free" if index in released else "Rigid" for index, name in enumerate(_FREEDOMS)}


class _Sheets:
    def __init__(self, model: Model) -> None:
        self.model, self.rows = model, defaultdict[str, list[Row]](list)
        self._shared: dict[object, str] = {}

    def add(self, sheet: str, prefix: str, row: Row) -> str:
        """Gives its name."""
        self.rows[sheet].append({"Name": (name := f"{prefix}{len(self.rows[sheet]) + 1}"), **row})
        return name

    def once(self, sheet: str, prefix: str, row: Row) -> str:
        key = sheet, *(f"{each:.7g}" if isinstance(each, float) else each for each in row.values())
        if key not in self._shared:
            self._shared[key] = self.add(sheet, prefix, row)
        return self._shared[key]

    def material(self, modulus: float) -> str:
        row = {
            "Type": "Concrete",
            "Quality": "As assessed",
            "E modulus [MPa]": modulus,
            "G modulus [MPa]": modulus / 2 / (1 + self.model.poisson),
            "Poisson Coefficient": self.model.poisson,
        }
        return self.once("StructuralMaterial", "MAT", row)

    def section(self, section: Section) -> str:
        row = {
            "Material": self.material(self.model.modulus),
            "Cross-section type": "Parametric",
            "Shape": "Rectangle",
            "Parameters [mm]": _listed(round(1e3 * each, 2) for each in (section.depth, section.breadth)),
            "A [m2]": section.depth * section.breadth,
            "Iy [m4]": section.inertia,
            "It [m4]": section.torsion,
        }
        return self.once("StructuralCrossSection", "CS", row)

    def bar(self, bar: Bar) -> None:
        """In a plane structure, every bar's own y is across the deck. In a grillage, its z is up."""
        plane = not any(self.model.nodes[each][1] for each in (bar.start, bar.end))
        row = {
            "Type": "Beam",
            "Cross section": self.section(bar.section),
            "Nodes": _nodes(bar.start, bar.end),
            "Segments": "Line",
            "LCS": "y by vector" if plane else "z by vector",
            "LCS Rotation [deg]": 0,
            **dict(zip(_COORDINATES, (0, 1, 0) if plane else (0, 0, 1), strict=True)),
            "System line": "Centre",
            **{f"Analysis {e} Eccentricity of {end} Node [mm]": 0 for end in ("Beg", "End") for e in "YZ"},
            "Layer": bar.member,
            "Behaviour in analysis": "Standard",
        }
        name = self.add("StructuralCurveMember", "B", row)
        if bar.released:
            row = {"Member": name, "Position": "Begin", **_releases(bar.released)}
            self.add("RelConnectsStructuralMember", "H", row)

    def panel(self, panel: Panel) -> None:
        row = {
            "Type": "Plate",
            "Material": self.material(panel.modulus),
            "Thickness type": "Constant",
            "Thickness [mm]": 1e3 * panel.thickness,
            "System plane at": "Centre",
            "Nodes": _nodes(*panel.corners),
            "Internal nodes": _nodes(*panel.inner),
            "Edges": _listed(["Line"] * len(panel.corners)),
            "LCS Type": "x by vector",
            **dict(zip(_COORDINATES, (1, 0, 0), strict=True)),
            "LCS Rotation [deg]": 0,
            "Analysis Z Eccentricity [mm]": 0,
            "Shape": "Flat",
            "Behavior in analysis": "Isotropic",
        }
        name = self.add("StructuralSurfaceMember", "S", row)
        whole = {
            "Coordinate definition": "Relative",
            "Origin": "From start",
            "Start point [m]": 0,
            "End point [m]": 1,
        }
        for edge, released in panel.released.items():
            self.add(
                "RelConnectsSurfaceEdge",
                "HS",
                {"2D Member": name, "Edge": edge, **_releases(released), **whole},
            )

    def support(self, node: int, held: dict[int, float]) -> None:
        row: Row = {"Type": "Custom", "Node": _nodes(node)}
        for index, name in enumerate(_FREEDOMS):
            row[name] = "Free" if index not in held else "Rigid" if held[index] == RIGID else "Flexible"
        row |= {
            f"Stiffness {'XYZ'[index]} [MN/m]": each / 1e3 for index, each in held.items() if each != RIGID
        }
        self.add("StructuralPointSupport", "Sn", row)

    def _on_bar(self, load: OnBar, row: Row) -> None:
        row = {"Force action": "On beam", "Direction": "XYZ"[load.axis], **row, **_FROM_START}
        if load.start == load.end:
            row |= {"Reference member": f"B{load.bar + 1}", "Value [kN]": load.size}
            self.add("StructuralPointAction", "F", row | {"Position x [m]": load.start, "Repeat (n)": 1})
            return
        row |= {"Member": f"B{load.bar + 1}", "Distribution": "Uniform", "Value 1 [kN/m]": load.size}
        row |= {
            "Location": "Length",
            "Extent": "Full",
            "Start point [m]": load.start,
            "End point [m]": load.end,
        }
        self.add("StructuralCurveAction", "LF", row | {"Eccentricity ey [mm]": 0, "Eccentricity ez [mm]": 0})

    def _at_node(self, load: AtNode, row: Row) -> None:
        row = {"Force action": "In node", "Reference node": _nodes(load.node), **row}
        if load.freedom < RX:
            self.add(
                "StructuralPointAction",
                "F",
                row | {"Direction": "XYZ"[load.freedom], "Value [kN]": load.size},
            )
        else:
            row |= {"Direction": "M" + "xyz"[load.freedom - RX], "Value [kNm]": load.size}
            self.add("StructuralPointMoment", "M", row)

    def _on_slab(self, load: OnSlab, row: Row) -> None:
        row, places = {"Direction": "Z", **row}, [(x, y, 0) for x, y in load.places]
        if len(places) == 1:
            row |= dict(zip(_COORDINATES, places[0], strict=True))
            self.add("StructuralPointActionFree", "FF", row | {"Value [kN]": load.size})
            return
        row |= dict(zip(_COORDINATES, map(_listed, zip(*places, strict=True)), strict=True))
        row |= {"Distribution": "Uniform", "Location": "Length"}
        if len(places) == 2:
            self.add(
                "StructuralCurveActionFree", "FL", row | {"Value 1 [kN/m]": load.size, "Segments": "Line"}
            )
        else:
            row |= {"q [kN/m2]": load.size, "Edges": _listed(["Line"] * len(places))}
            self.add("StructuralSurfaceActionFree", "FS", row)

    def loads(self) -> None:
        combination: Row = {"Description": "The case that governs", "Category": "ULS (Ultimate Limit State)"}
        for number, (case, loads) in enumerate(self.model.cases.items(), 1):
            kind = "Permanent" if case.permanent else "Variable"
            group = {"Load group type": kind, "Relation": "Standard"}
            group |= {} if case.permanent else {"Load type": "Vehicle > 30kN"}
            row = {"Description": case.title, "Action type": kind, "Load type": "Others"}
            row |= {"Load group": self.once("StructuralLoadGroup", "LG", group)}
            name = self.add(
                "StructuralLoadCase", "LC", row | ({} if case.permanent else {"Duration": "Short"})
            )
            combination |= {f"Load factor {number}": case.factor, f"Multiplier {number}": 1}
            combination |= {f"Load case name {number}": name}
            row = {"Load case": name, "Coordinate system": "Global"}
            for load in loads:
                if isinstance(load, OnBar):
                    self._on_bar(load, row)
                elif isinstance(load, AtNode):
                    self._at_node(load, row)
                else:
                    self._on_slab(load, row)
        self.add("StructuralLoadCombination", "CO", {"Type": "Linear", **combination})


def saf_sheets(model: Model) -> dict[str, list[Any]]:
    """Each has its headings first, except `Project` and `Model`, which have them at the left."""
    sheets, name = _Sheets(model), dict(model.notes)["Structure"] or "Bridge"
    for node in model.nodes:
        sheets.add("StructuralPointConnection", "N", dict(zip(_COORDINATES, node, strict=True)))
    for bar in model.bars:
        sheets.bar(bar)
    for panel in model.panels:
        sheets.panel(panel)
    for number, held in model.supports.items():
        sheets.support(number, held)
    sheets.loads()
    found: dict[str, list[Any]] = {
        "Notes": [("Subject", "Note"), *model.notes],
        "Project": [("Name", name), ("Project type", "Infrastructure construction")],
        "Model": [
            ("Name", name),
            ("Source application", "Spanrate"),
            ("SAF Version", VERSION),
            ("Global coordinate system", "Z vertical"),
            ("LCS of cross-section", "ZYX"),
            ("System of units", "Metric"),
            ("National code", "EC-BS-EN (British NA)"),
        ],
    }
    for title, rows in sheets.rows.items():
        headings = [*dict.fromkeys(key for row in rows for key in row)]
        found[title] = [headings, *([row.get(each) for each in headings] for row in rows)]
    return found
