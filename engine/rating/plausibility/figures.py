"""Figures that are implausible whatever the rest of the file says."""

from collections.abc import Iterator

from engine.bridge import Bridge
from engine.errors import dotted
from engine.rating.plausibility.places import parts
from engine.record import Notice


def odd_figures(bridge: Bridge) -> Iterator[Notice]:
    for path, part in parts(bridge):
        for key in ("section_loss_pct", "affected_pct"):
            if 0 < (value := getattr(part, key, None) or 0) < 1:
                place = dotted((*path, key))
                yield Notice(
                    key=f"doubt-fraction:{place}",
                    title="A percentage looks like a fraction",
                    text=f"{place} is {value:g}, which is under 1%. Was {100 * value:g} meant?",
                    may_overstate=True,
                )
