"""Rerun every alternative, and rank them."""

from collections.abc import Iterator
from functools import partial

from engine.bridge import Bridge, bridge_hash
from engine.bridge.units import named_decks
from engine.errors import InputError, dotted
from engine.loading import LEVEL_TITLES, LEVELS, LoadingSet
from engine.rating.build import loading_stamp
from engine.rating.deck import Progress
from engine.rating.trials import all_defects, outside_results
from engine.record import Notice
from engine.studies import analyses, combinations, site
from engine.studies.changes import Change, Unavailable
from engine.studies.each_deck import on_each_deck
from engine.studies.inputs import StudyInputs
from engine.studies.needed import Search, change_for_test
from engine.studies.reruns import Reruns, levels_to_gain
from engine.studies.result import ANALYSES, Alternative, Combination, NotRun, StudyResult, nothing_higher
from engine.studies.strengths import strength_range
from engine.studies.whole_deck import grillage
from engine.version import VERSION

_ASSUMPTIONS = {
    "study": (
        "These are studies",
        "Each supposes something that has not been done or shown. None changes the model or the rating, and "
        "none is a ground for lifting a restriction. Cost is not considered.",
    ),
    "tests": (
        "Tests",
        "A test is ranked on the strength that you expect or, failing that, on the one now assumed. A strength "
        "that it must show is the worst credible one, which lies below the mean of the specimens. The search "
        "runs to the greatest that a bridge file takes, with the limits of each clause applied; it does not say "
        "that such a strength is likely. Tests can also lower a rating.",
    ),
    "given": (
        "Figures that were given stay as given",
        "Load effects entered on an element or imported, stated anchorage forces and the condition factor do "
        "not follow the changes, unless an alternative says so.",
    ),
    "outside": (
        "Outside results stay as given",
        "They do not follow any change, so they can hide a gain, and would have to be confirmed.",
    ),
    "unpaired": (
        "Some pairs were not tried",
        "A plate or a plastic analysis takes too long to try in pairs. None is tried if the model is rated "
        "plastically, or if only other analyses were asked for.",
    ),
    "paired": (
        "Not every pair was tried",
        f"Pairs were made among the best {combinations.MAX_PAIRED} alternatives that fall short of the highest level.",
    ),
}


def check_inputs(bridge: Bridge, inputs: StudyInputs) -> None:
    """Raise `InputError` if the inputs do not fit the bridge. It rates nothing."""
    names = [each.name for each in named_decks(bridge)]
    if inputs.deck and inputs.deck not in names:
        raise InputError(f"expected one of {', '.join(names)}", ("deck",))
    for number, each in enumerate(inputs.strengths):
        path = ("strengths", number)
        if each.material not in bridge.materials:
            raise InputError(f"expected one of {', '.join(bridge.materials)}", (*path, "material"))
        if any(other.material == each.material for other in inputs.strengths[:number]):
            raise InputError(f"{each.material} has a strength already", (*path, "material"))
        low, high = strength_range(bridge.materials[each.material])
        if not low <= each.strength_mpa <= high:
            raise InputError(f"expected {low} to {high} MPa for {each.material}", (*path, "strength_mpa"))


def _narrow_grillage(inputs: StudyInputs, bridge: Bridge) -> tuple[Bridge, str]:
    """A line beam's share of a lane may not fall with the number of lanes, though a grillage shows a gain."""
    if inputs.whole_deck is None:
        return site.fewer_lanes(inputs, bridge)
    whole, built = grillage(inputs.whole_deck, bridge)
    narrowed, words = site.fewer_lanes(inputs, whole)
    return narrowed, f"{built} {words}"


def _analyses(bridge: Bridge, inputs: StudyInputs) -> Iterator[Change]:
    whole = partial(on_each_deck, lambda own, deck: grillage(own.whole_deck, deck), inputs)
    yield Change("grillage", "A grillage", whole, remodels=True)
    if analyses.has_a_slab(bridge):
        for key, title, change in (
            ("plate", "An elastic plate", analyses.plate),
            ("plastic", "A plastic analysis", analyses.plastic),
        ):
            yield Change(key, title, partial(on_each_deck, change, inputs), remodels=True, slow=True)


def model_changes(bridge: Bridge, inputs: StudyInputs) -> Iterator[Change]:
    """The alternatives that suppose no test and no repair."""
    yield Change("depths", "Measured bar depths", site.measured_depths)
    yield Change("surface", "A better surface", site.better_surface)
    yield Change("surfacing", "Thinner surfacing", partial(on_each_deck, site.thinner_surfacing, inputs))
    yield Change("lanes", "Fewer lanes", partial(on_each_deck, site.fewer_lanes, inputs))
    yield from _analyses(bridge, inputs)
    if inputs.whole_deck and inputs.carriageway_width_m:
        narrowed = partial(on_each_deck, _narrow_grillage, inputs)
        yield Change("grillage:lanes", "A grillage, with fewer lanes", narrowed, remodels=True)
    yield Change(
        "truss", "The variable angle truss", partial(on_each_deck, lambda _, deck: site.truss(deck), inputs)
    )


