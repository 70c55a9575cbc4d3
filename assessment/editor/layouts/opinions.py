"""Questions for the companion codes."""

from assessment.editor.layouts.base import FOLDED, WAY, Layout, Way, When

_TRANSFER = ("transfer_fcu_mpa", "transfer_prestress_mpa")

LAYOUTS = {
    "NationalValues": Layout(FOLDED),
    "SecondOpinions": Layout(FOLDED),
    "ServiceStress": Layout(whens=(When("combination", ("transfer",), _TRANSFER, _TRANSFER),)),
    "Fatigue": Layout(("name", "position_m", "bars", "years", "dynamic_factor", "traffic")),
    "FatigueTraffic": Layout(
        ("per_year", WAY, "vehicle", "axles_kn", "spacings_m", "least_moment_knm", "greatest_moment_knm"),
        way_label="Given by",
        ways=(
            Way("A vehicle", ("vehicle", "lane_centre_m")),
            Way("Axles", ("axles_kn", "spacings_m", "lane_centre_m")),
            Way("Two moments", ("greatest_moment_knm", "least_moment_knm"), ("least_moment_knm",)),
        ),
    ),
}
