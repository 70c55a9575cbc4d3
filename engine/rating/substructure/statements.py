"""The words of the notices that columns, walls, bases and bearing areas can carry."""

from engine.record import Notice

#: Title, clause and text, by key.
_STATEMENTS = {
    # Not assessed
    "bearing-itself": (
        "The bearings themselves",
        "10.5",
        "Only the stress on the concrete is checked. A bearing is assessed to CS 459.",
    ),
    "bearing-lifts": (
        "{name} may lift",
        "10.5",
        "Under some loading the least load on {name} is upward. Nothing that holds it down is checked.",
    ),
    "local-bearing": (
        "Local bearing on {name}",
        "7.12, 11.4",
        "The stress under a bearing or other concentrated load on {name} is not checked. Add an element of "
        "type bearing_stress.",
    ),
    "plain-unrestrained": (
        "{name} is not restrained in position",
        "11.5",
        "Section 11 gives no axial limit for such a wall. Eq 11.5 is applied as one that it must meet at "
        "least; its sway, overturning and sliding are not checked.",
    ),
    # Assumptions
    "bearing-eccentric": (
        "Eccentric load on a bearing",
        "10.6, 10.7",
        "The load bears evenly on the part of the contact area that is centred on it.",
    ),
    # Readings
    "plain-shear": (
        "Shear in a plain wall",
        "11.6",
        "The text gives the weaker concrete the higher stress, so 0.30 MPa is taken at every strength. The "
        "limits are applied to the resultant of the forces in and across the plane of the wall.",
    ),
    "plain-shear-printed": (
        "Shear in a plain wall",
        "11.6",
        "At the assessor's choice, 0.45 MPa is taken up to a cube strength of 25 MPa, as the text has it, "
        "though its two stresses may be reversed. The limits are applied to the resultant horizontal force.",
    ),
}


def stated(key: str, name: str = "", **words: str) -> Notice:
    """`name` is that of the element, where the notice names it."""
    title, clause, text = _STATEMENTS[key]
    return Notice(
        key=f"{key}:{name}" if name else key,
        title=title.format(name=name),
        clause=clause,
        text=text.format(name=name, **words),
    )
