"""The table of elastic and plastic factors, for the report, the rating's page and the command line."""

from engine.rating.result import RatingResult
from engine.results.plastic import PlasticCase, PlasticResult
from reports.figures import DASH, factor

HEADINGS = ("Elastic", "Lower bound", "Upper bound", "Rotation limit", "Taken for bending")
EXPLANATION = (
    "Each figure is a factor on the traffic, for bending alone. The true collapse load lies between the bounds. "
    "The factor taken is the lesser of the lower bound and the rotation limit, or the elastic factor if that is "
    "more. A dash marks a bound that was not found. Shear, edge zones and punching stay elastic."
)


def plastic_slabs(result: RatingResult) -> list[tuple[str, PlasticResult]]:
    """Each slab that is rated plastically, with its title if the bridge has other decks."""
    every = [(each.title, each.result) for each in result.decks] or [("", result)]
    return [(title, own.plastic) for title, own in every if own.plastic]


def plastic_factors(case: PlasticCase) -> list[str]:
    """In the order of the headings."""
    values = (case.elastic, case.lower_bound, case.upper_bound, case.rotation_limit, case.bending)
    return [DASH if each is None else factor(each) for each in values]
