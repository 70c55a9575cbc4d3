"""Loads that must act at a point, in a plane."""

from collections.abc import Iterator

from engine.bridge.elements.base import ElementLoads
from engine.errors import Path, Problem


def load_faults(
    loads: ElementLoads, path: Path, keys: tuple[str, ...], what: str = "a node"
) -> Iterator[Problem]:
    """A pin carries no moment, and nothing acts out of the plane. `keys` are the effects that it does take."""
    message = f"{what} takes {' and '.join(keys)} alone"
    if loads.member:
        yield Problem(f"{message}, and an imported member has moments; give effects", (*path, "member"))
    for index, reaction in enumerate(loads.reactions):
        if reaction.x_mm or reaction.y_mm or reaction.centre_m is not None:
            yield Problem(
                f"{message}; give one bearing to a row, with no eccentricity", (*path, "reactions", index)
            )
    for index, effect in enumerate(loads.effects):
        others = (
            key for key in ("vx_kn", "vy_kn", "mx_knm", "my_knm") if key not in keys and getattr(effect, key)
        )
        yield from (Problem(message, (*path, "effects", index, key)) for key in others)
