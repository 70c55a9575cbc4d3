"""An arrangement of traffic, as the result describes it."""

from engine.loading.cases import LoadCase
from engine.loading.deck.placing import Arrangement, Vehicle
from engine.loading.model import SERVICE_VEHICLE
from engine.results.traffic import PlacedAxle, PlacedLoad, PlacedVehicle, Traffic


def _vehicle(vehicle: Vehicle) -> PlacedVehicle:
    train = vehicle.train
    axles = [
        PlacedAxle(at_m=round(vehicle.along + offset, 7), load_kn=load, factor=factor)
        for offset, load, factor in zip(train.layout.offsets, train.loads, vehicle.factors, strict=True)
    ]
    return PlacedVehicle(
        name=train.name,
        heading=train.heading,
        axles=tuple(axles if train.heading == "left" else axles[::-1]),
        overhang_m=train.overhang,
        accompanying=vehicle.accompanying,
        lane_factor=vehicle.lane_factor,
        across_m=vehicle.across,
        wheels_m=vehicle.wheels,
    )


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _description(case: LoadCase, arrangement: Arrangement) -> str:
    vehicles, kinds = arrangement.vehicles, {each.kind for each in arrangement.patches}
    if arrangement.kind == "crowd" and kinds:
        return f"Crowd of {arrangement.patches[0].load:g} kN/m² on the adverse parts of the footway"
    if case.key == SERVICE_VEHICLE and vehicles:
        train = vehicles[0].train
        return f"{train.name}, heading {train.heading}, {vehicles[0].across:.2f} m from the near edge"
    others = vehicles[1:] if case.vehicle else vehicles
    names = ", ".join(dict.fromkeys(each.train.name.partition(" (")[0] for each in others))
    lanes = _count(len({each.across for each in others}), "lane")
    parts = [f"{_count(len(others), 'vehicle')} ({names}) in {lanes}"] if others else []
    if case.vehicle:
        parts.insert(
            0, f"{case.vehicle.title} at {case.speed} speed, {vehicles[0].across:.2f} m from the near edge"
        )
    elif arrangement.kind == "lane_load":
        parts = [f"Model 2 in {_count(sum(p.kind == 'knife_edge' for p in arrangement.patches), 'lane')}"]
    elif arrangement.kind == "accidental":
        parts = [
            f"Accidental vehicle {names}, with impact, {each.across:.2f} m from the near edge"
            for each in others
        ]
    elif parts:
        parts[0] += ", in convoy" if arrangement.kind == "convoy" else ", with impact"
    areas = [
        words
        for kind, words in (("remaining_area", "remaining carriageway"), ("footway", "footway"))
        if kind in kinds
    ]
    text = (
        "; ".join([*parts, *([f"load on the {' and the '.join(areas)}"] if areas else [])])
        or "no traffic is adverse"
    )
    return text[0].upper() + text[1:]


def placed_traffic(case: LoadCase, arrangement: Arrangement) -> Traffic:
    loads = tuple(
        PlacedLoad(
            kind=each.kind,
            from_m=round(each.along[0], 4),
            to_m=round(each.along[1], 4),
            load=each.load,
            unit="kN" if each.kind == "knife_edge" else "kN/m" if each.kind == "lane" else "kN/m²",
            accompanying=each.accompanying,
            lane_factor=each.lane_factor,
            across_m=(round(each.across[0], 4), round(each.across[1], 4)),
        )
        for each in arrangement.patches
    )
    vehicles = tuple(map(_vehicle, arrangement.vehicles))
    return Traffic(
        kind=arrangement.kind, description=_description(case, arrangement), vehicles=vehicles, loads=loads
    )
