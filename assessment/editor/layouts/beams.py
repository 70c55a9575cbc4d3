"""Prestress, composite members, torsion and planes of longitudinal shear."""

from assessment.editor.layouts.base import WAY, Layout, Way, When

LAYOUTS = {
    "Tendon": Layout(
        ("name", "system", "area_mm2", "count", "depth_mm", "steel", "prestress_mpa"),
        {"depth_mm": "Depth from top", "area_mm2": "Area in all", "count": "Number"},
        {"depth_mm": "", "area_mm2": "", "count": "", "form": ""},
        whens=(When("system", ("post_tensioned",), ("bond", "strands", "duct_mm", "ducts_abreast")),),
    ),
    "InSitu": Layout(
        ("concrete", WAY, "depth_mm", "precast", "precast_top_mm", "precast_across_mm"),
        way_label="It lies",
        ways=(
            Way("In a slab on top", ("depth_mm",)),
            Way("Around the unit", ("precast", "precast_top_mm", "precast_across_mm")),
        ),
    ),
    "Prestressed": Layout(("runs", "transfer_strength_mpa")),
    "TendonRun": Layout(("tendons", "from_m", "to_m", "profile", "stressing")),
    "ProfilePoint": Layout(labels={"depth_mm": "Depth from top"}, notes={"level": ""}),
    "Stressing": Layout(("jacking_mpa", "relaxation_pct", "jacked_from", "draw_in_mm", "friction")),
    "Friction": Layout(
        (WAY, "surface", "coefficient", "duct"),
        way_label="Friction from",
        ways=(Way("The tables", ("surface",)), Way("Tests or the maker", ("coefficient",))),
    ),
    "ShearPlane": Layout(
        ("name", WAY, "depth_mm", "offset_mm", "flange", "surface", "links_cross", "crossing"),
        way_label="The plane is",
        ways=(
            Way("Level", ("depth_mm", "links_cross")),
            Way("Upright", ("offset_mm", "flange")),
        ),
    ),
    "ClosedLinks": Layout(("link_width_mm", "link_height_mm", "corner_bar_mm", "enclosed_bars")),
}
