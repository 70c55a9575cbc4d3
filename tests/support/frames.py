"""The invented portal frame, whose load effects are imported."""

from pathlib import Path

from assessment.register.services import create_from_bridge
from engine.bridge import read_bridge

CASES = Path(__file__).parents[1] / "cases" / "imported"


def frame_bridge():
    return read_bridge((CASES / "portal-frame.yaml").read_text())


def add_frame(world):
    return create_from_bridge(world.assessor, world.owner, frame_bridge(), is_invented=True)
