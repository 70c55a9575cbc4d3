"""Random, ordinary bridges of every kind, each combining several features. `pick` is a seeded `random.Random`."""

import copy

from tests.engine.bridges import case, fixture

HOOK = {"angle_deg": 180, "internal_radius_mm": 80, "extension_mm": 130}


def sometimes(pick, chance=0.35):
    return pick.random() < chance


def between(pick, low, high, places=2):
    return round(pick.uniform(low, high), places)


def stretch(pick, length, longest=2.5):
    start = between(pick, 0.05, length - 0.6)
    return {"from_m": start, "to_m": min(round(start + between(pick, 0.3, longest), 2), length - 0.05)}


def _file(pick, sections, deck):
    steel = pick.choice([(250, "plain"), (410, "deformed_type_2"), (460, "deformed_type_2")])
    traffic = {"flow": pick.choice(["low", "medium"]), "surface": pick.choice(["good", "poor"])}
    return {
        "format": 1,
        "year_built": 1970,
        "traffic": traffic,
        "materials": {
            "concrete": {"type": "concrete", "fcu_mpa": pick.choice([25, 30, 40]), "basis": "characteristic"},
            "steel": {
                "type": "reinforcement",
                "fy_mpa": steel[0],
                "basis": "characteristic",
                "surface": steel[1],
            },
        },
        "sections": sections,
        "deck": deck,
        "deterioration": [],
    }


def _layer(name, diameter, depth, **amount):
    return {"name": name, "diameter_mm": diameter, "depth_mm": depth, "steel": "steel", **amount}


def slab_section(pick, depth, prefix="", sizes=(25, 32), top=True):
    bars = [
        _layer(f"{prefix}bottom", pick.choice(sizes), depth - 50, spacing_mm=pick.choice([100, 125, 150]))
    ]
    bars += [_layer(f"{prefix}top", pick.choice(sizes), 50, spacing_mm=150)] * top
    shape = {"type": "rectangle", "width_mm": 1000, "depth_mm": depth}
    return {"member": "slab", "shape": shape, "concrete": "concrete", "bars": bars}


def beam_section(pick, depth, flange=1500):
    shape = {"type": "tee", "flange_width_mm": flange, "flange_depth_mm": 200, "web_width_mm": 450}
    bars = [
        _layer("bottom", 32, depth - 65, count=pick.choice([5, 6])),
        _layer("top", 32, 65, count=pick.choice([5, 8])),
    ]
    bars += [_layer("inner", 25, depth - 130, count=pick.choice([2, 5]))] * sometimes(pick, 0.5)
    bars[0]["restrained"] = sometimes(pick)
    links = {
        "name": "links",
        "diameter_mm": pick.choice([8, 10, 12]),
        "legs": pick.choice([2, 4]),
        "steel": "steel",
    }
    links["spacing_mm"] = pick.choice([150, 200, 300])
    return {
        "member": "beam",
        "shape": shape | {"depth_mm": depth},
        "concrete": "concrete",
        "bars": bars,
        "links": links,
    }


def defect(pick, section, length):
    """One of any kind that this section can have."""
    layer = pick.choice(section["bars"])["name"]
    steel = pick.choice([layer, section.get("links", {}).get("name", layer)])
    kinds = [
        {"type": "local_corrosion", "bars": steel, "section_loss_pct": between(pick, 5, 45, 0)},
        {"type": "general_corrosion", "bars": layer, "remaining_cover_mm": pick.choice([None, 15, 0])},
        {
            "type": "delamination",
            "face": pick.choice(["top", "bottom", "left"]),
            "depth_mm": pick.choice([20, 40]),
        },
        {"type": "internal_degradation", "ft_mpa": between(pick, 1, 2.5), "fc_mpa": between(pick, 14, 28)},
    ]
    for tendon in section.get("tendons", ()):
        loss = {"section_loss_pct": pick.choice([20, 100]), "affected_pct": pick.choice([10, 30])}
        kinds.append(
            {"type": "tendon_corrosion", "tendons": tendon["name"], "grouted": sometimes(pick)} | loss
        )
    return pick.choice(kinds) | stretch(pick, length)


def _damage(pick, data, length):
    section = next(iter(data["sections"].values()))
    data["deterioration"] = [defect(pick, section, length) for _ in range(pick.choice([0, 0, 1, 2]))]
    return data


