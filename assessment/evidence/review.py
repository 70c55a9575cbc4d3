"""Put the evidence into a model, and find all that stops a rating or that its reader must be told.

Evidence that could lower a rating is carried into it, or stops it. Nothing is passed over in silence.
"""

import functools
import itertools
import operator
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from assessment.evidence import cautions, decisions, deck, defects, elements
from assessment.evidence.cautions import Finding
from assessment.evidence.kinds import same_damage, same_spot
from assessment.evidence.models import Decision, Defect, Survey, TestSet
from assessment.evidence.rules import model_of
from assessment.evidence.specimens import live_sets
from assessment.evidence.surveys import live_surveys
from assessment.register.models import Structure
from engine.bridge import Bridge
from engine.cs455.strength_record import Statistics
from engine.errors import InputError, Path, Problem, dotted
from engine.keys import place_in_words, problem_in_words

Data = dict[str, Any]
#: The engine takes steel this strong for a tendon, and weaker steel for a bar.
TENDON_MPA = 800


@dataclass
class Review:
    sets: list[TestSet]
    histories: dict[str, list[Defect]]
    surveys: list[Survey]
    #: The model with the evidence in it.
    data: Data = field(default_factory=dict)
    #: The place in `deterioration` of each open defect, by its id.
    places: dict[int, int] = field(default_factory=dict)
    #: The path to each open defect that lies on an element, by its id.
    paths: dict[int, Path] = field(default_factory=dict)
    stops: list[Finding] = field(default_factory=list)
    cautions: list[Finding] = field(default_factory=list)

    @property
    def open_defects(self) -> list[Defect]:
        return defects.open_defects(self.histories)

    @property
    def adoptions(self) -> list[Decision]:
        return [each for test_set in self.sets for each in decisions.in_force(test_set) if each.material]

    def stop(self, title: str, text: str, record: TestSet | Defect | None) -> None:
        finding = Finding(title, text, url=record.get_absolute_url() if record else "")
        if finding not in self.stops:
            self.stops.append(finding)


def _adopt(review: Review, decision: Decision) -> None:
    test_set, name = decision.test_set, decision.material
    if name not in decisions.materials_for(test_set, review.data):
        text = (
            f"“{test_set}” was adopted for {name}, and the model has no material of that name and kind. "
            "An assessor must withdraw the adoption on the Evidence tab, and adopt the set for the right "
            "material or set it aside."
        )
        review.stop("An adopted strength has lost its material", text, test_set)
    elif decision.overtaken:
        text = (
            f"“{test_set}” has changed since it was adopted for {name}. An assessor must look at the "
            "specimens on the Evidence tab, and adopt the set again or withdraw the adoption."
        )
        review.stop("Specimens have changed since they were adopted", text, test_set)
    else:
        review.cautions += cautions.on_replacing(review.data["materials"][name], decision)
        review.data = decisions.with_adoption(review.data, decision)


def _add_defects(review: Review) -> None:
    """An entry of the model's own that says just what a record says is counted once."""
    entries = list(review.data.get("deterioration", ()))
    unmatched = dict(enumerate(entries))
    for record in review.open_defects:
        if elements.KEY in record.data:
            continue
        entry = deck.entry_in(review.data, record)
        own = deck.with_deck(review.data, entry)
        twin = next(
            (i for i, e in unmatched.items() if same_damage(deck.with_deck(review.data, e), own)), None
        )
        if twin is None:
            review.places[record.pk] = len(entries)
            entries.append(entry)
        else:
            review.places[record.pk], entries[twin] = twin, entry
            review.cautions.append(cautions.counted_once(record))
            del unmatched[twin]
    review.cautions += cautions.on_overlaps(review.histories, unmatched)
    if entries:
        review.data = review.data | {"deterioration": entries}


def _add_to_elements(review: Review) -> None:
    model, matched = review.data, set()
    for record in (each for each in review.open_defects if elements.KEY in each.data):
        name = record.data[elements.KEY]
        own = {i: e for i, e in enumerate(elements.entries_of(model, name)) if (name, i) not in matched}
        twin = next((index for index, each in own.items() if same_damage(each, record.data)), None)
        try:
            review.data, review.paths[record.pk] = elements.placed(review.data, record.entry(), twin)
        except InputError as error:
            _misplaced(review, record, "; ".join(map(problem_in_words, error.problems)))
        matched.add((name, twin))
        if twin is not None:
            review.cautions.append(cautions.counted_once(record))
        elif any(same_spot(each, record.data) for each in own.values()):
            review.cautions.append(cautions.overlaps_element(record))


def _misplaced(review: Review, record: Defect, reason: str) -> None:
    text = (
        f"Defect {record} ({record.title.lower()}, {record.place}) cannot be placed: {reason.rstrip('.')}. "
        "An assessor must correct the record on the Evidence tab, or put the model right."
    )
    review.stop("A defect does not fit the model", text, record)


