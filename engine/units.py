"""Units as people write them, in headings and beside numbers. Pint knows their sizes."""

import functools
import itertools
import re
import unicodedata
from collections.abc import Iterator
from typing import Any, NamedTuple


@functools.cache
def _registry() -> Any:
    # Pint takes half a second to load, and most files need no conversion.
    import pint

    return pint.UnitRegistry()


@functools.cache
def _size(expression: str) -> float:
    one = _registry().Quantity(1, expression).to_base_units()
    newtons = one.dimensionality["[mass]"]
    return float(f"{one.magnitude * 1e3 ** (one.dimensionality['[length]'] - newtons):.15g}")


class Unit(NamedTuple):
    name: str
    quantity: str
    #: In Pint's terms.
    expression: str

    @property
    def size(self) -> float:
        """In N, mm and MPa. A mass counts as its weight."""
        return _size(self.expression)

    @property
    def imperial(self) -> bool:
        return bool(re.search("inch|foot|lbf|kip|psi|ksi|UK", self.expression))


_LONG_TON = Unit("long tons", "force", "UK_force_ton")
_TONNE = Unit("tonnes", "force", "force_metric_ton")
_FORCES = {
    "metric": {
        Unit("kN", "force", "kN"): "kn",
        Unit("N", "force", "N"): "n newtons",
        Unit("MN", "force", "MN"): "mn",
        Unit("kgf", "force", "kgf"): "kgf kg kgs kp",
        _TONNE: "t te tf tonne tonnes",
    },
    "imperial": {
        Unit("lbf", "force", "lbf"): "lbf lb lbs",
        Unit("kip", "force", "kip"): "kip kips",
        _LONG_TON: "longton longtons",
    },
}
_LENGTHS = {
    "metric": {
        Unit("mm", "length", "mm"): "mm millimetres millimeters",
        Unit("cm", "length", "cm"): "cm centimetres",
        Unit("m", "length", "m"): "m metre metres meters",
    },
    "imperial": {
        Unit("in", "length", "inch"): "in ins inch inches",
        Unit("ft", "length", "foot"): "ft feet foot",
    },
}
#: Alone, these may be long, short or metric. With inches or feet they are long, and with metres metric.
_TONS = ("ton", "tons", "tonf")
_NAMED = {
    Unit("MPa", "stress", "MPa"): "mpa n/mm2 nmm-2 n/sqmm mn/m2 newtons/mm2 megapascals",
    Unit("kPa", "stress", "kPa"): "kpa kn/m2",
    Unit("GPa", "stress", "GPa"): "gpa kn/mm2",
    Unit("psi", "stress", "psi"): "psi lbf/in2 lb/in2 lbs/in2 lb/sqin lbs/sqin lbf/sqin",
    Unit("ksi", "stress", "ksi"): "ksi kip/in2",
    Unit("tonf/in²", "stress", "UK_force_ton/inch**2"): "tonf/in2 ton/in2 tons/in2 tons/sqin tsi",
    Unit("kgf/cm²", "stress", "kgf/cm**2"): "kgf/cm2 kg/cm2 kp/cm2 ksc kg/sqcm",
    Unit("kgf/mm²", "stress", "kgf/mm**2"): "kgf/mm2 kg/mm2 kp/mm2",
    **_FORCES["metric"],
    **_FORCES["imperial"],
    **_LENGTHS["metric"],
    Unit("km", "length", "km"): "km",
    **_LENGTHS["imperial"],
    Unit("m³", "volume", "m**3"): "m3 cum",
    Unit("%", "share", "dimensionless"): "% pct percent percentage",
    Unit("°", "angle", "dimensionless"): "° deg degrees",
}
#: The quantity, the power as it is printed, and as it may be typed around a unit of length.
_POWERS = {
    2: ("area", "²", ("{}2", "sq{}")),
    3: ("volume", "³", ("{}3", "cu{}")),
    4: ("second moment", "⁴", ("{}4",)),
}
_PER_LENGTH = {1: "line load", 2: "stress", 3: "unit weight"}
_SHORT = {_TONNE: "tf", _LONG_TON: "tonf"}


def _compounds(system: str) -> Iterator[tuple[Unit, list[str]]]:
    """The powers of a system's lengths, and its forces times and over them, each with its spellings."""
    for length, spelt in _LENGTHS[system].items():
        powers = {1: (length, spelt.split())}
        for power, (quantity, raised, forms) in _POWERS.items():
            unit = Unit(length.name + raised, quantity, f"{length.expression}**{power}")
            powers[power] = unit, [form.format(each) for form in forms for each in spelt.split()]
            yield powers[power]
        for along in _LENGTHS[system]:
            expression = f"{length.expression}**2/{along.expression}"
            spread = Unit(f"{length.name}²/{along.name}", "area per length", expression)
            yield spread, [f"{each}/{along.name}" for each in powers[2][1]]
        for force, words in _FORCES[system].items():
            name, typed = _SHORT.get(force, force.name), [*words.split(), *(_TONS if force in _SHORT else ())]
            joint = "" if force.name.endswith("N") else "·"
            moment = Unit(f"{name}{joint}{length.name}", "moment", f"{force.expression}*{length.expression}")
            orders = ["{0}{1}", "{0}-{1}", *(["{1}-{0}"] if system == "imperial" else [])]
            yield moment, [order.format(each, length.name) for order in orders for each in typed]
            for power, quantity in _PER_LENGTH.items():
                under, spellings = powers[power]
                yield (
                    Unit(f"{name}/{under.name}", quantity, f"{force.expression}/{under.expression}"),
                    ["/".join(pair) for pair in itertools.product(typed, spellings)],
                )


@functools.cache
def _by_spelling() -> dict[str, Unit]:
    found = {each: unit for system in _FORCES for unit, spelt in _compounds(system) for each in spelt}
    named = {each: unit for unit, spelt in _NAMED.items() for each in spelt.split()}
    # Column names in programs write N/mm2 as n_mm2.
    return found | named | {each.replace("/", ""): unit for each, unit in named.items()}


_WORDS = ("in", "n", "t", "te", "mn", "kp", "tm", "tem", "nm")
_NOISE = re.compile(r"[\s_.^*·⋅×()\[\]{}]")


def _plain(text: str) -> str:
    # "Â²" is what is left of a superscript after a UTF-8 file is opened and saved as Windows text.
    plain = (
        unicodedata.normalize("NFKC", text.replace("Â", "").replace("º", "°")).casefold().replace("−", "-")
    )
    return _NOISE.sub("", re.sub(r"[\s_]per[\s_]", "/", plain))


@functools.lru_cache(maxsize=1024)
def unit_named(text: str) -> Unit | None:
    return _by_spelling().get(_plain(text))


def units_like(unit: Unit) -> list[Unit]:
    """The units to offer for its quantity."""
    named = [each for each in _NAMED if each.quantity == unit.quantity]
    return named or [*dict.fromkeys(e for e in _by_spelling().values() if e.quantity == unit.quantity)]


def units_in(text: str) -> set[Unit]:
    """The units that running text names, apart from those that are also words."""
    words = (word.strip(".") for word in re.split(r"[\s,;:=()\[\]]+", text))
    return {unit for word in words if word.lower() not in _WORDS and (unit := unit_named(word))}


def is_ton(text: str) -> bool:
    return _plain(text) in _TONS


def is_spelling_of(typed: str, unit: str) -> bool:
    """Whether it is a way to write a unit that is printed so, even one that no table is read in."""
    known = unit_named(unit)
    return unit_named(typed) == known if known else _plain(typed) == _plain(unit)
