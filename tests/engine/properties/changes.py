"""Changes to a bridge's data whose effect on its rating is known without a calculation.

Each function yields the changes that this bridge allows, as a name and a function that makes one in place.
"""

import copy
from functools import partial

from tests.engine.properties.generate import between, defect, less_of

_EFFECTS = ("n_kn", "v_kn", "m_knm", "vx_kn", "vy_kn", "mx_knm", "my_knm")


def parts(value, path=()):
    """Every mapping within the data, with its path."""
    if isinstance(value, dict):
        yield path, value
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from parts(each, (*path, key))


def _length(deck):
    return deck["members"][0]["length_m"] if deck["analysis"] == "imported" else deck["regions"][-1]["to_m"]


def _cut(pick, stretches, whole=None):
    """One stretch becomes two that meet."""
    first = pick.choice(stretches)
    start, end = first.get("from_m", 0), first.get("to_m", whole)
    at = round(start + (end - start) * pick.uniform(0.3, 0.7), 3)
    stretches.insert(stretches.index(first) + 1, first | {"from_m": at, "to_m": end})
    first |= {"from_m": start, "to_m": at}


def _mirror(data):
    deck, length = data["deck"], _length(data["deck"])
    for _, part in parts([deck, data["deterioration"]]):
        if "from_m" in part:
            part["from_m"], part["to_m"] = round(length - part["to_m"], 6), round(length - part["from_m"], 6)
        if "at_m" in part:
            part["at_m"] = round(length - part["at_m"], 6)
    deck["spans_m"].reverse()
    deck["regions"].reverse()
    deck["cantilevers_m"] = {"left": deck["cantilevers_m"]["right"]}


def _as_an_area(section, bars):
    number = bars.pop("count", None) or section["shape"]["width_mm"] / bars.pop("spacing_mm")
    bars["area_mm2"] = number * 3.141592653589793 * bars["diameter_mm"] ** 2 / 4


def _as_a_polygon(section):
    web, flange, thick, deep = (
        section["shape"][f"{each}_mm"] for each in ("web_width", "flange_width", "flange_depth", "depth")
    )
    half = [(flange / 2, 0), (flange / 2, thick), (web / 2, thick), (web / 2, deep)]
    section["shape"] = {"type": "polygon", "points_mm": half + [(-x, y) for x, y in reversed(half)]}


def _in_two_halves(rows, row):
    for key in row.keys() & {*_EFFECTS, "share"}:
        row[key] /= 2
    rows.append(row | ({"name": "The other half"} if "name" in row else {}))


def _other_signs(deck):
    deck["signs"] |= {"moment": "hogging", "shear": "sagging_falls"}
    for row in deck["effects"]:
        row["v_kn"], row["m_knm"] = -row["v_kn"], -row["m_knm"]


def alike(pick, data):
    """Another description of the same structure."""
    deck = data.get("deck", {})
    analysis, records = deck.get("analysis"), data.get("deterioration")
    for path, part in parts(data):
        for key in part.keys() & {
            "bars",
            "permanent_loads",
            "deterioration",
            "effects",
            "piles",
            "tendons",
            "layers",
        }:
            if isinstance(part[key], list) and len(part[key]) > 1:
                yield f"reversed {key}", part[key].reverse
        if "regions" in part:
            yield "a region in two", partial(_cut, pick, part["regions"])
        if path[-1:] == ("loads",):
            rows = part.get("reactions") or part["effects"]
            rows[0].setdefault("share" if "support" in rows[0] else "n_kn", 1)
            yield "a load in two halves", partial(_in_two_halves, rows, rows[0])
    if local := [each for each in records or () if each["type"] != "tendon_corrosion"]:
        others = [each for each in records if each not in local]
        yield "a defect in two", lambda: (_cut(pick, local), data.update(deterioration=local + others))
    for section in data.get("sections", {}).values() if "elements" not in data else ():
        if section["shape"]["type"] == "tee":
            yield "a tee as a polygon", partial(_as_a_polygon, section)
        if section["shape"]["type"] != "voided_slab":
            yield "bars as an area", partial(_as_an_area, section, section["bars"][0])
    if analysis == "line_beam" and "cantilevers_m" in deck:
        yield "seen from the other side", partial(_mirror, data)
    if analysis == "grillage":
        again = [{"members": [1], "regions": copy.deepcopy(deck["regions"])}]
        yield "a member described again", partial(deck.update, other_members=again)
        yield "its bearings described", partial(deck.update, bearings=[{"support": 1}])
    if analysis == "imported":
        yield "the other signs", partial(_other_signs, deck)


def _more_traffic(rows):
    for row in rows:
        if row.get("kind") == "traffic" or row.get("case") == "live":
            row |= {key: 1.1 * row[key] for key in row.keys() & _EFFECTS}


