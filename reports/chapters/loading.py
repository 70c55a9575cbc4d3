"""The permanent loads, and every figure of the loading set with its status and source."""

from collections.abc import Iterator

from markupsafe import Markup
from pydantic import BaseModel

from engine.bridge.deck import PermanentLoad
from engine.loading import LEVEL_TITLES
from engine.loading.model import Sourced, Vehicle
from reports.figures import exact
from reports.layout import Chapter, Grid, number, text
from reports.subject import Subject
from reports.symbols import prose_html
from reports.words import spoken

_UNITS = {"_kg_m3": "kg/m³", "_kn_m2": "kN/m²", "_kn_m": "kN/m", "_kn": "kN", "_m": "m"}


def _status(figure: Sourced) -> str:
    return Markup('<span class="{}">{}</span>').format(figure.status, figure.status.capitalize())


def _figures(part: BaseModel, group: str = "") -> Iterator[list[str]]:
    """Every single figure, wherever it lies in the set, so that one added to the format is printed."""
    for name, field in type(part).model_fields.items():
        value, title = getattr(part, name), field.title or spoken(name)
        if isinstance(value, Sourced) and hasattr(value, "value"):
            unit = next((f" {unit}" for ending, unit in _UNITS.items() if name.endswith(ending)), "")
            words = f"{group}: {title[0].lower()}{title[1:]}" if group else title
            yield [prose_html(words), exact(value.value) + unit, _status(value), value.source]
        elif isinstance(value, BaseModel):
            yield from _figures(value, title if hasattr(part, "vehicles") else "")


def _vehicle(vehicle: Vehicle) -> list[str]:
    spacings = list(map(exact, vehicle.spacings_m))
    if vehicle.longest_first_spacing_m:
        spacings[0] += f" to {exact(vehicle.longest_first_spacing_m)}"
    return [
        LEVEL_TITLES[vehicle.level].partition(" (")[0].replace(", group", ""),
        vehicle.name + ("*" if vehicle.swap_axles else ""),
        ", ".join(map(exact, vehicle.axles_kn)),
        ", ".join(spacings),
        exact(vehicle.overhang_m),
        _status(vehicle),
        vehicle.source,
    ]


def _permanent(load: PermanentLoad, density: float) -> list[str]:
    where = "Whole deck"
    if load.type == "self_weight":
        weight = load.unit_weight_kn_m3
        amount = f"{exact(weight)} kN/m³" if weight else f"{exact(density)} kg/m³"
    elif load.load_kn is not None:
        amount, where = f"{exact(load.load_kn)} kN", f"At {exact(load.at_m)} m"
    else:
        amount = f"{exact(load.load_kn_m)} kN/m"
        if load.from_m is not None or load.to_m is not None:
            where = f"From {exact(load.from_m or 0)} m to {f'{exact(load.to_m)} m' if load.to_m else 'the right end'}"
    return [spoken(load.type), load.name, amount, where]


def chapter(subject: Subject) -> Chapter:
    loading, deck = subject.loading, subject.model.deck if subject.model else None
    values = {
        "deck": deck,
        "permanent": Grid(
            "Permanent loads on the member, unfactored",
            [text("Kind", 20), text("Description", 36), number("Load", 16), text("Place", 28)],
            (
                _permanent(load, loading.concrete_density_kg_m3.value)
                for load in (deck.permanent_loads if deck else ())
            ),
        ),
        "figures": Grid(
            "Factors and other figures",
            [text("Figure", 50), number("Value", 13), text("Status", 14), text("Source", 23)],
            _figures(loading),
        ),
        "vehicles": Grid(
            "Vehicles of assessment live loading model 1",
            [
                text("Level", 13.5),
                text("Ref", 5),
                text("Axles, kN", 18),
                text("Spacings, m", 20.5),
                number("Body, m", 6),
                text("Status", 13.5),
                text("Source", 25),
            ],
            map(_vehicle, loading.model_1.vehicles),
        ),
    }
    return Chapter("loading", "Loading", values)