def _shared_by_decks(pick, spans, length, section):
    """What a line beam and a grillage describe alike."""
    deck = {
        "spans_m": spans,
        "regions": [{"from_m": 0, "to_m": length, "section": "main"}],
        "end_supports": {
            "bearing_edge_mm": pick.choice([0, 150]),
            "anchorage_force_kn": pick.choice([300, 900]),
        },
        "moment_method": pick.choice(["formula", "strain_compatibility"]),
        "permanent_loads": [{"type": "self_weight"}],
    }
    if "links" in section and sometimes(pick, 0.25):
        deck["shear_method"] = "variable_angle_truss"
    if sometimes(pick):
        lap = stretch(pick, length)
        lap["to_m"] = min(lap["to_m"] + 0.8, length - 0.05)
        laps = [lap | {"smaller_diameter_mm": pick.choice([None, 20])}] * sometimes(pick, 0.6)
        ends = {"start_bend": HOOK, "end_bend": HOOK} if sometimes(pick, 0.7) else {}
        deck["detailing"] = [{"bars": "bottom", "from_m": -0.2, "to_m": length + 0.2, "laps": laps} | ends]
        if sometimes(pick, 0.5):
            del deck["end_supports"]["anchorage_force_kn"]
    return deck


def line_beam(pick):
    span = between(pick, 5, 15)
    spans = [round(span * pick.uniform(0.8, 1), 2) for _ in range(pick.choice([1, 1, 2, 3]))]
    tip = between(pick, 0.8, 2) if sometimes(pick, 0.15) else 0
    length, solid = round(sum(spans) + tip, 2), sometimes(pick, 0.45)
    main = slab_section(pick, round(150 + 45 * span)) if solid else beam_section(pick, round(350 + 55 * span))
    deck = _shared_by_decks(pick, spans, length, main)
    deck |= {"analysis": "line_beam", "lane_share": 0.35 if solid else 0.55, "cantilevers_m": {"right": tip}}
    deck["end_supports"]["held_down"] = True
    deck["permanent_loads"].append({"type": "surfacing", "load_kn_m": between(pick, 2, 5)})
    if sometimes(pick):
        deck["permanent_loads"].append(
            {"type": "concrete", "load_kn": 30, "at_m": between(pick, 0.1, length - 0.1)}
        )
    if sometimes(pick, 0.12):
        deck |= {"footway_width_m": 0.5, "remaining_width_m": pick.choice([0, 0.4])}
    if len(spans) > 1:
        deck |= {"redistribute": sometimes(pick, 0.2), "bearing_breadth_mm": pick.choice([0, 400])}
    sections = {"main": main}
    if sometimes(pick) and "detailing" not in deck:
        sections["light"], at = copy.deepcopy(main), between(pick, 0.5, spans[0] / 4)
        less_of(sections["light"]["bars"][0], 0.6)
        deck["regions"] = [
            {"from_m": 0, "to_m": at, "section": "light"},
            {"from_m": at, "to_m": length, "section": "main"},
        ]
    data = _file(pick, sections, deck)
    if sometimes(pick, 0.12):
        data["traffic"]["special_vehicles"] = ["SV80"]
    return _damage(pick, data, length)


def less_of(steel, share):
    key = next(each for each in ("area_mm2", "spacing_mm", "count") if steel.get(each))
    if key == "count" and "x_mm" in steel:
        steel["diameter_mm"] *= share**0.5
    else:
        steel[key] *= 1 / share if key == "spacing_mm" else share


def prestressed(pick):
    data = fixture(pick.choice(["pre-tensioned-deck"] * 3 + ["post-tensioned-deck"]))
    deck, section = data["deck"], data["sections"]["beam"]
    data["traffic"] = {"flow": "medium", "surface": pick.choice(["good", "poor"])}
    deck["lane_share"] = round(deck["lane_share"] * pick.uniform(0.8, 1.2), 2)
    deck["end_supports"] = {"bearing_edge_mm": pick.choice([0, 150])}
    section["links"]["spacing_mm"] = pick.choice([150, 250, 400])
    if sometimes(pick):
        deck["shear_method"] = "variable_angle_truss"
    if sometimes(pick):
        deck["permanent_loads"].append({"type": "concrete", "load_kn": 40, "at_m": between(pick, 1, 19)})
    for run in data["prestress"]["runs"]:
        run["stressing"]["jacking_mpa"] -= pick.choice([0, 100])
    return _damage(pick, data, sum(deck["spans_m"]))