def worse(pick, data):
    """More load or damage."""
    deck = data.get("deck", {})
    if deck:
        section = next(iter(data["sections"].values()))
        record = defect(pick, section, _length(deck))
        yield f"more {record['type']}", partial(data["deterioration"].append, record)
        yield "a condition factor", partial(deck.update, condition_factor=0.9)
        if footbridge := data["traffic"].get("footbridge"):
            yield "a heavier crowd", partial(footbridge.update, crowd_kn_m2=1.1 * footbridge["crowd_kn_m2"])
        else:
            yield "heavier flow", partial(data["traffic"].update, flow="high", surface="poor")
    if (
        len(deck.get("spans_m", ())) == 1
        and not deck.get("cantilevers_m", {}).get("right")
        and "elements" not in data
        # Without torsion, wheels on the overhangs lift the middle beam, and fill holds it down.
        and not (deck.get("torsionless") and deck["form"] == "beam_and_slab")
    ):
        load = {"load_kn_m2" if deck["analysis"] == "grillage" else "load_kn_m": between(pick, 0.2, 3)}
        yield "more fill", partial(deck["permanent_loads"].append, {"type": "fill"} | load)
    for _, part in parts(data):
        if part.get("type") == "local_corrosion":
            yield "a greater loss", partial(part.update, section_loss_pct=part["section_loss_pct"] + 5)
        if part.get("type") == "internal_degradation":
            key = pick.choice(["ft_mpa", "fc_mpa"])
            yield f"a lower {key}", partial(part.update, {key: 0.85 * part[key]})
        if any("n_kn" in row or "v_kn" in row for row in part.get("effects", ())):
            yield "more traffic", partial(_more_traffic, part["effects"])


def lighter(pick, data):
    """Less steel. With cracked stiffness it attracts less load, and wider spacing betters its bond (9.1)."""
    bond = any(each["type"] != "local_corrosion" for each in data.get("deterioration", ()))
    # Less of one draped cable moves the centroid of them all, and changes the secondary moments.
    draped = any("profile" in part for _, part in parts(data.get("prestress")))
    if not (bond or draped or data.get("deck", {}).keys() & {"detailing", "transverse_stiffness"}):
        for path, part in parts(data):
            if (
                "steel" in part
                and part.keys() & {"area_mm2", "spacing_mm", "count"}
                and not {"tie", "ties"} & {*path}
            ):
                yield f"less {part['name']}", partial(less_of, part, between(pick, 0.7, 0.98))


def _move_piles(cap, by):
    cap["size_x_mm"] += 2 * by
    for pile in cap["piles"]:
        pile["x_mm"] += by if pile["x_mm"] > 0 else -by


def moved(pick, data, part_way=1):
    """Something is 10 mm further on, longer or larger."""
    sign = pick.choice([-1, 1]) * part_way
    for path, part in parts(data):
        keys = set()
        if {"deterioration", "laps", "permanent_loads"} & {*path}:
            keys = {key for key in part.keys() & {"from_m", "to_m", "at_m", "across_m"} if part[key]}
        elif "detailing" in path or "runs" in path:
            keys = part.keys() & {"from_m", "to_m", "debonded_start_m"} if "profile" not in part else keys
        elif path[:1] == ("elements",) and len(path) == 2:
            keys = part.keys() & {
                "height_m",
                "length_m",
                "size_x_mm",
                "size_y_mm",
                "thickness_mm",
                "load_distance_mm",
            }
        elif "carriageways" in path:
            keys = {"to_m"}
        elif part.get("bearing_edge_mm"):
            keys = {"bearing_edge_mm"}
        # A base may be no smaller than what stands on it.
        keys -= {"size_y_mm"} if "column" in part and sign < 0 else set()
        for key in sorted(keys):
            step = sign * (10 if key.endswith("_mm") else 0.01)
            yield f"{'.'.join(map(str, path))}.{key}", partial(part.update, {key: round(part[key] + step, 6)})
        if "piles" in part:
            yield "the piles", partial(_move_piles, part, 10 * sign)
        if len(regions := part.get("regions", ())) == 2:
            at = round(regions[0]["to_m"] + 0.01 * sign, 6)
            yield (
                "a change of section",
                lambda at=at, both=regions: (both[0].update(to_m=at), both[1].update(from_m=at)),
            )


def finer(pick, data):
    """Half the mesh."""
    deck = data.get("deck", {})
    if deck.get("analysis") != "grillage":
        return
    strips = 1 if deck["form"] == "beam_and_slab" else 2
    yield (
        "half the mesh",
        partial(deck.update, members=strips * deck["members"], divisions=2 * deck["divisions"]),
    )
