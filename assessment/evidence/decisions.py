"""An assessor's decisions on a test set: adopt a strength from it, set it aside, or withdraw either."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from assessment.accounts.models import User
from assessment.core.errors import Conflict
from assessment.evidence import deck, rules
from assessment.evidence.models import Decision, TestSet
from assessment.evidence.rules import JUDGES
from assessment.evidence.specimens import details_of
from assessment.register.extensions import OverriddenStrength
from assessment.register.models import Structure
from engine.bridge.explain import suggestion
from engine.bridge.files import plain_data, validated
from engine.bridge.materials import Cores, SteelTests
from engine.cs455.concrete_strength import adopted_cores, core_statistics
from engine.cs455.steel_strength import adopted_steel, steel_statistics
from engine.cs455.strength_record import Statistics
from engine.errors import InputError, Problem

Data = dict[str, Any]
#: What an assessor chooses when adopting cores. Steel has one method, which takes nothing.
OPTIONS = ("method", "cov", "design_strength_mpa", "prior_cores", "volume_m3", "justification")
MATERIAL_TYPES = {"cores": ("concrete",), "steel": ("reinforcement", "prestressing")}
STATED_STRENGTH = ("basis", "fcu_mpa", "fy_mpa", "fpu_mpa")


def tests_key(test_set: TestSet) -> str:
    return "cores" if test_set.kind == TestSet.Kind.CORES else "tests"


def as_tests(test_set: TestSet, options: Mapping[str, Any], reason: str = "") -> Cores | SteelTests:
    given = {**details_of(test_set), **options, "specimens": test_set.specimens, "reason": reason}
    data = {key: value for key, value in given.items() if value not in (None, "")}
    return validated(Cores, data) if test_set.kind == TestSet.Kind.CORES else validated(SteelTests, data)


def statistics(test_set: TestSet, options: Mapping[str, Any] | None = None) -> Statistics:
    """Every method side by side, as the engine finds them."""
    if test_set.kind == TestSet.Kind.CORES:
        options = {**(options or {}), "method": "known_cov"}
    tests = as_tests(test_set, options or {})
    return core_statistics(tests) if isinstance(tests, Cores) else steel_statistics(tests)


def materials_for(test_set: TestSet, model: Mapping[str, Any] | None) -> list[str]:
    materials = model["materials"] if model else {}
    return [name for name, each in materials.items() if each["type"] in MATERIAL_TYPES[test_set.kind]]


def with_adoption(model: Data, decision: Decision) -> Data:
    """The model, with the tests in place of the strength that it gave the material."""
    tests = plain_data(as_tests(decision.test_set, decision.options, decision.reason))
    kept = {k: v for k, v in model["materials"][decision.material].items() if k not in STATED_STRENGTH}
    material = kept | {tests_key(decision.test_set): tests}
    return model | {"materials": model["materials"] | {decision.material: material}}


def in_force(test_set: TestSet) -> list[Decision]:
    return [each for each in test_set.decisions.all() if each.ended_at is None]


def adoptions_on(structure: Structure) -> QuerySet[Decision]:
    held = Decision.objects.filter(test_set__structure=structure, test_set__void_reason="", ended_at=None)
    return held.exclude(material="").select_related("test_set")


def overridden(structure: Structure) -> list[OverriddenStrength]:
    return [
        OverriddenStrength(
            each.material,
            f"Ratings use {each.strength_mpa:.1f} MPa, adopted from “{each.test_set}”. "
            "The strength in the model has no effect until that adoption is withdrawn.",
            each.test_set.get_absolute_url(),
        )
        for each in adoptions_on(structure)
    ]


def end(actor: User, decisions: QuerySet[Decision], reason: str) -> list[str]:
    ended = [f"{each}, from {each.test_set}" for each in decisions.filter(ended_at=None)]
    decisions.filter(ended_at=None).update(ended_at=timezone.now(), ended_by=actor, end_reason=reason)
    return ended


def _save(actor: User, decision: Decision, action: str, replaced: list[str]) -> Decision:
    decision.save()
    test_set = decision.test_set
    after = {"material": decision.material, "strength_mpa": decision.strength_mpa, "reason": decision.reason}
    changes = rules.changed({"replaced": replaced or None}, after | decision.options)
    rules.note_change(actor, action, decision, f"{decision}: {test_set}", test_set.structure, changes)
    return decision


def _check_against(model: Data, decision: Decision) -> None:
    test_set = decision.test_set
    if model["materials"][decision.material]["type"] == "reinforcement" and test_set.diameter_mm is None:
        raise InputError(
            "the set has no bar size, and 3.8.7 applies to one size only; edit the set to give it"
        )
    try:
        deck.rateable(with_adoption(model, decision))
    except InputError as error:
        messages = dict.fromkeys(each.message for each in error.problems)
        raise InputError(Problem(each, ("material",)) for each in messages) from None


@transaction.atomic
def adopt(
    actor: User, test_set: TestSet, *, version: int, material: str, reason: str, **options: Any
) -> Decision:
    """Give a material the strength of these specimens, in place of any that was adopted before."""
    test_set = rules.locked(actor, test_set, version, JUDGES)
    if unknown := options.keys() - set(OPTIONS if test_set.kind == TestSet.Kind.CORES else ()):
        raise InputError("this kind of test does not take it", (min(unknown),))
    if (model := rules.model_of(test_set.structure)) is None:
        raise InputError("the structure has no model yet, so there is no material to adopt a strength for")
    if material not in (names := materials_for(test_set, model)):
        message = f"the model has no such material that these tests suit; {suggestion(material, names)}"
        raise InputError(message, ("material",))
    tests = as_tests(test_set, options, rules.reason_given(reason))
    _, estimate = adopted_cores(tests) if isinstance(tests, Cores) else adopted_steel(tests)
    decision = Decision(
        test_set=test_set,
        material=material,
        options={key: value for key, value in plain_data(tests).items() if key in OPTIONS},
        reason=tests.reason,
        results=test_set.results(),
        method_title=f"{estimate.title}, {estimate.clause}",
        strength_mpa=estimate.strength_mpa,
        made_by=actor,
    )
    _check_against(model, decision)
    earlier = Decision.objects.filter(test_set__structure=test_set.structure, material=material)
    replaced = end(actor, earlier | test_set.decisions.filter(material=""), "Replaced by a later adoption.")
    return _save(actor, decision, "strength.adopted", replaced)


@transaction.atomic
def set_aside(actor: User, test_set: TestSet, *, version: int, reason: str) -> Decision:
    """Say why these specimens do not stand for any material of the model. The report prints the reason."""
    test_set = rules.locked(actor, test_set, version, JUDGES)
    if any(each.material for each in in_force(test_set)):
        raise Conflict("A strength has been adopted from this set. Withdraw the adoption first.")
    decision = Decision(
        test_set=test_set, reason=rules.reason_given(reason), results=test_set.results(), made_by=actor
    )
    return _save(actor, decision, "test_set.set_aside", end(actor, test_set.decisions.all(), "Replaced."))


@transaction.atomic
def withdraw(actor: User, decision: Decision, *, reason: str) -> Decision:
    test_set = rules.locked(actor, decision.test_set, None, JUDGES)
    reason = rules.reason_given(reason)
    if not end(actor, test_set.decisions.filter(pk=decision.pk), reason):
        raise Conflict("This decision has been withdrawn or replaced already.")
    decision.refresh_from_db()
    summary, changes = f"Withdrew: {decision}, from {test_set}", {"end_reason": (None, reason)}
    rules.note_change(actor, "decision.withdrawn", decision, summary, test_set.structure, changes)
    return decision