def _changes(reruns: Reruns, inputs: StudyInputs) -> Iterator[Change]:
    expected = {each.material: each.strength_mpa for each in inputs.strengths}
    for each in reruns.present.materials:
        yield change_for_test(reruns, each.name, expected.get(each.name, each.strength_mpa))
    yield from model_changes(reruns.bridge, inputs)
    for defect in all_defects(reruns.bridge):
        yield Change(f"repair:{defect.key}", f"Repair: {defect.title}", partial(site.repair, defect))


def _alternative(reruns: Reruns, change: Change, above: list[str]) -> Alternative:
    rerun, words = reruns.of([change])
    needed = []
    for level in above if change.material else ():
        needed.append(Search(reruns, change.material).needed(level))
        if needed[-1].strength_mpa is None:
            break
    # Fewer lanes is a small share of traffic on purpose.
    known = {each.key for each in reruns.present.notices} | {
        f"doubt-lane-share:{dotted(each.filed(('deck', 'lane_share')))}"
        for each in named_decks(reruns.bridge)
    }
    # Another analysis may pass what the present one fails, so that a doubt which did not matter now does.
    known -= {each.key for each in rerun.notices if each.may_overstate and change.key in ANALYSES}
    return Alternative(
        key=change.key,
        title=change.title,
        change=words,
        standing=rerun.standing,
        gain=reruns.gain(rerun),
        needed=tuple(needed),
        notices=tuple(e for e in rerun.notices if e.key not in known and "entered-strength" not in e.key),
        working=rerun.working,
    )


def _summary(ranked: list[Alternative], pairs: list[Combination], target: str, *, paired: bool) -> str:
    found: list[Alternative | Combination] = [*ranked, *(pair for pair in pairs if not pair.condition)]
    if best := next((each for each in found if each.gain > 0), None):
        if method := next((e for e in ranked if e.is_an_analysis and e.gain == best.gain), None):
            level = LEVEL_TITLES[method.standing.rating].lower()
            doubts = "; ".join(each.title for each in method.notices if each.may_overstate)
            words = f"It needs nothing but a better analysis to give {level}: {method.title}."
            return words + f" That may be too high: {doubts}." * bool(doubts)
        lead = "The best alternative" if isinstance(best, Alternative) else "None does alone, but a pair"
        return f"{lead} would give {LEVEL_TITLES[best.standing.rating].lower()}: {best.title}."
    name = ("" if target in LEVELS else "the required ") + LEVEL_TITLES[target].lower()
    if pairs or any(need.strength_mpa for each in ranked for need in each.needed):
        return f"It would reach {name} only if tests showed more strength than they were ranked on."
    return f"No alternative that was run would reach {name}{', alone or in a pair' * paired}."


def study(
    bridge: Bridge,
    inputs: StudyInputs,
    loading: LoadingSet,
    *,
    confirmed: bool = False,
    progress: Progress = lambda fraction, text: None,
) -> StudyResult:
    check_inputs(bridge, inputs)
    done = 0.0
    reruns = Reruns(bridge, loading, lambda text: progress(done, text))
    present = reruns.present.standing
    above = levels_to_gain(present)
    found = StudyResult(
        engine_version=VERSION,
        input_hash=bridge_hash(bridge),
        loading=loading_stamp(loading, confirmed=confirmed),
        present=present,
        target=above[0] if above else None,
        summary=nothing_higher(present),
        reruns=1,
    )
    if not found.target:
        return found
    if found.target in reruns.present.not_assessed:
        words = f"{LEVEL_TITLES[found.target]} needs a load case before any alternative can be judged at it."
        return found.model_copy(update={"summary": words})
    changes = [*(_analyses(bridge, inputs) if inputs.only_analyses else _changes(reruns, inputs))]
    ranked, not_run, paired = [], [], not (inputs.only_analyses or analyses.is_plastic(bridge))
    for change in changes:
        try:
            ranked.append((change, _alternative(reruns, change, above)))
        except Unavailable as reason:
            not_run.append(NotRun(key=change.key, title=change.title, reason=str(reason)))
        done += 0.6 / len(changes)
    ranked.sort(key=lambda each: (-each[1].gain, -each[1].standing.capacity_factors[above[0]]))
    alternatives, pairs = [each for _, each in ranked], combinations.pairs(reruns, ranked) if paired else []
    short = sum(bool(levels_to_gain(each.standing)) for each in alternatives)
    applies = {"outside": bool(outside_results(bridge)), "paired": paired and short > combinations.MAX_PAIRED}
    applies |= {
        "unpaired": not paired or any(each.slow for each, _ in ranked),
        "tests": not inputs.only_analyses,
    }
    return found.model_copy(
        update={
            "summary": _summary(alternatives, pairs, found.target, paired=paired),
            "alternatives": tuple(alternatives),
            "pairs": tuple(pairs),
            "together": combinations.together(reruns, ranked, found.target),
            "not_run": tuple(not_run),
            "assumptions": tuple(
                Notice(key=key, title=title, text=text)
                for key, (title, text) in _ASSUMPTIONS.items()
                if applies.get(key, True)
            ),
            "reruns": len(reruns.known),
        }
    )
