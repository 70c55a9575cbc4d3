"""Fields that another part of the model makes necessary, or pointless. The engine has the last word."""

from assessment.editor import regions
from assessment.editor.draft import Slot

_OF_POST_TENSIONING = ("jacked_from", "draw_in_mm", "friction")
_OF_JOINTS = ("only_this", "side", "bearings_apart_mm", "joint_supports")


def _tendons(root: Slot) -> list[Slot]:
    return [row for each in root["sections"].children() for row in each["value"]["tendons"].children()]


def _runs(root: Slot) -> list[Slot]:
    holders = (root, *root["other_decks"].children())
    return [run for each in holders for run in each["prestress"]["runs"].children()]


def _systems(slot: Slot) -> set[str]:
    """Those of the tendons in the run that holds it."""
    run = slot.within("TendonRun")
    return {e.value["system"] for e in _tendons(slot.root) if run and e.value["name"] == run.value["tendons"]}


def _has_way(deck: Slot | None, key: str) -> bool:
    return deck is not None and any(way.keys[0] == key for way in deck.ways.values())


def is_wanted(slot: Slot) -> bool:
    """Whether this model needs it, although the schema calls it optional."""
    root, deck = slot.root, regions.deck_of(slot)
    match slot.owner, slot.key:
        case "EndSupport", "anchorage_force_kn" if deck and slot.parent and slot.parent.key == "end_supports":
            return not deck.value.get("detailing") and not _tendons(root)
        case "Section", "tendons" | "in_situ":
            return slot.has_value()
        case "Stressing", key if key in _OF_POST_TENSIONING:
            return "post_tensioned" in _systems(slot)
        case "TendonRun", "stressed_on":
            composite = any(each["value"]["in_situ"].value for each in root["sections"].children())
            return composite and "post_tensioned" in _systems(slot)
        case "Prestressed", "transfer_strength_mpa":
            return any(each.value["stressing"] for each in _runs(root))
        case "Tendon", "prestress_mpa":
            return not any(
                e.value["stressing"] for e in _runs(root) if e.value["tendons"] == slot.holder["name"]
            )
        case "Tendon", "count" | "form" | "diameter_mm" if slot.holder["system"] == "pre_tensioned":
            return True
        case "Tendon", "count" | "duct_mm":
            return slot.holder["system"] == "post_tensioned" and slot.holder["bond"] != "external"
        case "LineBeam", "beam_spacing_m" if deck and slot.use == "road":
            layers = (each.ways.values() for each in deck["permanent_loads"].children())
            sized = any(way.keys[0] == "depth_mm" for each in layers for way in each)
            beams = any(each.value["value"]["member"] == "beam" for each in root["sections"].children())
            return beams and (sized or deck["cover"].has_value() or _has_way(deck, "carriageway_width_m"))
        case _, "pier_width_mm" if deck:
            return len(deck.value["clear_spans_m"]) > 1 + len(deck.value["joints_at_supports"])
    return False


def is_idle(slot: Slot) -> bool:
    """Whether it can do nothing in this model. One that holds a value is shown all the same."""
    root, deck = slot.root, regions.deck_of(slot)
    several = bool(root["other_decks"].value)
    match slot.key:
        case "deck" | "members" if slot.path[:1] + slot.path[2:3] == ("elements", "deterioration"):
            # A defect names members, and a deck, only on the deck.
            return True
        case "deck":
            return not several
        case key if key in _OF_JOINTS:
            return not several and not any(e.value.get("joints_at_supports") for e in regions.decks(root))
        case key if key in _OF_POST_TENSIONING:
            return _systems(slot) == {"pre_tensioned"}
        case "bearing_edge_mm" | "internal_supports" if slot.owner != "Bridge" and not slot.within(
            "OtherMembers"
        ):
            return _has_way(deck, "clear_spans_m")
        case "pier_width_mm":
            return not is_wanted(slot)
        case "joints_at_supports" if deck:
            return max(len(deck.value.get(key, ())) for key in ("spans_m", "clear_spans_m")) < 2
    return False


def is_spare(chapter: Slot) -> bool:
    """Whether a chapter is empty, and nothing else calls for it."""
    if chapter.name == "prestress" and _tendons(chapter.root):
        return False
    return chapter.name in _OPTIONAL and not chapter.has_value()


_OPTIONAL = ("prestress", "other_decks", "deterioration", "elements", "checks", "second_opinions", "eurocode")
