"""A 15 × 10 m deck of seven beams, beside ospgrillage, and with ten times the nodes.

Times are processor time on one thread. Each is the least of a few runs, and includes building the model.
"""

import multiprocessing
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np

from bench._ospgrillage import peer_model
from bench._timing import fixture, seconds
from engine.analysis.grillage.members import Members
from engine.analysis.grillage.mesh import Mesh
from engine.bridge import Bridge
from engine.bridge.grillage import Grillage
from engine.loading import default_loading
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.basis import Basis
from engine.mechanics.grillage.effects import Effect
from engine.mechanics.grillage.grid import Grid
from engine.mechanics.grillage.surfaces import Surfaces
from engine.rating import rate

POSITIONS = 50
#: Vehicle C: each wheel's distance along and across from the first, and its load.
WHEELS = np.array(
    [
        (along, across, axle / 2)
        for along, axle in ((0, 59), (3.0, 113), (7.2, 74), (8.55, 74), (9.9, 74))
        for across in (0, 1.8)
    ]
)
START, END, LANE = -9.8, 14.9, 3.0
TARGET_RATIO, TARGET_MEGABYTES = 50, 2_000


def grid_of(bridge: Bridge) -> Grid:
    assert isinstance(bridge.deck, Grillage)
    return Mesh(Members(bridge, bridge.deck, default_loading()), default_loading()).grid


def our_lorry(given: Grid) -> Floats:
    """As ospgrillage does: from the members' stiffnesses to every bar's end forces, with wheels taken to nodes."""
    grid = Grid(
        given.along,
        given.lines,
        given.width,
        given.slope,
        given.rigidities,
        given.cross_beams,
        given.bearings,
    )
    forces = [Effect(0, ((row, 1.0),)) for row in range(grid.reaction(0))]
    along = (np.linspace(START, END, POSITIONS)[:, None] + WHEELS[:, 0]).ravel()
    surfaces = Surfaces.of([(Basis(grid, 0, local=False), forces)])[0]
    ordinates = surfaces.ordinates(along, np.tile(LANE + WHEELS[:, 1], POSITIONS))
    return WHEELS[:, 2] @ ordinates.reshape(POSITIONS, len(WHEELS), -1)


def their_lorry(grid: Grid) -> Any:
    import ospgrillage as og

    model, lorry = peer_model(grid), og.create_compound_load(name="lorry")
    for along, across, load in WHEELS.tolist():
        lorry.add_load(
            og.create_load(loadtype="point", point1=og.create_load_vertex(x=along, z=across, p=load))
        )
    start, end = (og.create_point(x=x, y=0, z=LANE) for x in (START, END))
    moving = og.create_moving_load(name="moving")
    moving.set_path(og.create_moving_path(start_point=start, end_point=end, increments=POSITIONS))
    moving.add_load(lorry)
    model.add_load_case(moving)
    model.analyze()
    return model.get_results()


def fine_mesh() -> tuple[float, float]:
    """Seconds and peak megabytes, in a process of its own."""
    busy = seconds(lambda: rate(fixture("beam-and-slab", divisions=130)), 1)
    return busy, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (
        1 if sys.platform == "darwin" else 1024
    ) / 1e6


def main() -> None:
    grid = grid_of(fixture("beam-and-slab"))
    ours, theirs = seconds(lambda: our_lorry(grid), 10), seconds(lambda: their_lorry(grid), 3)
    print(
        f"One lorry in {POSITIONS} positions on 91 nodes: {ours * 1e3:.1f} ms against ospgrillage's {theirs:.2f} s"
    )
    print(f"  {theirs / ours:.0f} times as fast (target: {TARGET_RATIO})", flush=True)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        busy, peak = pool.submit(fine_mesh).result()
    print(f"Whole rating with 917 nodes: {busy:.1f} s, {peak:.0f} MB (target: under {TARGET_MEGABYTES:,} MB)")


if __name__ == "__main__":
    main()
