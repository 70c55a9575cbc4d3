"""The same grillage in ospgrillage, for the benchmark and for the cross-check in the tests."""

import contextlib
import tempfile
from typing import Any

import numpy as np

from engine.mechanics.grillage.grid import Grid

#: ospgrillage always has a line of members along each edge. These are too weak to carry anything.
_NEGLIGIBLE = 1e-3


def peer_model(grid: Grid) -> Any:
    """For one span with equal bays, equal overhangs and equal beams. Units are kN and m, with E = G = 1."""
    import ospgrillage as og

    # It writes a library of materials into the current folder.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        material = og.create_material(E=1.0, G=1.0, v=0.2, rho=1.0)

    def member(bending: float, torsion: float) -> Any:
        section = og.create_section(A=1e7, Iy=1e6, Iz=bending, J=torsion, Az=1e7, Ay=1e7)
        return og.create_member(section=section, material=material)

    model = og.create_grillage(
        bridge_name="peer",
        long_dim=grid.length,
        width=grid.width,
        skew=-float(np.degrees(np.arctan(grid.slope))),
        num_long_grid=len(grid.lines) + 2,
        num_trans_grid=len(grid.along),
        edge_beam_dist=float(grid.lines[0]),
        mesh_type="Oblique",
    )
    ends = np.sum([(each.bending, each.torsion) for each in grid.cross_beams if each.node == 0], axis=0)
    parts = {
        "interior_main_beam": grid.rigidities[1, 0],
        "exterior_main_beam_1": grid.rigidities[0, 0],
        "exterior_main_beam_2": grid.rigidities[-1, 0],
        "edge_beam": (_NEGLIGIBLE, _NEGLIGIBLE),
        "transverse_slab": (grid.cross_beams[1].bending, grid.cross_beams[1].torsion),
        "start_edge": ends,
        "end_edge": ends,
    }
    for name, (bending, torsion) in parts.items():
        model.set_member(member(float(bending), float(torsion)), member=name)
    model.create_osp_model(pyfile=False)
    return model


def peer_forces(grid: Grid, loads: list[tuple[float, float, float]]) -> dict[str, list[float]]:
    """Under point loads (along, across, kN), for each beam: its moment and torque just before midspan, and its
    shear beside the left support."""
    import ospgrillage as og

    model, case = peer_model(grid), og.create_load_case(name="wheels")
    for along, across, load in loads:
        point = og.create_load_vertex(x=along + grid.slope * across, z=across, p=load)
        case.add_load(og.create_load(loadtype="point", point1=point))
    model.add_load_case(case)
    model.analyze()
    results, places = (
        model.get_results(),
        {tag: each["coordinate"] for tag, each in model.get_nodes().items()},
    )

    def forces(start: float, end: float, across: float) -> Any:
        nodes = [
            next(
                tag
                for tag, (x, _, z) in places.items()
                if np.hypot(x - s - grid.slope * across, z - across) < 1e-3
            )
            for s in (start, end)
        ]
        ends = results.ele_nodes.values[:, :2].astype(int).tolist()
        return results.forces.sel(Loadcase="wheels").isel(Element=ends.index(nodes))

    middle = len(grid.along) // 2
    central = [forces(grid.along[middle - 1], grid.along[middle], y) for y in grid.lines]
    first = [forces(0, grid.along[1], y) for y in grid.lines]
    return {
        "moment": [-float(each.sel(Component="Mz_j")) for each in central],
        "torque": [float(each.sel(Component="Mx_j")) for each in central],
        "shear": [-float(each.sel(Component="Vy_i")) for each in first],
    }
