"""What a forecast says of itself."""

from engine.record import wording

_STATEMENTS = {
    "held": (
        "Some defects are held as surveyed",
        "The forecast does not let these worsen: {names}.",
    ),
    "unplaced": (
        "Corrosion is expected where the line has none",
        "At {name} it may have started by the end of {year}. Name the bars behind that surface and give a rate.",
    ),
    "unestimated": (
        "A survey was not used",
        "There is too little data to say when corrosion starts at {name}.",
    ),
    "slower": (
        "The assessor's rate is under the fitted one",
        "The surveys of {name} give {rate}% a year.",
    ),
    "quickening": (
        "Corrosion may be quickening",
        "Between its last two surveys {name} lost {rate}% a year, which is beyond the band of the fitted rate.",
    ),
    "outside": (
        "Outside results do not age",
        "The factors of {names} were found elsewhere, and stay as they were given. Where one replaces a check, "
        "the forecast makes Spanrate's own check too, so it can start below the rating.",
    ),
    "undated": (
        "A defect has no date",
        "{name} is taken to have been surveyed at the start of {year}. If it was earlier, so is every year here.",
    ),
    "refused": (
        "Some reruns gave no factor",
        "They count as 0. The first was in {year}: {reason}",
    ),
    "linear": (
        "Corrosion runs at a steady rate",
        "Each loss grows in a straight line from its last survey, over the same length. Nothing is repaired. "
        "Cracking, spalling, lost bond, fatigue and corrosion at other places are not forecast. Anchorage "
        "forces and bounds to the prestress that the model states stay as stated.",
    ),
    "band": (
        "The band",
        "It comes from {draws} draws of each rate and start, with seed {seed}. At its lower edge each "
        "uncertain loss is at the value that {tail}% of its draws exceed, so there is at most a 5% "
        "chance that any is worse. The upper edge is found alike. It covers only the scatter of the data.",
    ),
    "no-spread": (
        "Some rates have no band",
        "Nothing gives a spread for {names}. Give a least and a greatest rate, or the error of a measured loss.",
    ),
    "ingress": (
        "Carbonation and chlorides",
        "The laws of Model Code 1990 2.1.9 are fitted to the surveys, with constant coefficients and exposure "
        "from the year of building. No chloride is taken to have been cast in. Cracks and leaks are quicker.",
    ),
}


stated = wording({key: (title, "", text) for key, (title, text) in _STATEMENTS.items()})
