"""The words of the notices that hold for every kind of element."""

from engine.record import Notice

#: Title, clause and text, by key.
_STATEMENTS = {
    "element-unchecked": (
        "{name}: loadings that were not checked",
        "",
        "{name} could not be checked for {loadings}, because {reason}. Each is shown as failing.",
    ),
    "element-vehicles": (
        "Special vehicles that were not rated",
        "CS 458",
        "An element has effects for {names}, but the deck is not rated for that, so there is no reserve factor.",
    ),
    "substructure": (
        "Other parts of the bridge",
        "7, 10.5 to 10.7",
        "Beside the deck, only these are checked: {names}. No other support, bearing or foundation is, nor is "
        "the ground or overall stability.",
    ),
    "no-deck": (
        "The deck",
        "",
        "This file has no deck. The rating is that of {names} alone, under the effects that were given, and is "
        "not a rating of the bridge.",
    ),
    "element-governs": ("An element governs", "", "{text}"),
    "element-reactions": (
        "Reactions on elements",
        "CS 454",
        "Each reaction that an element lists takes its greatest or its least value, whatever the others do, "
        "and so do permanent load and accompanying traffic. A reaction is vertical: braking, wind, earth "
        "pressure, bearing friction and impact count only where they are given as effects.",
    ),
}


def element_statement(key: str, instance: str = "", **words: str) -> Notice:
    title, clause, text = _STATEMENTS[key]
    return Notice(
        key=f"{key}:{instance}" if instance else key,
        title=title.format(**words),
        clause=clause,
        text=text.format(**words),
    )