def _hold_members(review: Review, record: Defect) -> None:
    """A defect gives its members by number, so it must not follow a number to another member."""
    if record.revision is None:
        return
    then = deck.member_names(record.revision.data, record.data)
    now = deck.member_names(review.data, deck.entry_in(review.data, record))
    for number in record.data.get("members", ()):
        if then.get(number) != now.get(number):
            was, has = (names.get(number, "no named member") for names in (then, now))
            text = (
                f"Defect {record} lies on member {number}, which was {was} in revision "
                f"{record.revision.number} of the model and is now {has}. An assessor must correct the "
                "record on the Evidence tab, or save it as it is to confirm its place."
            )
            review.stop("A defect's member has changed", text, record)


def _material_at(data: Any, path: Path) -> str:
    """The material that a refusal is about, or that the refused steel is made of."""
    if path[-1:] == ("steel",):
        return str(functools.reduce(operator.getitem, path, data))
    return str(path[1]) if path[1:] and path[0] == "materials" else ""


def _explain(review: Review, problem: Problem) -> None:
    """Name the record behind a refusal of the engine's."""
    path, tested = problem.path, {each.material: each.test_set for each in review.adoptions}
    for record in review.open_defects:
        own = review.paths.get(record.pk, ("deterioration", review.places.get(record.pk, -1)))
        if path[: len(own)] == own:
            _misplaced(review, record, problem_in_words(Problem(problem.message, path[len(own) :])))
            return
    named = _material_at(review.data, path)
    if test_set := tested.get(named):
        text = (
            f"“{test_set}” was adopted for {named}, but {place_in_words(dotted(path))}: {problem.message.rstrip('.')}. "
            "An assessor must change the model, or withdraw the adoption on the Evidence tab."
        )
        review.stop("An adopted strength does not fit the model", text, test_set)
    else:
        review.stop(
            "The model cannot be rated with its evidence", f"{problem_in_words(problem).rstrip('.')}.", None
        )


def _lowest(statistics: Statistics) -> tuple[float, str] | None:
    """The least that a set suggests: its lowest estimate or, with too few specimens, its weakest."""
    if found := [(e.strength_mpa, f"{e.title}, {e.clause}") for e in statistics.estimates if e.strength_mpa]:
        return min(found)
    used = [each for each in statistics.specimens if each.used]
    return min(((e.strength_mpa, f"specimen {e.label}") for e in used if e.strength_mpa), default=None)


def _stronger_materials(bridge: Bridge, test_set: TestSet, strength: float, mean: float) -> Iterator[str]:
    """A set names no material until it is adopted, so it is held against all that it could stand for."""
    steel = "prestressing" if mean >= TENDON_MPA else "reinforcement"
    for name, used in deck.strengths(bridge).items():
        sizes, size = deck.sizes(bridge, name), test_set.diameter_mm
        alike = size is None or any(each is None or abs(each - size) <= 0.5 for each in sizes)
        wanted = "concrete" if test_set.kind == TestSet.Kind.CORES else steel
        if bridge.materials[name].type == wanted and alike and strength < used:
            yield f"{used:.1f} MPa for {name}"


def _weigh_unused(review: Review, bridge: Bridge, test_set: TestSet) -> None:
    statistics = decisions.statistics(test_set)
    lowest = _lowest(statistics)
    gives = f"gives {lowest[0]:.1f} MPa ({lowest[1]})" if lowest else "has no specimen in use"
    mean = statistics.mean_mpa or 0
    stronger = " and ".join(_stronger_materials(bridge, test_set, lowest[0], mean)) if lowest else ""
    said = f"“{test_set}” {gives}" + (f", and the rating would use {stronger}" if stronger else "")
    aside = next((each for each in decisions.in_force(test_set) if not each.material), None)
    if stronger and (aside is None or aside.overtaken):
        again = "It has changed since it was set aside. " if aside else ""
        text = f"{said}. {again}An assessor must adopt it on the Evidence tab, or set it aside with a reason."
        review.stop("Tests are weaker than the strength in use", text, test_set)
    else:
        said = said.replace("would use", "uses")
        review.cautions.append(cautions.unused(test_set, statistics, said, aside, weaker=bool(stronger)))


def review_of(structure: Structure, model: Data | None) -> Review:
    sets = list(live_sets(structure).prefetch_related("decisions__made_by"))
    review = Review(sets, defects.histories_on(structure), list(live_surveys(structure)), model or {})
    if model is None:
        return review
    for decision in review.adoptions:
        _adopt(review, decision)
    _add_defects(review)
    _add_to_elements(review)
    for record in review.open_defects:
        _hold_members(review, record)
    review.cautions += cautions.on_cover(review.surveys)
    if not (sets or review.places or review.paths):
        return review
    try:
        bridge = deck.rateable(review.data)
    except InputError as error:
        for problem in error.problems:
            _explain(review, problem)
        return review
    in_use = deck.materials_in_use(bridge)
    adopted = {each.test_set for each in review.adoptions if each.material in in_use}
    for test_set in sets if not review.stops else ():
        if test_set not in adopted:
            _weigh_unused(review, bridge, test_set)
    review.cautions += itertools.chain(
        *(cautions.on_adoption(bridge, each) for each in review.adoptions),
        *(
            cautions.on_placing(bridge, each, deck.entry_in(review.data, each))
            for each in review.open_defects
            if each.pk in review.places
        ),
    )
    return review


def current_review(structure: Structure) -> Review:
    return review_of(structure, model_of(structure))
