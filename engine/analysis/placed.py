"""Vehicles as a result prints them, once they have been placed along a line."""

from collections.abc import Sequence

from engine.loading.model import SERVICE_VEHICLE
from engine.loading.sweep import Arrangement
from engine.loading.trains import Train
from engine.results.traffic import PlacedAxle, PlacedVehicle


def placed_vehicles(
    usual: Train, arrangements: Sequence[Arrangement], critical: float, factors: Sequence[float] = ()
) -> tuple[PlacedVehicle, ...]:
    """`critical` multiplies the critical axle, and `factors` each axle from the leftmost."""
    found = []
    for arrangement in arrangements:
        trains = arrangement.trains or [usual] * len(arrangement.positions)
        for train, position in zip(trains, arrangement.positions, strict=True):
            axles = [
                PlacedAxle(
                    at_m=position + offset,
                    load_kn=load,
                    factor=(critical if i == arrangement.critical_axle else 1)
                    * (factors[i] if factors else 1),
                )
                for i, (offset, load) in enumerate(zip(train.layout.offsets, train.loads, strict=True))
            ]
            ordered = tuple(axles if train.heading == "left" else axles[::-1])
            found.append(
                PlacedVehicle(
                    name=train.name,
                    heading=train.heading,
                    axles=ordered,
                    overhang_m=train.overhang,
                    share=arrangement.share,
                )
            )
    return tuple(found)


def in_words(train: Train, arrangements: Sequence[Arrangement]) -> str:
    """Of model 1: one vehicle with its critical axle, or else a convoy."""
    first = arrangements[0]
    if train.level == SERVICE_VEHICLE:
        text = f"{train.name}, heading {train.heading}, with its leftmost axle at {first.positions[0]:.2f} m"
    elif (axle := first.critical_axle) is not None:
        text = (
            f"Vehicle {train.name}, heading {train.heading}, with impact on the {train.loads[axle]:g} kN axle "
            f"at {first.positions[0] + train.layout.offsets[axle]:.2f} m"
        )
    else:
        names = list(dict.fromkeys(e.name for each in arrangements for e in each.trains)) or [train.name]
        kinds, which = dict.fromkeys(name.partition(" (")[0] for name in names), f"vehicle {names[0]}"
        if len(names) > 1:
            which = f"mixed {'vehicles' if len(kinds) > 1 else 'forms of vehicle'} {', '.join(kinds)}"
        text = (
            f"Convoy of {max(len(each.positions) for each in arrangements)}, {which}, heading {train.heading}"
        )
    return text + (
        "; the worst case lies between the two arrangements shown" if len(arrangements) > 1 else ""
    )