def grillage(pick):
    form, span = (
        pick.choice(["beam_and_slab", "beam_and_slab", "solid_slab", "solid_slab", "voided_slab"]),
        between(pick, 5, 11),
    )
    spans = [span] * pick.choice([1, 1, 1, 2])
    length, members = round(sum(spans), 2), pick.choice([3, 4])
    if form == "beam_and_slab":
        spacing = between(pick, 1.5, 2)
        tips = {"near_m": between(pick, spacing / 2, 1.4), "far_m": spacing / 2}
        sections = {
            "main": beam_section(pick, round(350 + 55 * span)),
            "across": slab_section(pick, 200, "cross-", (16, 20)),
        }
        width = round(spacing * (members - 1) + sum(tips.values()), 3)
    else:
        depth, top = round(200 + 45 * span), len(spans) > 1 or sometimes(pick, 0.7)
        sections = {
            "main": slab_section(pick, depth, top=top),
            "across": slab_section(pick, depth, "cross-", (12, 20), top),
        }
        width, tips = between(pick, 3.6, 4.8), {}
        if form == "voided_slab":
            sections["main"]["shape"] |= {"type": "voided_slab", "void_diameter_mm": depth - 280}
    deck = _shared_by_decks(pick, spans, length, sections["main"])
    kerb = between(pick, 0.3, 0.9)
    deck |= {
        "analysis": "grillage",
        "form": form,
        "width_m": width,
        "members": members,
        "divisions": pick.choice([4, 6]),
        "skew_deg": pick.choice([0, 0, 15, -30]),
        "edge_cantilevers": tips,
        "carriageways": [{"from_m": kerb, "to_m": round(width - 0.2, 3)}],
        "footways": [{"from_m": 0.1, "to_m": kerb, "protected": sometimes(pick)}],
        "transverse": {
            "section": "across",
            "bars_run": pick.choice(["parallel_to_supports", "square_to_edges"]),
        },
        "torsionless": sometimes(pick),
        "surfacing_mm": 100,
    }
    if sometimes(pick, 0.25):
        deck |= {
            key: pick.choice(["intermediate", "cracked"])
            for key in ("longitudinal_stiffness", "transverse_stiffness")
        }
    deck["permanent_loads"] += [
        {"type": "surfacing", "load_kn_m2": 2.3},
        {"type": "superimposed", "load_kn_m": between(pick, 2, 8), "across_m": 0.15},
    ]
    if sometimes(pick):
        place = {"across_m": between(pick, 0.2, width - 0.2), "at_m": between(pick, 0.3, length - 0.3)}
        deck["permanent_loads"].append({"type": "superimposed", "load_kn": 40} | place)
    return _damage(pick, _file(pick, sections, deck), length)


def imported(pick):
    """A simple span by statics: its weight, and an axle on each side of each place."""
    span, axle, weight = between(pick, 6, 12, 1), between(pick, 80, 220), between(pick, 14, 22)
    section = slab_section(pick, 550) if sometimes(pick) else beam_section(pick, 900)
    effects = []
    for x in (round(span * i / 20, 3) for i in range(21)):
        place = {"member": "beam", "at_m": x}
        effects.append(
            place | {"case": "dead", "v_kn": weight * (span / 2 - x), "m_knm": weight * x * (span - x) / 2}
        )
        moment = axle * x * (span - x) / span
        effects += [
            place | {"case": "live", "v_kn": axle * (side - x / span), "m_knm": moment} for side in (0, 1)
        ]
    end = {
        "kind": "end",
        "bearing_edge_mm": pick.choice([0, 150]),
        "anchorage_force_kn": pick.choice([300, 900]),
    }
    member = {"name": "beam", "length_m": span, "supports": [end | {"at_m": 0}, end | {"at_m": span}]}
    deck = {
        "analysis": "imported",
        "source": "Statics",
        "signs": {"axial": "compression", "moment": "sagging", "shear": "sagging_rises"},
        "members": [member | {"regions": [{"from_m": 0, "to_m": span, "section": "main"}]}],
        "load_cases": [
            {"name": "dead", "kind": "concrete", "factored": False},
            {"name": "live", "kind": "traffic", "level": "normal_traffic", "factored": False},
        ],
        "effects": effects,
    }
    if "links" in section and sometimes(pick):
        deck["shear_method"] = "variable_angle_truss"
    return _damage(pick, _file(pick, {"main": section}, deck), span)


