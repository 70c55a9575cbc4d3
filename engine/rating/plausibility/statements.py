"""The words of each doubt. One that is not marked is a slip that would condemn a sound bridge."""

from engine.errors import Path, dotted
from engine.keys import place_in_words
from engine.record import MayOverstate, Notice, wording


def _high(title: str, text: str) -> MayOverstate:
    return MayOverstate(title, "", text + " If it is a slip, the rating may be too high.")


def _low(title: str, text: str) -> tuple[str, str, str]:
    return title, "", text + " If it is a slip, the rating may be too low."


_FRACTION = "{place} is {value:g}, which is read as {value:g}%. Was {meant:g} meant?"
_METRES = "{place} is {value:g} mm. Was it measured in metres, so that {meant:g} was meant?"

_STATEMENTS = {
    # One figure
    "fraction": _high("A percentage looks like a fraction", _FRACTION),
    "fraction-low": _low("A percentage looks like a fraction", _FRACTION),
    "metres": _high("A size looks as if it is in metres", _METRES),
    "metres-low": _low("A size looks as if it is in metres", _METRES),
    "centimetres": _high(
        "A size looks as if it is in centimetres", "{place} is only {value:g} mm. Was {meant:g} meant?"
    ),
    "inches": _high("A depth looks as if it is in inches or feet", "{place} is only {value:g} mm."),
    "slab-between": MayOverstate(
        "The slab between the beams is not weighed",
        "",
        "The beams are {value:g} m apart, but the section is {breadth:g} m wide, and only that counts in the "
        "self weight. The rating may be too high. Widen its flange, or add the rest as a load of concrete.",
    ),
    "covered-beam": MayOverstate(
        "Cover is weighed over the beam's own width",
        "",
        "That is {breadth:g} m. If the beams are further apart, the rating may be too high. Give their spacing.",
    ),
    "short-strip": MayOverstate(
        "A derived share on a very short span",
        "",
        "On a span of {value:g} m, a wheel may not spread over its lane, so the rating may be too high. Use a grillage "
        "or a plate.",
    ),
    "strain": _high(
        "A strain is not in microstrain", "{place} is {value:g} microstrain. Was {meant:g} meant?"
    ),
    "radians": _high(
        "An angle looks as if it is in radians", "{place} is {value:g}°. Was {meant:.0f}° meant?"
    ),
    "percentage": _high(
        "A factor looks like a percentage", "{place} is {value:g}, where 1.0 passes. Was {meant:g} meant?"
    ),
    "diameter": _high("A very large bar", "{place} is {value:g} mm. Is that the bar's area, or its spacing?"),
    "narrow-crowd": _high(
        "A narrow crowd on a wide member",
        "{place} is {value:g}, and the member is {breadth:g} m wide. Does nobody stand on the rest?",
    ),
    # Sections and materials
    "fit": _high(
        "Bars that cannot fit",
        "At {place}, {count:.3g} bars need {needed:.0f} mm, and there is {room:.0f} mm. Is the figure a "
        "spacing, or for more than this section? Give each row of bars separately.",
    ),
    "cover": _high(
        "Bars with almost no cover",
        "{place} is {value:g}, which leaves {cover:.0f} mm of cover. The depth runs from the top face to the "
        "centre of the bars.",
    ),
    "wrong-face": _high(
        "A depth may be from the wrong face",
        "{place} is {value:g}, which puts “{name}” near the top. Depths run from the top face. Was "
        "{meant:g} meant?",
    ),
    "no-bottom-steel": _low(
        "A span has no bottom steel",
        "{place} is in the middle of a span, and has no steel in its lower half. Depths run from the top face.",
    ),
    "plain-strength": _high(
        "Plain bars with a high strength",
        "{place} is {value:g} MPa, and plain bars are usually mild steel. Is that the tensile strength?",
    ),
    "tendon-area": _high(
        "Tendons larger than their size allows",
        "{place} is {value:g} mm², and their number and {size} hold at most {most:.0f} mm².",
    ),
    "tendon-area-low": _low(
        "Tendons smaller than their size implies",
        "{place} is {value:g} mm², which is for all {count} tendons together. Was {meant:g} meant?",
    ),
    "losses": _high(
        "A prestress with no losses",
        "{place} is {value:g} MPa, or {share:.0%} of the tensile strength, after all losses. Is that the "
        "stress at jacking or transfer?",
    ),
    "mean-prestress": _high(
        "More prestress than the concrete could take",
        "{place} put a mean stress of {value:.0f} MPa on concrete of {strength:g} MPa. Check their area.",
    ),
    "share-of-one": _high(
        "Less than one bar or tendon is affected",
        "{place} is {value:g}%, and each of the {count:g} is {one:.0f}%. Is that a number of them?",
    ),
    # Decks
    "lane-share": _high(
        "A small share of traffic for the breadth",
        "{place} is {value:g}, and the member has {breadth:g} m that is not footway or remaining carriageway. "
        "That breadth would carry about {meant:.2g}.",
    ),
    "vehicle-share": _high(
        "A small share of the service vehicle for the breadth",
        "{place} is {value:g}, and the member is {breadth:g} m broad. It would carry about {meant:.2g} or more.",
    ),
    "lane-share-low": _low(
        "A large share of traffic for the breadth",
        "{place} is {value:g}, and the member is {breadth:g} m broad. The share is for this member alone, "
        "which would carry about {meant:.2g}.",
    ),
    "unit-weight": _high(
        "Light concrete",
        "{place} is {value:g} kN/m³, and no concrete is described as lightweight. The loading set has "
        "{meant:.1f}.",
    ),
    "thin-surfacing": _high(
        "Very light surfacing",
        "The surfacing in {place} weighs as much as {depth:.0f} mm over {breadth:g} m. Is it a thickness, "
        "or a load for less than that breadth?",
    ),
    "spread": _high(
        "Surfacing that spreads wheels but has no weight",
        "{place} is {value:g}, and the deck's surfacing, fill and superimposed loads weigh as much as "
        "{depth:.0f} mm.",
    ),
    "bearing": _high(
        "A very broad bearing",
        "{place} is {value:g} mm, on a span of {span:g} m. Check what it is measured to.",
    ),
    "anchorage-force": _high(
        "An anchorage stronger than its bars",
        "{place} is {value:g} kN, and all of the bars in {section} yield at {most:.0f} kN. Is it for more "
        "than this section?",
    ),
    "overrun": _high(
        "Steel that runs far past the deck",
        "{place} is {value:g}, which is {beyond:.1f} m beyond the end of the deck. Is there concrete there?",
    ),
    "long-span": _low(
        "A very slender span",
        "{place} has a span of {value:g} m, which is {ratio:.0f} times the depth. Is it in feet?",
    ),
    "carried-span": MayOverstate(
        "A carried span brings no traffic",
        "",
        "{place} suggests that this deck carries another span. Traffic is placed on this deck alone, so the "
        "rating may be too high. Analyse the spans together, and import the effects.",
    ),
    "bare-deck": _high(
        "Part of the deck has no use",
        "{place} and the footways leave out the deck from {start:g} to {end:g} m across, where a lane would "
        "fit. Its far side is a position, not a width.",
    ),
    "tonnes": _high(
        "Axles look as if they are in tonnes",
        "The heaviest axle in {place} is {value:g} kN, which is less than that of a 7.5 t lorry.",
    ),
    "service-tonnes": _high(
        "Axles look as if they are in tonnes",
        "The heaviest axle in {place} is {value:g} kN, which is less than that of a van.",
    ),
    # Elements
    "effective-height": _high(
        "An effective height under half of the height",
        "{place} is {value:g} m, and the clear height is {height:g} m. Is it a factor, so that {meant:.3g} "
        "was meant?",
    ),
    "short-wall": MayOverstate(
        "A wall that may buckle along its length",
        "7.2, 7.13",
        "{place} is {value:g} m, and the wall is {height:g} m high. A wall is checked for slenderness across "
        "its thickness alone, so the rating may be too high. If it is a strip of a longer wall, give the whole "
        "length and its loads. If not, enter it as a column.",
    ),
    "apart": MayOverstate(
        "Rows of traffic that do not add",
        "",
        "In {place}, “{one}” and “{other}” have no effect in common, but rows for one loading are alternatives. "
        "If they act together, the rating may be too high: put them in one row, or give one level: any.",
    ),
    "reaction-share": _high(
        "An element that carries little of the deck",
        "{place} add up to {carried:g} m of deck, on an element {length:g} m long. share is the number of line "
        "beams, or strips of slab, that it carries.",
    ),
    "upward": _high(
        "Loads that act upward",
        "In {place}, every axial force from {kind} is a tension. Compression is positive.",
    ),
    "meganewtons": _high(
        "Very light traffic",
        "In {place}, no effect of normal traffic exceeds {value:g}. Effects are in kN and kNm.",
    ),
    "tie-cover": _high(
        "More cover than there is concrete",
        "{place} is {value:g} mm, and the bars' centres are {depth:g} mm from the face.",
    ),
    "panel": _high(
        "A panel smaller than a tyre", "{place} is {value:g} mm, so no wheels are taken together."
    ),
    # Imported effects
    "own-weight": _high(
        "Effects too small for the member's own weight",
        "From {start:g} to {end:g} m, member {name} ({place}) weighs {weight:.0f} kN, and the forces in its "
        "concrete load cases hold up at most {held:.0f} kN. Check the axis and the units, whether the cases "
        "are factored, and that the effects are for the whole section.",
    ),
    "reach": _high(
        "Effects for only part of a member",
        "The rows of member {name} ({place}) run from {start:g} to {end:g} m, and it is {length:g} m long. Are "
        "the positions fractions, or in another unit?",
    ),
    "no-traffic": _high(
        "Traffic with no effect",
        "Every row of {case} in member {name} ({place}) is nil. Was the other axis meant?",
    ),
    "statics": _high(
        "Moments that do not follow from the shears",
        "From {start:g} to {end:g} m in member {name} ({place}), the moment from concrete changes by "
        "{change:.1f} kNm, and its shears give {expected:.1f}. Check the axes, units and signs, and that every "
        "support is listed.",
    ),
    "peak": _high(
        "No effects near the greatest moment",
        "Member {name} ({place}) has no row between {start:g} and {end:g} m. Its shears put a moment from "
        "concrete of about {peak:.0f} kNm at {at:.1f} m, and those rows reach {seen:.0f}. Export more positions.",
    ),
    "envelope": _high(
        "An envelope taken as effects that act together",
        "In member {name} ({place}), one row of {case} has the greatest of every effect and the other the "
        "least. Each row is checked as if its effects acted together. Give each peak with its coexistent "
        "values, or import the table as an envelope.",
    ),
}

_notice = wording(_STATEMENTS, "doubt-")


def doubt(rule: str, path: Path, **words: object) -> Notice:
    return _notice(rule, dotted(path), place=place_in_words(dotted(path)), **words)