def _given(pick, permanent, traffic, **others):
    """Axial loads, and a random part of each other effect under traffic."""
    live = {
        "name": "Live",
        "kind": "traffic",
        "level": "normal_traffic",
        "n_kn": traffic * pick.uniform(0.7, 1.3),
    }
    live |= {key: between(pick, 0, value) for key, value in others.items()}
    return {
        "effects": [{"name": "Dead", "kind": "concrete", "n_kn": permanent * pick.uniform(0.7, 1.3)}, live]
    }


def _substructure(pick):
    """A file and its elements, of one of the kinds that stand below a deck."""
    data = fixture("pier")
    bearing, column, cap = data["elements"]
    data["materials"]["strand"] = {"type": "prestressing", "fpu_mpa": 1770, "basis": "characteristic"}
    data = {key: data[key] for key in ("format", "year_built", "materials")}
    bearing["loads"] = _given(pick, 500, 500)
    column |= {
        "height_m": between(pick, 3, 11),
        "loads": _given(pick, 1500, 1200, vx_kn=60, my_knm=200, mx_knm=200),
    }
    column["buckling_x"] = pick.choice(
        [{"case": 2}, {"case": 4}, {"effective_height_m": round(1.3 * column["height_m"], 2)}]
    )
    column["deterioration"] = column["deterioration"][: pick.choice([0, 1, 2])]
    reach = pick.choice([850, 1300, 2100, 2500])
    cap |= {"size_x_mm": 2 * reach + 1000, "depth_mm": cap["depth_mm"] - (thinner := pick.choice([0, 500]))}
    for pile in cap["piles"]:
        pile["x_mm"] *= reach / 850
    for bars in cap["bars"]:
        bars["depth_mm"] -= thinner
    base = {key: copy.deepcopy(value) for key, value in cap.items() if not key.startswith("pile")} | {
        "type": "base"
    }
    wall = {
        "name": "Wall",
        "concrete": "pier-concrete",
        "thickness_mm": pick.choice([400, 600]),
        "height_m": between(pick, 3, 8),
    }
    wall |= {"length_m": between(pick, 1.5, 5), "loads": _given(pick, 1200, 700, vx_kn=20, my_knm=80)}
    face = {"steel": "high-yield", "diameter_mm": 20, "spacing_mm": 200}
    faces = [
        face | {"name": name, "x_mm": side * (wall["thickness_mm"] / 2 - 60)}
        for name, side in (("a", 1), ("b", -1))
    ]
    tendons = [{"name": "cables", "steel": "strand", "area_mm2": 1400, "prestress_mpa": 1000}]
    tie = {"type": "tension_member", "name": "Tie", "concrete": "pier-concrete", "tendons": tendons}
    choices = [
        [bearing],
        [column],
        [column, cap],
        [column, base],
        [wall | {"type": "wall", "buckling_x": {"case": pick.choice([2, 4])}, "bars": faces}],
        [wall | {"type": "plain_wall", "restrained": True, "height_m": 1.8}],
        [tie | {"loads": _given(pick, -500, -500)}],
    ]
    return data | {"elements": pick.choice(choices)}


def _detail(pick):
    """A slab with one of its details, which takes the slab's own reactions."""
    data = fixture("slab-with-details")
    data["traffic"] = {"flow": "medium", "surface": "good"}
    data["elements"] = [pick.choice(data["elements"][:-1])]
    data["deck"]["lane_share"] = between(pick, 0.3, 0.45)
    return _damage(pick, data, 8)


def elements(pick):
    if sometimes(pick, 0.1):
        return case("faults/pile-cap")
    return _detail(pick) if sometimes(pick) else _substructure(pick)


def footbridge(pick):
    """A line beam, reinforced or prestressed, with a crowd and a service vehicle in place of its traffic."""
    data = (prestressed if sometimes(pick, 0.1) else line_beam)(pick)
    vehicle = {
        "name": "Tractor",
        "axles_kn": [between(pick, 30, 90), between(pick, 60, 160)],
        "spacings_m": [between(pick, 1.5, 3.5)],
        "track_m": 1.3,
        "contact_mm": 200,
    }
    data["traffic"] = {"footbridge": {"crowd_kn_m2": between(pick, 5, 8), "service_vehicle": vehicle}}
    data["deck"] |= {"footway_width_m": between(pick, 2, 4), "remaining_width_m": 0}
    return data


KINDS = {each.__name__: each for each in (line_beam, prestressed, grillage, imported, elements, footbridge)}
